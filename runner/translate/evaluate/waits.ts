import type { Expression, NodeOf } from '../../spec/index.js';
import { invoke } from '../fibers.js';
import { force, futureTimeoutMs, why } from '../force.js';
import { refuseUncalled } from '../bridge/call.js';
import { awaitable } from '../builtins/library/futures.js';
import { fail, specError, Thrown } from '../stop.js';
import type { Task } from '../task.js';
import { truthy } from '../values/equality.js';
import { asList, asNumber } from '../values/expect.js';
import { format } from '../values/format.js';
import { Callable, type Value } from '../values/value.js';
import { unmet } from './checks.js';
import { evaluate, operand } from './expressions.js';
import type { Evidence, Scope } from './scope.js';

/**
 * How long a wait lasts when the spec does not say. On the virtual clock a state gets less than the SDK's default
 * request timeout, so that reaching it only by timing out does not pass.
 */
const defaults = { virtualState: 5_000, wallClockState: 15_000, poll: 10_000, pollInterval: 500 };

function* duration(scope: Scope, node: Expression | undefined, fallback: number): Task<number> {
  return node ? asNumber(yield* operand(scope, node)) : fallback;
}

export function* awaitExpression(scope: Scope, node: NodeOf<'await'>): Task<Value> {
  if (['compare', 'logical', 'not', 'is'].includes(node.operand.kind)) {
    return yield* waitFor(scope, {
      kind: 'wait',
      span: node.span,
      form: 'until',
      condition: node.operand,
      timeout: node.timeout,
    });
  }
  const timeoutMs = yield* duration(scope, node.timeout, futureTimeoutMs);
  const value = yield* evaluate(scope, node.operand);
  const { run } = scope;
  const deadline = run.pacer.now() + timeoutMs;
  const results: Value[] = [];
  for (const future of node.all ? asList(value) : [value]) {
    refuseUncalled(future);
    results.push(yield* force(run, awaitable(future), timeoutMs));
  }
  // A handler sleeps until the future ends, however long that takes.
  if (node.timeout && run.fibers.inside && run.pacer.now() > deadline) throw fail(`${timeoutMs}ms passed`);
  if (node.all) return results;
  run.order.awaited();
  return results[0] ?? null;
}

/** Whether the condition held in any state entered since the test last acted, the earliest first. */
function* heldInPassing(scope: Scope, condition: Expression, cursor: { next: number }): Task<boolean> {
  const { order } = scope.run;
  for (; cursor.next < order.entered.length && !scope.run.fibers.inside; cursor.next++) {
    const entered = order.entered[cursor.next];
    const shown = (order.shown = entered && { ...entered, read: false });
    const holds = yield* operand(scope, condition);
    order.shown = undefined;
    if (holds === true && shown?.read) {
      order.reached(cursor.next);
      return true;
    }
  }
  return false;
}

function* attempt(scope: Scope, { form, condition }: NodeOf<'wait'>): Task<Value> {
  const value = yield* operand(scope, condition);
  if (value instanceof Callable) return yield* force(scope.run, yield* invoke(value));
  if ((form === 'state' || form === 'until') && typeof value !== 'boolean' && value !== null) {
    throw specError(`this gives ${format(value)}, and a wait needs true or false`).at(condition.span);
  }
  return value;
}

/** `AWAIT_STATE`, `AWAIT UNTIL` and the polls. Each is a check. */
export function* waitFor(outer: Scope, node: NodeOf<'wait'>): Task<Value> {
  const { run } = outer;
  const { order, pacer } = run;
  const polls = node.form === 'poll' || node.form === 'pollSuccess';
  const stateMs = pacer.wallClock ? defaults.wallClockState : defaults.virtualState;
  const timeoutMs = yield* duration(outer, node.timeout, polls ? defaults.poll : stateMs);
  const interval = yield* duration(outer, node.interval, defaults.pollInterval);
  const deadline = pacer.now() + timeoutMs;
  const scope = outer.inner();
  const evidence: Evidence = (scope.evidence = {});
  const cursor = { next: order.firstUnseen };
  let lastError: Thrown | undefined;
  order.waiting();
  for (;;) {
    if (node.form === 'state' && (yield* heldInPassing(scope, node.condition, cursor))) break;
    const unseen = (): boolean => node.form === 'state' && !run.fibers.inside && cursor.next < order.entered.length;
    if (!order.settled && (yield { kind: 'settle', enough: unseen })) continue;
    try {
      const value = yield* attempt(scope, node);
      if (truthy(value)) {
        run.countCheck(node.condition.kind === 'literal');
        order.caughtUp();
        return value;
      }
    } catch (problem) {
      if (node.form !== 'pollSuccess' || !(problem instanceof Thrown)) throw problem;
      lastError = problem;
    }
    // A condition that calls the SDK is tried at its interval. Any other is tried whenever something may have changed.
    if (polls && !pacer.frozen && pacer.now() < deadline && callsSomething(node.condition)) {
      yield { kind: 'advance', ms: Math.max(1, Math.min(interval, deadline - pacer.now())) };
    } else if (!(yield { kind: 'pass', deadline })) {
      run.countCheck();
      throw lastError ?? unmet(node.condition, evidence, `, and ${why(run, timeoutMs)}`);
    }
  }
  run.countCheck();
  return true;
}

function callsSomething(condition: Expression): boolean {
  const { block, start, end } = condition.span;
  return condition.kind === 'name' || /\bAWAIT\b/i.test(block.text.slice(start, end));
}

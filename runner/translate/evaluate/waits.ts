import { type Expression, type NodeOf, sourceOf } from '../../spec/index.js';
import { invoke, stopFor } from '../fibers.js';
import { force, futureTimeoutMs, why } from '../force.js';
import { refuseUncalled } from '../bridge/call.js';
import { awaitable } from '../builtins/library/futures.js';
import { fail, specError, Stop, Thrown } from '../stop.js';
import type { Task } from '../task.js';
import { eachCollection, isCollection } from '../provenance.js';
import type { Run } from '../run.js';
import { truth } from '../truth.js';
import { asList, asNumber } from '../values/expect.js';
import { Future } from '../values/future.js';
import { format } from '../values/format.js';
import { requireBounded } from '../values/size.js';
import { Callable, Dict, EnumValue, type Value } from '../values/value.js';
import { unmet } from './checks.js';
import { unlessHollow } from './comparisons.js';
import { holds } from './conditions.js';
import { evaluate, operand } from './expressions.js';
import type { Evidence, Scope } from './scope.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { memberOf } from '../builtins/members.js';

/**
 * How long a wait lasts when the spec does not say. On the virtual clock a state gets less than the SDK's default
 * request timeout, so that reaching it only by timing out does not pass.
 */
const defaults = { virtualState: 5_000, wallClockState: 15_000, poll: 10_000, pollInterval: 500 };

function* duration(scope: Scope, node: Expression | undefined, fallback: number): Task<number> {
  return node ? asNumber(yield* operand(scope, node)) : fallback;
}

/** The result of a future, or of a collection with each future in it, at any depth, replaced by its result. */
function* results(run: Run, value: Value, timeoutMs: number): Task<Value> {
  refuseUncalled(value);
  if (value instanceof Callable) throw specError(`this awaits the function ${value.name} without calling it`);
  let pending = false;
  eachCollection(value, (each) => {
    for (const part of each instanceof Dict ? each.entries.values() : each)
      pending ||= awaitable(part) instanceof Future;
  });
  if (!pending) return yield* force(run, awaitable(value), timeoutMs);
  requireBounded(value);
  run.provenance.add(run.provenance.within(value));
  const parts = new Map<string, Value>();
  for (const [key, part] of value instanceof Dict ? value.entries : asList(value).entries())
    parts.set(String(key), yield* results(run, part, timeoutMs));
  return value instanceof Dict ? new Dict(parts, value.type) : [...parts.values()];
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
  if (node.all) asList(value).forEach(refuseUncalled);
  const result = yield* results(run, value, timeoutMs);
  // A handler sleeps until the future ends, however long that takes.
  if (node.timeout && run.fibers.inside && run.pacer.now() > deadline) throw fail(`${timeoutMs}ms passed`);
  if (!node.all) run.order.awaited();
  return result;
}

/** The `x.state` that a condition compares with constants, if that is all that it reads. */
function onlyState(node: Expression): string | undefined {
  if (node.kind === 'not') return onlyState(node.operand);
  if (node.kind === 'logical') {
    const left = onlyState(node.left);
    return left === onlyState(node.right) ? left : undefined;
  }
  const states = node.kind === 'compare' ? [node.left, node.right].filter(isState) : [];
  return states.length === 1 && states[0] ? sourceOf(states[0]) : undefined;
}

const isState = (node: Expression): boolean => node.kind === 'member' && node.name === 'state';

/**
 * Whether the condition held in any state entered since the test last acted, the earliest first. A state that has been
 * left is never mixed with other values as they are now.
 */
function* metInPassing(scope: Scope, condition: Expression, cursor: { next: number }): Task<boolean> {
  const { order, fibers } = scope.run;
  for (; cursor.next < order.entered.length && !fibers.inside; cursor.next++) {
    const entered = order.entered[cursor.next];
    const left = order.entered.findLast(({ object }) => object === entered?.object) !== entered;
    if (!entered || (left && onlyState(condition) === undefined)) continue;
    const recalled = (order.recalled = { ...entered, read: false });
    try {
      if (!(yield* holds(scope, condition)) || !recalled.read) continue;
    } catch (problem) {
      if (problem instanceof Stop && problem.undecided === 'yet') continue;
      throw problem;
    } finally {
      order.recalled = undefined;
    }
    order.reached(cursor.next);
    return true;
  }
  return false;
}

/** Whether a collection has, at any depth, a part that is neither null nor false. */
function holdsSomething(collection: Value): boolean {
  let found = false;
  eachCollection(collection, (each) => {
    const parts = each instanceof Dict ? [...each.entries.values()] : each;
    found ||= parts.some((part) => part !== null && part !== false && !isCollection(part));
    return !found;
  });
  return found;
}

/** A poll may also give what it found. A collection of nothing, empty text and a count of none are nothing found. */
function isFound(value: Value): boolean {
  const answers = Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'boolean');
  if (answers || value instanceof EnumValue || value instanceof Callable)
    throw specError(`this gives ${format(value)}, and a poll needs true, false or what it found`);
  if (isCollection(value)) return holdsSomething(value);
  if (typeof value === 'string' || value instanceof Uint8Array) return value.length > 0;
  return typeof value === 'number' ? value > 0 : value !== null && value !== false;
}

/** Gives undefined while the wait is not met. */
function* attempt(scope: Scope, { form, condition }: NodeOf<'wait'>): Task<Value | undefined> {
  const { run } = scope;
  const polls = form === 'poll' || form === 'pollSuccess';
  run.mocks.views.refresh();
  if (!polls && condition.kind === 'logical') return (yield* holds(scope, condition)) || undefined;
  let value = yield* operand(scope, condition);
  if (value instanceof Callable && (value.written || condition.kind !== 'member'))
    value = yield* force(run, yield* invoke(value));
  run.provenance.add(run.provenance.within(value));
  if (form === 'poll' && value instanceof SdkObject && value.is('PaginatedResult'))
    return isFound(yield* memberOf(run, value, 'items')) ? value : undefined;
  return (polls ? isFound(value) : value !== null && truth(run, value)) ? value : undefined;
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
  const met = (value: Value, observed: boolean): Value => {
    run.shared.requireInStep();
    run.countCheck(observed, node.condition);
    scope.made(node);
    return value;
  };
  order.waiting();
  for (;;) {
    if (node.form === 'state' && (yield* metInPassing(scope, node.condition, cursor))) return met(true, true);
    const unseen = (): boolean => node.form === 'state' && !run.fibers.inside && cursor.next < order.entered.length;
    if (!order.settled && (yield { kind: 'settle', enough: unseen })) continue;
    const skipped = new Set(run.owed.skipped);
    let obstacle: Thrown | Stop | undefined;
    try {
      const [value, origin] = yield* unlessHollow(scope, attempt(scope, node));
      if (value !== undefined) {
        order.caughtUp();
        return met(value, origin === 'sdk');
      }
    } catch (problem) {
      const retried = problem instanceof Thrown && node.form === 'pollSuccess' && !problem.crash;
      if (!retried && !(problem instanceof Stop && problem.undecided === 'yet')) throw stopFor(problem);
      obstacle = problem;
    }
    // Only the attempt that meets the wait owes its checks.
    run.owed.skipped = skipped;
    // A condition that calls the SDK is tried at its interval. Any other is tried whenever something may have changed.
    if (polls && !pacer.frozen && pacer.now() < deadline && callsSomething(node.condition)) {
      yield { kind: 'advance', ms: Math.max(1, Math.min(interval, deadline - pacer.now())) };
    } else if (!(yield { kind: 'pass', deadline })) {
      run.countCheck();
      throw obstacle ? stopFor(obstacle) : unmet(node.condition, evidence, `, and ${why(run, timeoutMs)}`);
    }
  }
}

function callsSomething(condition: Expression): boolean {
  const { block, start, end } = condition.span;
  return condition.kind === 'name' || /\bAWAIT\b/i.test(block.text.slice(start, end));
}

import { type Expression, type NodeOf, sourceOf, type Span, walk } from '../../spec/index.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { expectedError } from '../expected-error.js';
import { stopFor } from '../fibers.js';
import type { Origin } from '../provenance.js';
import { Stop, Thrown } from '../stop.js';
import type { Task } from '../task.js';
import { format } from '../values/format.js';
import { Dict, type Value } from '../values/value.js';
import { unlessHollow } from './comparisons.js';
import { holds } from './conditions.js';
import { declareFields, testedFields } from './fields.js';
import { operand } from './expressions.js';
import { asSdkSees, noClass } from '../builtins/members.js';
import type { Evidence, Scope } from './scope.js';
import { isOfType } from './type-tests.js';

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');
const textAt = ({ block, start, end }: Span): string => oneLine(block.text.slice(start, end));

/** The failure of a condition, pointing at the last thing that it compared. */
export function unmet(condition: Expression, { last }: Evidence, context = ''): Stop {
  if (!last) return new Stop('fail', `is false${context}`, { expected: 'true', actual: 'false' }).at(condition.span);
  const actual = format(last.actual);
  const simple = last.node === condition && condition.kind === 'compare' && condition.operator === '==';
  const expected = simple && last.expected !== undefined ? format(last.expected) : oneLine(sourceOf(condition));
  return new Stop('fail', `${textAt(last.at)} is ${actual}${context}`, { expected, actual }).at(last.at);
}

/** Evaluates the condition once. An error on the way ends the test, as to catch it would be to skip the check. */
export function* check(outer: Scope, condition: Expression): Task<void> {
  const { run } = outer;
  const scope = outer.inner();
  const evidence: Evidence = (scope.evidence = {});
  let met: boolean, origin: Origin;
  try {
    [met, origin] = yield* unlessHollow(scope, holds(scope, condition));
  } catch (problem) {
    // No OR or wait further out may take a failed check for one that is still open.
    if (problem instanceof Stop) problem.undecided = undefined;
    throw problem instanceof Thrown ? stopFor(problem) : problem;
  }
  run.shared.requireInStep();
  run.countCheck(origin === 'sdk', condition);
  if (!met) throw unmet(condition, evidence);
}

/** Whether the error is from an AWAIT on the way to the call that was meant to fail, which was then never made. */
function cameEarly({ operand }: NodeOf<'fails'>, { span }: Thrown): boolean {
  const call = operand.kind === 'await' ? operand.operand : operand;
  let early = false;
  walk(call.kind === 'call' ? call : [], (node) => {
    early ||= node.kind === 'await' && node.span === span;
    return node.kind !== 'lambda';
  });
  return early;
}

/** `FAILS WITH` and its other spellings. */
export function* expectFailure(scope: Scope, node: NodeOf<'fails'>): Task<Value> {
  const { run } = scope;
  const unanswered = run.mocks.watchUnanswered();
  let error: Value;
  try {
    const result = asSdkSees(run, yield* operand(scope, node.operand));
    if (result instanceof Dict && result.twin === null) throw new Stop('unsupported', noClass(run, result.type ?? ''));
    const actual = format(result);
    run.countCheck();
    const message = actual === 'null' ? 'succeeded' : `succeeded with ${actual}`;
    throw new Stop('fail', message, { expected: 'an error', actual }).at(node.operand.span);
  } catch (problem) {
    if (problem instanceof Thrown && cameEarly(node, problem)) throw stopFor(problem);
    error = expectedError(problem, unanswered);
  }
  run.provenance.add('sdk');
  run.countCheck();
  if (!(error instanceof SdkObject && error.is('ErrorInfo'))) {
    run.warn('not-an-error-info', `The expected failure is ${format(error)}, not an ErrorInfo.`, node.span);
  }
  if (node.errorType !== undefined && !isOfType(scope, error, node.errorType)) {
    throw new Stop('fail', `failed with ${format(error)}`, { expected: node.errorType, actual: format(error) });
  }
  if (node.variable !== undefined) scope.assign(node.variable, error, 'sdk');
  const about = scope.inner();
  [about.subject, about.subjectOrigin] = [error, 'sdk'];
  for (const condition of node.checks) {
    const fields = about.inner();
    const names = testedFields(about, { condition }, [error]).filter((name) => name !== node.variable);
    yield* declareFields(fields, error, names);
    yield* check(fields, condition);
  }
  scope.made(node);
  return error;
}

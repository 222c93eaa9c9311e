import { type Expression, type NodeOf, sourceOf, type Span, walk } from '../../spec/index.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { fail, specError, Stop, Thrown } from '../stop.js';
import type { Task } from '../task.js';
import { format } from '../values/format.js';
import { Dict, type Value } from '../values/value.js';
import { operand } from './expressions.js';
import { asSdkSees } from '../builtins/members.js';
import type { Run } from '../run.js';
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

const standInOnly = (run: Run): Stop => new Stop('unsupported', run.bridge.standIn ?? 'the SDK has no such type');

/** True when every variable of the check is data that the SDK has no type for: the runner checking itself. */
function onlyStandIns(scope: Scope, condition: Expression): boolean {
  let only = true;
  walk(condition, (node) => {
    const value = node.kind === 'name' ? scope.find(node.name) : undefined;
    if (value !== undefined && !(value instanceof Dict && value.twin === null)) only = false;
  });
  return only;
}

/** True when the condition reads no variable and calls nothing, as in `1 + 1 == 2`. */
function isConstant(scope: Scope, condition: Expression): boolean {
  let constant = scope.subject === undefined;
  walk(condition, (node) => {
    if (node.kind === 'call' || node.kind === 'http') constant = false;
    if (node.kind === 'name' && scope.find(node.name) !== undefined) constant = false;
    return constant;
  });
  return constant;
}

/** Evaluates the condition once. It has to be true or false: `x == 1 OR 2` would otherwise always hold. */
export function* check(outer: Scope, condition: Expression): Task<void> {
  const { run } = outer;
  const scope = outer.inner();
  const evidence: Evidence = (scope.evidence = {});
  const { standInReads, questions } = run.bridge;
  const hollow = (): boolean => run.bridge.standInReads > standInReads && onlyStandIns(scope, condition);
  let result: Value;
  try {
    result = yield* operand(scope, condition);
  } catch (problem) {
    if (!(problem instanceof Stop && problem.status === 'fail' && hollow())) throw problem;
    result = false;
  }
  if (hollow()) throw standInOnly(run);
  run.countCheck(run.bridge.questions === questions && isConstant(scope, condition));
  if (result === false || result === null) throw unmet(condition, evidence);
  if (result !== true && condition.kind !== 'fails') {
    throw specError(`this gives ${format(result)}, and a check has to be true or false`).at(condition.span);
  }
}

/** The error for `FAILS WITH` or `CATCH`. Only one of the SDK will do, and none that the lack of a mock caused. */
export function sdkError(problem: unknown, unanswered: () => string | undefined): Value {
  if (!(problem instanceof Thrown) || problem.origin !== 'sdk') throw problem;
  const request = problem.unanswered ?? unanswered();
  if (request === undefined) return problem.error;
  const stop = fail(`failed only after ${request}, which the test has no answer for`);
  throw Object.assign(stop, { span: problem.span });
}

/** `FAILS WITH` and its other spellings. */
export function* expectFailure(scope: Scope, node: NodeOf<'fails'>): Task<Value> {
  const { run } = scope;
  const unanswered = run.mocks.watchUnanswered();
  let error: Value;
  try {
    const result = asSdkSees(run, yield* operand(scope, node.operand));
    if (result instanceof Dict && result.twin === null) throw standInOnly(run);
    const actual = format(result);
    run.countCheck();
    const message = actual === 'null' ? 'succeeded' : `succeeded with ${actual}`;
    throw new Stop('fail', message, { expected: 'an error', actual }).at(node.operand.span);
  } catch (problem) {
    error = sdkError(problem, unanswered);
  }
  run.countCheck();
  if (!(error instanceof SdkObject && error.is('ErrorInfo'))) {
    run.warn('not-an-error-info', `The expected failure is ${format(error)}, not an ErrorInfo.`, node.span);
  }
  if (node.errorType !== undefined && !isOfType(scope, error, node.errorType)) {
    throw new Stop('fail', `failed with ${format(error)}`, { expected: node.errorType, actual: format(error) });
  }
  if (node.variable !== undefined) scope.assign(node.variable, error);
  const about = scope.inner();
  about.subject = error;
  for (const condition of node.checks) yield* check(about, condition);
  return error;
}

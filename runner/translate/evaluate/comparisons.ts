import type { Expression, NodeOf } from '../../spec/index.js';
import { refuseUncalled } from '../bridge/call.js';
import { asSdkSees } from '../builtins/members.js';
import { comparisons } from '../builtins/operators.js';
import type { Origin } from '../provenance.js';
import { specError, Stop } from '../stop.js';
import type { Task } from '../task.js';
import { requireMemberOf } from '../values/enumerations.js';
import { Callable, EnumValue, Frame, type Value } from '../values/value.js';
import { alternativesRefused, holds } from './conditions.js';
import { evaluate, operand } from './expressions.js';
import type { Scope } from './scope.js';
import { testType } from './type-tests.js';
import { refuseVacuous } from './vacuous.js';
import { bodyFormats } from '../builtins/body-formats.js';
import { unknownMember } from '../bridge/to-datum.js';

/** Decides a check, or one comparison of it, unless all that it read stands in for the SDK's data. */
export function* unlessHollow<Result>(scope: Scope, task: Task<Result>): Task<[Result, Origin]> {
  const { provenance } = scope.run;
  const outer = provenance.current;
  const refuse = (): void => {
    const { current } = provenance;
    if (typeof current === 'object') throw new Stop(current.status ?? 'unsupported', current.hollow);
  };
  provenance.current = undefined;
  try {
    const result = yield* task;
    refuse();
    return [result, provenance.current];
  } catch (problem) {
    if (problem instanceof Stop && problem.status === 'fail') refuse();
    throw problem;
  } finally {
    provenance.add(outer);
  }
}

/** `error IS NOT null` must not hold just because, with no such variable, `error` names a member of an enumeration. */
function requireVariable(scope: Scope, node: Expression, value: Value): void {
  if (node.kind !== 'name' || scope.find(node.name) !== undefined) return;
  const bareMember = value instanceof EnumValue && value.type === undefined && node.name === node.name.toLowerCase();
  if (bareMember || value instanceof Callable) throw specError(`${node.name} is not defined`).at(node.span);
}

function* is(scope: Scope, node: NodeOf<'is'>): Task<boolean> {
  const subject = yield* (node.names.includes('complete') ? evaluate : operand)(scope, node.subject);
  refuseUncalled(subject);
  requireVariable(scope, node.subject, subject);
  if (scope.evidence) scope.evidence.last = { node, at: node.subject.span, actual: subject };
  return yield* testType(scope, subject, node);
}

export interface Side {
  node: Expression;
  value: Value;
  origin: Origin;
}

function* side(scope: Scope, node: Expression): Task<Side> {
  const [value, origin] = yield* scope.run.provenance.traced(operand(scope, node));
  refuseUncalled(value);
  if (node.kind === 'logical' && node.operator === 'or' && typeof value !== 'boolean') {
    // A default is a constant that follows something which may be absent.
    const constant = ['literal', 'list', 'map'].includes(node.right.kind);
    const mayBeAbsent = node.left.kind !== 'name' || origin === 'sdk' || scope.find(node.left.name) === null;
    if (!constant || !mayBeAbsent) throw alternativesRefused(node);
  }
  return { node, value, origin };
}

const listed = (value: Value): Value[] => (Array.isArray(value) ? value : [value]);

/** Text that the spec compares with a member has to name one: a misspelt state would differ from every state. */
function requireMemberNames(members: Side, names: Side): void {
  if (names.origin !== undefined) return;
  const all = listed(members.value);
  const [first] = all;
  if (!(first instanceof EnumValue) || first.type === undefined || !all.every((each) => each instanceof EnumValue))
    return;
  for (const name of listed(names.value))
    if (typeof name === 'string') requireMemberOf(first.type, { type: undefined, name });
}

/** A request with no body has no bytes, which specs also write as null. */
const isEmptyBody = (value: Value): boolean =>
  value instanceof Uint8Array && value.length === 0 && bodyFormats.has(value);

function* compare(scope: Scope, node: NodeOf<'compare'>, negated: boolean): Task<boolean> {
  const { run, evidence } = scope;
  const ignoreCase = node.ignoreCase === true || (node.right.kind === 'regex' && node.right.flags === 'i');
  const lower = (value: Value): Value => (typeof value === 'string' ? value.toLowerCase() : value);
  const fold = (value: Value): Value =>
    !ignoreCase || node.operator === 'matches' ? value : Array.isArray(value) ? value.map(lower) : lower(value);
  const [left, right] = [yield* side(scope, node.left), yield* side(scope, node.right)];
  if (node.right.kind === 'literal') requireVariable(scope, node.left, left.value);
  if (evidence) {
    const [actual, expected] =
      node.left.kind === 'literal' && node.right.kind !== 'literal' ? [right, left] : [left, right];
    evidence.last = { node, at: actual.node.span, actual: actual.value, expected: expected.value };
  }
  requireMemberNames(left, right);
  requireMemberNames(right, left);
  refuseVacuous(scope, node, left, right, negated);
  if (node.operator === '==' && right.value === null && isEmptyBody(left.value)) return true;
  if (node.operator === 'same') run.shared.requireOriginals(left.value, right.value);
  // The runner's copy of typed data has whatever fields the spec wrote, so look in the SDK's.
  const first = ['has', 'hasKey', 'contains'].includes(node.operator) ? asSdkSees(run, left.value) : left.value;
  const second = node.operator === 'in' ? asSdkSees(run, right.value) : right.value;
  if (node.operator === 'has' && first instanceof Frame && typeof second === 'string' && !first.declares(second))
    unknownMember(first.declared, second);
  if (node.operator === 'in') run.slips.sought(second, first);
  else if (node.operator !== '==') run.slips.sought(first, second);
  return comparisons[node.operator](fold(first), fold(second), ignoreCase);
}

const isFalse = (node: Expression): boolean => node.kind === 'literal' && node.value === false;

/** A comparison, a test of type, or a negation. */
export function* decide(scope: Scope, node: NodeOf<'compare' | 'is' | 'not'>, negated = false): Task<boolean> {
  if (node.kind === 'compare' && node.operator === '==' && node.left.kind === 'compare' && isFalse(node.right))
    return !(yield* decide(scope, node.left, !negated));
  if (node.kind === 'not')
    return !(yield* node.operand.kind === 'compare' ? decide(scope, node.operand, true) : holds(scope, node.operand));
  const task = node.kind === 'is' ? is(scope, node) : compare(scope, node, negated);
  return scope.evidence ? (yield* unlessHollow(scope, task))[0] : yield* task;
}

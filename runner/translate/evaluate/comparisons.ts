import type { Expression, NodeOf } from '../../spec/index.js';
import { refuseUncalled } from '../bridge/call.js';
import { asSdkSees } from '../builtins/members.js';
import { comparisons } from '../builtins/operators.js';
import type { Origin } from '../provenance.js';
import { fail, specError, Stop, undecided } from '../stop.js';
import type { Task } from '../task.js';
import { requireMemberOf } from '../values/enumerations.js';
import { format } from '../values/format.js';
import { Callable, Dict, EnumValue, HostObject, type Value } from '../values/value.js';
import { alternativesRefused, holds } from './conditions.js';
import { evaluate, operand } from './expressions.js';
import type { Scope } from './scope.js';
import { testType } from './type-tests.js';

/** Decides a check, or one comparison of it, unless all that it read stands in for the SDK's data. */
export function* unlessHollow<Result>(scope: Scope, task: Task<Result>): Task<[Result, Origin]> {
  const { provenance } = scope.run;
  const outer = provenance.current;
  const refuse = (): void => {
    if (typeof provenance.current === 'object') throw new Stop('unsupported', provenance.current.hollow);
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

interface Side {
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

/** Whether no SDK could make the two equal, because the spec left out a `.length`, a `.state` or a call. */
function unlike(whole: Value, part: Value, inList: boolean): boolean {
  if (part === null || (typeof part === 'object' && !(part instanceof EnumValue))) return false;
  if (whole instanceof HostObject) return typeof part !== 'string' || whole.text() === undefined;
  if (whole instanceof EnumValue) return typeof part === 'boolean';
  if (whole instanceof Dict || Array.isArray(whole)) return inList || typeof part !== 'string';
  return whole instanceof Callable;
}

function requireComparable({ operator }: NodeOf<'compare'>, left: Value, right: Value): void {
  const [list, item] = operator === 'in' ? [right, left] : [left, right];
  const searched = ['in', 'contains', 'has'].includes(operator) && Array.isArray(list) && list.length > 0;
  const never = searched
    ? list.every((each) => unlike(each, item, true) || unlike(item, each, false))
    : operator === '==' && (unlike(left, right, false) || unlike(right, left, false));
  if (never) throw fail(`${format(left)} and ${format(right)} are of different kinds, so they differ on any SDK`);
}

function* compare(scope: Scope, node: NodeOf<'compare'>, negated: boolean): Task<boolean> {
  const { run, evidence } = scope;
  const ignoreCase = node.ignoreCase === true || (node.right.kind === 'regex' && node.right.flags === 'i');
  const fold = (value: Value): Value =>
    ignoreCase && node.operator !== 'matches' && typeof value === 'string' ? value.toLowerCase() : value;
  const [left, right] = [yield* side(scope, node.left), yield* side(scope, node.right)];
  if (node.right.kind === 'literal') requireVariable(scope, node.left, left.value);
  if (evidence) {
    const [actual, expected] =
      node.left.kind === 'literal' && node.right.kind !== 'literal' ? [right, left] : [left, right];
    evidence.last = { node, at: actual.node.span, actual: actual.value, expected: expected.value };
  }
  const absent = [left, right].every(({ value, origin }) => value === null && origin === 'sdk');
  if (absent && run.statement?.kind !== 'if') throw undecided('both sides are absent, so nothing was compared');
  requireMemberNames(left, right);
  requireMemberNames(right, left);
  if (negated && evidence) requireComparable(node, left.value, right.value);
  // The runner's copy of typed data has whatever fields the spec wrote, so look in the SDK's.
  const first = ['has', 'hasKey', 'contains'].includes(node.operator) ? asSdkSees(run, left.value) : left.value;
  const second = node.operator === 'in' ? asSdkSees(run, right.value) : right.value;
  return comparisons[node.operator](fold(first), fold(second), ignoreCase);
}

/** A comparison, a test of type, or a negation. */
export function* decide(scope: Scope, node: NodeOf<'compare' | 'is' | 'not'>, negated = false): Task<boolean> {
  if (node.kind === 'not')
    return !(yield* node.operand.kind === 'compare' ? decide(scope, node.operand, true) : holds(scope, node.operand));
  const task = node.kind === 'is' ? is(scope, node) : compare(scope, node, negated);
  return scope.evidence ? (yield* unlessHollow(scope, task))[0] : yield* task;
}

import { enums, type Expression, type NodeOf } from '../../spec/index.js';
import { refuseUncalled } from '../bridge/call.js';
import { specError } from '../stop.js';
import type { Task } from '../task.js';
import { truthy } from '../values/equality.js';
import { format } from '../values/format.js';
import { Callable, EnumValue, type Value } from '../values/value.js';
import { evaluate, operand } from './expressions.js';
import { asSdkSees } from '../builtins/members.js';
import { bits, comparisons } from '../builtins/operators.js';
import type { Scope } from './scope.js';
import { testType } from './type-tests.js';

const conditionKinds = new Set<Expression['kind']>(['compare', 'is', 'not']);

function isCondition(node: Expression): boolean {
  return node.kind === 'logical' ? isCondition(node.right) : conditionKinds.has(node.kind);
}

/** OR gives its first operand that is something. After a condition it needs another: `x == 1 OR 2` always holds. */
function* or(scope: Scope, node: NodeOf<'logical'>): Task<Value> {
  const left = yield* operand(scope, node.left);
  if (truthy(left)) return left;
  const right = yield* operand(scope, node.right);
  if (isCondition(node.left) && typeof right !== 'boolean' && right !== null) {
    throw specError(`this gives ${format(right)}, and a condition has to be true or false`).at(node.right.span);
  }
  return right;
}

/** Whether the expression may be a flag. Reading such a one has no effect, so AND need not leave it out. */
function mayBeFlag(node: Expression): boolean {
  if (node.kind === 'member') return node.object.kind === 'name' && enums.has(node.object.name);
  return node.kind === 'literal' || node.kind === 'name' || (node.kind === 'arithmetic' && node.operator === '|');
}

/** Between flags, AND is bitwise. */
function* and(scope: Scope, node: NodeOf<'logical'>): Task<Value> {
  const left = yield* operand(scope, node.left);
  const flags = typeof left === 'number' || left instanceof EnumValue || (left === null && mayBeFlag(node.right));
  if (!flags && !truthy(left)) return false;
  const right = yield* operand(scope, node.right);
  if (flags && (typeof right === 'number' || right instanceof EnumValue)) return bits(left) & bits(right);
  return truthy(left) && truthy(right);
}

export function logical(scope: Scope, node: NodeOf<'logical'>): Task<Value> {
  return node.operator === 'or' ? or(scope, node) : and(scope, node);
}

/** `error IS NOT null` must not hold just because, with no such variable, `error` names a member of an enumeration. */
function requireVariable(scope: Scope, node: Expression, value: Value): void {
  if (node.kind !== 'name' || scope.find(node.name) !== undefined) return;
  const bareMember = value instanceof EnumValue && value.type === undefined && node.name === node.name.toLowerCase();
  if (bareMember || value instanceof Callable) throw specError(`${node.name} is not defined`).at(node.span);
}

export function* is(scope: Scope, node: NodeOf<'is'>): Task<Value> {
  const subject = yield* (node.names.includes('complete') ? evaluate : operand)(scope, node.subject);
  refuseUncalled(subject);
  requireVariable(scope, node.subject, subject);
  if (scope.evidence) scope.evidence.last = { node, at: node.subject.span, actual: subject };
  return yield* testType(scope, subject, node);
}

function recordEvidence(scope: Scope, node: NodeOf<'compare'>, left: Value, right: Value): void {
  if (!scope.evidence) return;
  const literalLeft = node.left.kind === 'literal' && node.right.kind !== 'literal';
  scope.evidence.last = literalLeft
    ? { node, at: node.right.span, actual: right, expected: left }
    : { node, at: node.left.span, actual: left, expected: right };
  if (left === null && right === null && node.left.kind !== 'literal' && node.right.kind !== 'literal') {
    scope.run.warn('absent-equals-absent', 'Both sides of this comparison are absent.', node.span);
  }
}

export function* compare(scope: Scope, node: NodeOf<'compare'>): Task<Value> {
  const ignoreCase = node.ignoreCase === true || (node.right.kind === 'regex' && node.right.flags === 'i');
  const fold = (value: Value): Value =>
    ignoreCase && node.operator !== 'matches' && typeof value === 'string' ? value.toLowerCase() : value;
  const [left, right] = [yield* operand(scope, node.left), yield* operand(scope, node.right)];
  refuseUncalled(left);
  refuseUncalled(right);
  if (node.right.kind === 'literal') requireVariable(scope, node.left, left);
  recordEvidence(scope, node, left, right);
  // The runner's copy of typed data has whatever fields the spec wrote, so look in the SDK's.
  const first = ['has', 'hasKey', 'contains'].includes(node.operator) ? asSdkSees(scope.run, left) : left;
  const second = node.operator === 'in' ? asSdkSees(scope.run, right) : right;
  return comparisons[node.operator](fold(first), fold(second), ignoreCase);
}

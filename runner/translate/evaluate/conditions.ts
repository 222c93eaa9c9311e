import { enums, type Expression, type NodeOf } from '../../spec/index.js';
import { bits } from '../builtins/operators.js';
import { specError, Stop } from '../stop.js';
import type { Task } from '../task.js';
import { truth } from '../truth.js';
import { EnumValue, type Value } from '../values/value.js';
import { operand } from './expressions.js';
import type { Scope } from './scope.js';

function truthAt(scope: Scope, node: Expression, value: Value): boolean {
  try {
    return truth(scope.run, value);
  } catch (problem) {
    throw problem instanceof Stop ? problem.at(node.span) : problem;
  }
}

/** Evaluates a condition. Every statement and operator that takes one comes through here. */
export function* holds(scope: Scope, node: Expression): Task<boolean> {
  if (node.kind === 'logical' && node.operator === 'or') return yield* eitherHolds(scope, node);
  const value = yield* operand(scope, node);
  return node.kind === 'fails' || truthAt(scope, node, value);
}

/** A side that an absent value leaves undecided does not matter if the other holds. It is never taken for false. */
function* eitherHolds(scope: Scope, { left, right }: NodeOf<'logical'>): Task<boolean> {
  let open: Stop | undefined;
  for (const side of [left, right]) {
    try {
      if (yield* holds(scope, side)) return true;
    } catch (problem) {
      if (!(problem instanceof Stop && problem.undecided)) throw problem;
      open ??= problem;
    }
  }
  if (open) throw open;
  return false;
}

function isCondition(node: Expression): boolean {
  if (node.kind === 'logical') return node.operator === 'or' ? isCondition(node.left) : isCondition(node.right);
  return node.kind === 'compare' || node.kind === 'is' || node.kind === 'not';
}

export const alternativesRefused = (node: Expression): Stop =>
  specError('OR gives one value, so the other is ignored; write x IN [a, b] for alternatives, and a | b for flags').at(
    node.span,
  );

/** Where a value is wanted, `a OR b` is `a` with the default `b`. */
function* or(scope: Scope, node: NodeOf<'logical'>): Task<Value> {
  if (isCondition(node.left)) return yield* eitherHolds(scope, node);
  const left = yield* operand(scope, node.left);
  if (left === null || left === false || left === '' || left === 0) return yield* operand(scope, node.right);
  return isCondition(node.right) ? truthAt(scope, node.left, left) : left;
}

/** Whether the expression may be a flag. Reading such a one has no effect, so AND need not leave it out. */
function mayBeFlag(node: Expression): boolean {
  if (node.kind === 'member') return node.object.kind === 'name' && enums.has(node.object.name);
  return node.kind === 'literal' || node.kind === 'name' || (node.kind === 'arithmetic' && node.operator === '|');
}

const isFlags = (value: Value): boolean => typeof value === 'number' || value instanceof EnumValue;

/** Between flags, AND is bitwise. */
function* and(scope: Scope, node: NodeOf<'logical'>): Task<Value> {
  const inner = node.left.kind === 'logical' && node.left.operator === 'or' && !mayBeFlag(node.right);
  const left = yield* (inner ? holds : operand)(scope, node.left);
  if (isFlags(left) || (left === null && mayBeFlag(node.right))) {
    const right = yield* operand(scope, node.right);
    if (isFlags(right)) return bits(left) & bits(right);
  }
  return truthAt(scope, node.left, left) && (yield* holds(scope, node.right));
}

export function logical(scope: Scope, node: NodeOf<'logical'>): Task<Value> {
  return node.operator === 'or' ? or(scope, node) : and(scope, node);
}

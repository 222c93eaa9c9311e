import type { Expression, NodeOf } from '../../spec/index.js';
import { apply } from '../builtins/apply.js';
import { force } from '../force.js';
import { specError, Stop, Thrown, undecided } from '../stop.js';
import type { Task } from '../task.js';
import { eachCollection, joined } from '../provenance.js';
import { asNumber, asStart, withinLimit, wrongKind } from '../values/expect.js';
import { format } from '../values/format.js';
import { spelledOut } from '../builtins/spelled-out.js';
import { Future } from '../values/future.js';
import { Callable, Dict, ValueSet, type Value } from '../values/value.js';
import { closure, evaluateCall } from './calls.js';
import { expectFailure } from './checks.js';
import { decide } from './comparisons.js';
import { holds, logical } from './conditions.js';
import { itemOf, memberOf } from '../builtins/members.js';
import { sendRequest } from './http.js';
import { resolveName } from './names.js';
import { arithmetic } from '../builtins/operators.js';
import { comprehend, query } from './queries.js';
import type { Scope } from './scope.js';
import { awaitExpression, waitFor } from './waits.js';

/** @param called The expression is about to be called, so a name stays the function that it names. */
export function* evaluate(scope: Scope, node: Expression, called = false): Task<Value> {
  if (node.kind === 'literal') return node.value;
  try {
    if (node.kind === 'call') return yield* evaluateCall(scope, node);
    if (node.kind === 'member' || node.kind === 'index') return yield* part(scope, node);
    if (node.kind !== 'name') return yield* compound(scope, node);
    const variable = scope.read(node.name);
    if (variable !== undefined) return variable;
    const value = yield* resolveName(scope, node.name, called);
    // A template such as CONNECTED_MESSAGE is a value when bare, and takes changes when called.
    const template = !called && value instanceof Callable && /^[A-Z]+_MESSAGE$/.test(value.name);
    return template ? yield* apply(scope.run, value, { positional: [], named: new Map() }) : value;
  } catch (problem) {
    if (problem instanceof Stop || problem instanceof Thrown) problem.span ??= node.span;
    throw problem;
  }
}

/** A value as it is after whatever the SDK did to it. */
function looked(scope: Scope, value: Value): Value {
  scope.run.provenance.add(scope.run.shared.look(value));
  return value;
}

/**
 * A value to take a part of. A future stands for its result here: `future IS NOT null` must not hold just because
 * the spec left out AWAIT. So does a method that the spec names without calling it.
 */
export function* holderOf(scope: Scope, node: Expression): Task<Value> {
  let value = yield* evaluate(scope, node);
  if (value instanceof Callable && node.kind === 'member' && readableMethods.has(node.name)) {
    value = yield* apply(scope.run, value, { positional: [], named: new Map() });
  }
  return value instanceof Future ? yield* force(scope.run, value) : value;
}

/** A value to compute with, as a whole. */
export function* operand(scope: Scope, node: Expression): Task<Value> {
  if (node.kind === 'literal') return node.value;
  const value = yield* holderOf(scope, node);
  const { provenance } = scope.run;
  provenance.add(provenance.within(value));
  if (scope.evidence) eachCollection(value, (part) => provenance.add(provenance.within(looked(scope, part))));
  return value;
}

export const readableMethods = new Set(['memberKey', 'hasNext', 'isLast', 'keys', 'values', 'count']);

function* listOf(scope: Scope, nodes: Expression[], list: Value[]): Task<Value> {
  const { provenance } = scope.run;
  for (const node of nodes) {
    const [value, origin] = yield* provenance.apart(evaluate(scope, node));
    provenance.put(list, list.push(value) - 1, value, origin);
  }
  provenance.put(list, 'length', null, undefined);
  return list;
}

function* template(scope: Scope, parts: Expression[]): Task<Value> {
  let text: Value = '';
  for (const part of parts)
    text = arithmetic['+'](text, spelledOut(scope.run, ...(yield* scope.run.provenance.traced(operand(scope, part)))));
  return text;
}

function* calculate(scope: Scope, node: NodeOf<'arithmetic'>): Task<Value> {
  const left = yield* operand(scope, node.left);
  const [right, origin] = yield* scope.run.provenance.traced(operand(scope, node.right));
  // An infinite result would meet any bound.
  if (right === 0 && origin === 'sdk' && (node.operator === '/' || node.operator === '%'))
    throw undecided('this divides by zero');
  return arithmetic[node.operator](left, right);
}

function* compound(
  scope: Scope,
  node: Exclude<Expression, NodeOf<'literal' | 'name' | 'call' | 'member' | 'index'>>,
): Task<Value> {
  switch (node.kind) {
    case 'duration':
      return node.milliseconds;
    case 'template':
      return yield* template(scope, node.parts);
    case 'regex':
      if (node.flags.replace('i', '')) throw specError(`a pattern cannot have the flags ${node.flags}`);
      return node.pattern;
    case 'placeholder':
      throw specError(`${node.text} stands for something that the spec leaves out`);
    case 'list':
      return yield* listOf(scope, node.items, []);
    case 'set':
      return yield* listOf(scope, node.items, new ValueSet());
    case 'map':
      return yield* map(scope, node);
    case 'range': {
      const [from, to] = [asNumber(yield* operand(scope, node.from)), asNumber(yield* operand(scope, node.to))];
      return Array.from({ length: withinLimit(to - from + 1) }, (_, index) => from + index);
    }
    case 'slice':
      return yield* slice(scope, node);
    case 'lambda':
      return closure(scope, node);
    case 'negate':
      return -asNumber(yield* operand(scope, node.operand));
    case 'arithmetic':
      return yield* calculate(scope, node);
    case 'logical':
      return yield* logical(scope, node);
    case 'compare':
    case 'is':
    case 'not':
      return yield* decide(scope, node);
    case 'conditional':
      return yield* evaluate(scope, (yield* holds(scope, node.condition)) ? node.then : node.otherwise);
    case 'comprehension':
      return yield* comprehend(scope, node);
    case 'query':
      return yield* query(scope, node);
    case 'await':
      return yield* awaitExpression(scope, node);
    case 'wait':
      return yield* waitFor(scope, node);
    case 'fails':
      return yield* expectFailure(scope, node);
    case 'http':
      return yield* sendRequest(scope, node);
  }
}

function* map(scope: Scope, node: NodeOf<'map'>): Task<Value> {
  const dict = new Dict();
  for (const entry of node.entries) {
    if (entry.kind === 'placeholder') return yield* evaluate(scope, entry);
    const key = entry.key.kind === 'literal' ? entry.key.value : yield* operand(scope, entry.key);
    if (typeof key !== 'string') throw new Stop('unsupported', 'a map whose key is not text cannot be given to an SDK');
    if (dict.has(key)) throw specError(`${key} is given twice`).at(entry.span);
    const [value, origin] = yield* scope.run.provenance.apart(evaluate(scope, entry.value));
    dict.entries.set(key, value);
    scope.run.provenance.put(dict, key, value, origin);
  }
  return dict;
}

/** Only an index that is written as negative counts from the end. One that comes out so, as `length - 2` may, is a miss. */
function* keyOf(scope: Scope, { index }: NodeOf<'index'>, object: Value): Task<Value> {
  const key = yield* operand(scope, index);
  const written = index.kind === 'negate' || index.kind === 'literal';
  if (typeof key === 'number' && key < 0 && !written) throw undecided(`there is no item ${key} in ${format(object)}`);
  return key;
}

function* part(scope: Scope, node: NodeOf<'member' | 'index'>): Task<Value> {
  const { run } = scope;
  const before = run.provenance.current;
  const object = yield* holderOf(scope, node.object);
  const key = node.kind === 'member' ? node.name : yield* keyOf(scope, node, object);
  const value = looked(
    scope,
    yield* node.kind === 'member' ? memberOf(run, object, node.name) : itemOf(run, object, key),
  );
  run.slips.read(value);
  const own = run.overwritten.originOf(object, key, value);
  if (own) run.provenance.current = joined(before, own);
  return value;
}

function* slice(scope: Scope, node: NodeOf<'slice'>): Task<Value> {
  const whole = yield* operand(scope, node.object);
  const from = node.from && asNumber(yield* operand(scope, node.from));
  const to = node.to && asNumber(yield* operand(scope, node.to));
  if (typeof whole !== 'string' && !Array.isArray(whole) && !(whole instanceof Uint8Array))
    throw wrongKind(whole, 'text, bytes or a list');
  return whole.slice(asStart(from ?? 0, whole), to);
}

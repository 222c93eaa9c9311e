import { type Binding, type Clause, type NodeOf, walk } from '../../spec/index.js';
import type { Task } from '../task.js';
import { truthy } from '../values/equality.js';
import { asList, withinLimit } from '../values/expect.js';
import { Dict, type Value } from '../values/value.js';
import { evaluate, operand } from './expressions.js';
import { itemOf, itemsOf, memberOf } from '../builtins/members.js';
import { declareFields, hasField, testedFields } from './fields.js';
import type { Scope } from './scope.js';

/** Takes `value` apart as the binding says, and hands each name its part. */
export function* bindNames(scope: Scope, binding: Binding, value: Value, how: 'declare' | 'assign'): Task<void> {
  if (binding.kind === 'name') return scope[how](binding.name, value);
  for (const [index, name] of binding.names.entries()) {
    const part =
      binding.by === 'name'
        ? memberOf(scope.run, value, binding.fields?.[index] ?? name)
        : itemOf(scope.run, asList(value), index);
    scope[how](name, yield* part);
  }
}

/** A map gives its keys, or with two names its keys and values. */
export function* loopItems(scope: Scope, { target, source }: Pick<Clause, 'target' | 'source'>): Task<Value[]> {
  const value = yield* operand(scope, source);
  return value instanceof Dict && target.kind === 'destructure' ? [...value.entries] : yield* itemsOf(scope.run, value);
}

export function* comprehend(scope: Scope, node: NodeOf<'comprehension'>, level = 0): Task<Value[]> {
  const clause = node.clauses[level];
  if (!clause) return [yield* evaluate(scope, node.value)];
  const values: Value[] = [];
  for (const item of yield* loopItems(scope, clause)) {
    const inner = scope.inner();
    yield* bindNames(inner, clause.target, item, 'declare');
    if (clause.condition && !truthy(yield* operand(inner, clause.condition))) continue;
    for (const value of yield* comprehend(inner, node, level + 1)) withinLimit(values.push(value));
  }
  return values;
}

/** In `FILTER requests WHERE req.url …`, the item goes by the one lower-case name that nothing declares. */
function impliedVariable(scope: Scope, { condition }: NodeOf<'query'>): string | undefined {
  const names = new Set<string>();
  walk(condition, (node) => {
    if (node.kind === 'member' && node.object.kind === 'name') names.add(node.object.name);
  });
  return [...names].find((name) => /^[a-z]/.test(name) && scope.find(name) === undefined);
}

export function* query(scope: Scope, node: NodeOf<'query'>): Task<Value> {
  const items = yield* itemsOf(scope.run, yield* evaluate(scope, node.source));
  const variable = node.variable ?? impliedVariable(scope, node);
  if (node.operator === 'all' && items.length === 0 && scope.evidence) {
    scope.run.warn('empty-all', 'This holds only because the list is empty.', node.span);
  }
  const fields = testedFields(scope, node, items);
  const found: Value[] = [];
  for (const item of items) {
    const inner = scope.inner();
    inner.subject = item;
    // An implied name that is a field of the item, as in `WHERE message.action == …`, stays that field.
    if (variable !== undefined && (node.variable || !hasField(item, variable))) inner.declare(variable, item);
    yield* declareFields(inner, item, fields);
    const holds = truthy(yield* operand(inner, node.condition));
    if (holds) found.push(item);
    if (node.operator === 'all' && !holds) return false;
    if (holds && (node.operator === 'any' || node.operator === 'find')) break;
  }
  if (scope.evidence) scope.evidence.last = { node, at: node.source.span, actual: items };
  return { all: true, any: found.length > 0, find: found[0] ?? null, filter: found }[node.operator];
}

import { type Binding, type Clause, type NodeOf, walk } from '../../spec/index.js';
import { joined } from '../provenance.js';
import type { Task } from '../task.js';
import { requireItems } from '../truth.js';
import { asList, withinLimit } from '../values/expect.js';
import { Dict, type Value } from '../values/value.js';
import { holds } from './conditions.js';
import { evaluate, operand } from './expressions.js';
import { itemOf, itemsOf, memberOf } from '../builtins/members.js';
import { declareFields, hasField, testedFields } from './fields.js';
import type { Scope } from './scope.js';

/** Takes `value` apart as the binding says, and hands each name its part. */
export function* bindNames(scope: Scope, binding: Binding, value: Value, how: 'declare' | 'assign'): Task<void> {
  const { provenance } = scope.run;
  const whole = provenance.current;
  if (binding.kind === 'name') return scope[how](binding.name, value, whole);
  for (const [index, name] of binding.names.entries()) {
    const part =
      binding.by === 'name'
        ? memberOf(scope.run, value, binding.fields?.[index] ?? name)
        : itemOf(scope.run, asList(value), index);
    const [taken, origin] = yield* provenance.apart(part);
    scope[how](name, taken, joined(whole, origin));
  }
}

/** A map gives its keys, or with two names its keys and values. */
export function* loopItems(scope: Scope, { target, source }: Pick<Clause, 'target' | 'source'>): Task<Value[]> {
  const value = yield* operand(scope, source);
  return value instanceof Dict && target.kind === 'destructure' ? [...value.entries] : yield* itemsOf(scope.run, value);
}

export function* comprehend(scope: Scope, node: NodeOf<'comprehension'>, level = 0): Task<Value[]> {
  const clause = node.clauses[level];
  if (!clause) {
    const value = yield* evaluate(scope, node.value);
    scope.run.provenance.add(scope.run.provenance.within(value));
    return [value];
  }
  const values: Value[] = [];
  for (const item of yield* loopItems(scope, clause)) {
    const inner = scope.inner();
    yield* bindNames(inner, clause.target, item, 'declare');
    if (clause.condition && !(yield* holds(inner, clause.condition))) continue;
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
  if (node.operator === 'all') requireItems(scope.run, items);
  const origin = scope.run.provenance.current;
  const fields = testedFields(scope, node, items);
  const found: Value[] = [];
  for (const item of items) {
    const inner = scope.inner();
    [inner.subject, inner.subjectOrigin] = [item, origin];
    // An implied name that is a field of the item, as in `WHERE message.action == …`, stays that field.
    if (variable !== undefined && (node.variable || !hasField(item, variable))) inner.declare(variable, item, origin);
    yield* declareFields(inner, item, fields);
    const met = yield* holds(inner, node.condition);
    if (met) found.push(item);
    if (node.operator === 'all' && !met) return false;
    if (met && (node.operator === 'any' || node.operator === 'find')) break;
  }
  if (scope.evidence) scope.evidence.last = { node, at: node.source.span, actual: items };
  return { all: true, any: found.length > 0, find: found[0] ?? null, filter: found }[node.operator];
}

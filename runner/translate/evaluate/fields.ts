import { type Expression, type NodeOf, walk } from '../../spec/index.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { memberOf } from '../builtins/members.js';
import { specError } from '../stop.js';
import type { Task } from '../task.js';
import { Dict, HostObject, type Value } from '../values/value.js';
import type { Scope } from './scope.js';

export function hasField(item: Value | undefined, name: string): boolean {
  if (item instanceof Dict) return item.has(name);
  if (item instanceof SdkObject) return item.declares(name);
  return item instanceof HostObject && item.get(name) !== undefined;
}

function root(node: Expression): NodeOf<'name'> | undefined {
  if (node.kind === 'member' || node.kind === 'index') return root(node.object);
  if (node.kind === 'call' && node.callee.kind === 'member') return root(node.callee);
  return node.kind === 'name' ? node : undefined;
}

/** The names with which the tests of a condition start. */
function subjects(node: Expression): NodeOf<'name'>[] {
  if (node.kind === 'logical') return [...subjects(node.left), ...subjects(node.right)];
  if (node.kind === 'not') return subjects(node.operand);
  const name = root(node.kind === 'compare' ? node.left : node.kind === 'is' ? node.subject : node);
  return name ? [name] : [];
}

/**
 * In `frames WHERE channel == name`, a test that starts with a field of the items is about that field, even if a
 * variable has its name, and even for an item that lacks it.
 */
export function testedFields(
  scope: Scope,
  { variable, condition }: Pick<NodeOf<'query'>, 'variable' | 'condition'>,
  items: Value[],
): string[] {
  if (variable !== undefined) return [];
  const isField = (name: string): boolean => items.some((item) => hasField(item, name));
  let aboutItem = false;
  walk(condition, (node) => {
    aboutItem ||=
      node.kind === 'name' && (isField(node.name) || (/^[a-z]/.test(node.name) && scope.find(node.name) === undefined));
  });
  // A condition of variables alone would hold for every item, just when the SDK has left the field out of all.
  const starts = subjects(condition).filter(({ name }) => (aboutItem ? isField(name) : scope.find(name) !== undefined));
  const fields = new Set(starts.map(({ name }) => name));
  walk(condition, (node) => {
    if (node.kind !== 'name' || !fields.has(node.name) || starts.includes(node) || scope.find(node.name) === undefined)
      return;
    throw specError(
      `${node.name} is both a variable and a field; name the item, as in: x IN list WHERE x.${node.name} …`,
    ).at(node.span);
  });
  return [...fields];
}

export function* declareFields(scope: Scope, item: Value, fields: string[]): Task<void> {
  for (const name of fields)
    scope.declare(name, hasField(item, name) ? yield* memberOf(scope.run, item, name) : null, scope.subjectOrigin);
}

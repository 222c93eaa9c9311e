import { children, type Expression, type Node, type NodeOf, sourceOf, walk } from '../../spec/index.js';
import { calleeName, type Code } from './code.js';
import { fixedOutcome, isMadeList, operandsOf, sizes } from './truisms.js';
import type { Fault } from './unknown-names.js';
import type { Variable } from './variables.js';

function holds(code: Node | Node[], test: (node: Node) => boolean): boolean {
  let found = false;
  walk(code, (node) => !(found ||= test(node)));
  return found;
}

const isEmptyCollection = (node: Expression): boolean =>
  (node.kind === 'list' && node.items.length === 0) || (node.kind === 'map' && node.entries.length === 0);

const isInside = (code: Code, node: Node, kind: Node['kind']): boolean =>
  code.ancestors(node).some((each) => each.kind === kind);

/** The variable that a condition reads, if it reads nothing else. */
function onlyRead(code: Code, condition: Expression): [NodeOf<'name'>, Variable] | undefined {
  let only: [NodeOf<'name'>, Variable] | undefined;
  const more = holds(condition, (node) => {
    if (node.kind === 'call') return !sizes.test(calleeName(node));
    const variable = node.kind === 'name' && code.variables.reads.get(node);
    if (!variable) return false;
    only ??= [node, variable];
    return only[1] !== variable;
  });
  return more ? undefined : only;
}

/**
 * Whether a variable starts as a counter, flag or list does, ahead of a listener or handler, and no code that can run
 * changes it. With no function between it and the check, it is just the test's own data.
 */
function isUntouched(code: Code, check: Node, { origins, reads }: Variable): boolean {
  const [first, ...later] = origins;
  if (first?.kind !== 'value') return false;
  const neverRuns = (node: Node): boolean =>
    code.ancestors(node).some((each) => each.kind === 'lambda' && code.variables.holders.get(each)?.reads.length === 0);
  const blank = first.of.kind === 'literal' ? !first.of.value : isEmptyCollection(first.of);
  if (!blank || !later.every((origin) => origin.kind === 'value' && neverRuns(origin.of))) return false;
  const onlyLooks = (read: Node): boolean => {
    const check = code.ancestors(read).find((each) => each.kind === 'assert');
    return check !== undefined && onlyRead(code, check.condition) !== undefined;
  };
  if (first.of.kind !== 'literal' && !reads.every((read) => onlyLooks(read) || neverRuns(read))) return false;
  const { nodes } = code.variables;
  return nodes.slice(nodes.indexOf(first.of), nodes.indexOf(check)).some(({ kind }) => kind === 'lambda');
}

/** The statements that come before this one in its block, nearest first. */
function before(code: Code, statement: Node): Node[] {
  const { parents, nodes } = code.variables;
  const parent = parents.get(statement);
  const blocks: Node[][] = !parent
    ? [nodes.filter((node) => !parents.has(node))]
    : parent.kind === 'if'
      ? [parent.then, parent.otherwise]
      : 'body' in parent && parent.kind !== 'try' && parent.kind !== 'finally'
        ? [children(parent)]
        : [];
  const block = blocks.find((each) => each.includes(statement)) ?? [];
  return block.slice(0, block.indexOf(statement)).reverse();
}

/** The variable that a statement sets to a constant, or empties. */
function resetBy(code: Code, node: Node): Variable | undefined {
  if (node.kind === 'assign')
    return node.value.kind === 'literal' || isEmptyCollection(node.value)
      ? code.variables.holders.get(node.value)
      : undefined;
  const callee = node.kind === 'expression' && node.expression.kind === 'call' ? node.expression.callee : undefined;
  const clears = callee?.kind === 'member' && callee.name === 'clear' && callee.object.kind === 'name';
  return clears ? code.variables.reads.get(callee.object as NodeOf<'name'>) : undefined;
}

/** Whether the test wipes what a listener recorded, and then checks it with no step between. */
function isJustReset(code: Code, check: Node, variable: Variable): boolean {
  const values = variable.origins.flatMap((origin) => (origin.kind === 'value' ? origin.of : []));
  const cleared = ({ span }: Node): boolean => span.block.text.startsWith('.clear', span.end);
  if ((values.length < 2 && !variable.reads.some(cleared)) || isInside(code, check, 'lambda')) return false;
  for (const statement of before(code, check)) {
    const reset = resetBy(code, statement);
    if (reset === variable) {
      const declares = statement.kind === 'assign' && statement.value === values[0];
      return !declares && [...values, ...variable.reads].some((node) => isInside(code, node, 'lambda'));
    }
    const acts = (node: Node): boolean => ['call', 'await', 'wait', 'fails'].includes(node.kind);
    if (!reset && (statement.kind !== 'assert' || holds(statement, acts))) break;
  }
  return false;
}

/** A check of a counter, flag or list in which the SDK can have left nothing. */
function* blankRecords(code: Code): Iterable<Fault> {
  for (const check of code.all('assert')) {
    for (const condition of operandsOf(check.condition, 'and')) {
      const [at, variable] = onlyRead(code, condition) ?? [];
      if (!at || !variable) continue;
      if (isUntouched(code, check, variable) && !isInside(code, check, 'hook'))
        yield { at, message: `nothing ever changes ${at.name}, so this check shows nothing` };
      else if (isJustReset(code, check, variable))
        yield { at, message: `the test has just set ${at.name} itself; reset it before the step that it records` };
    }
  }
}

/** An IF whose checks are all on the side that no SDK takes. */
function* deadBranches(code: Code): Iterable<Fault> {
  const checks = (node: Node): boolean =>
    node.kind === 'assert' || node.kind === 'fails' || (node.kind === 'call' && calleeName(node) === 'FAIL');
  for (const { condition: at, then, otherwise } of code.all('if')) {
    const outcome = fixedOutcome(code, at);
    if (outcome !== undefined && holds(outcome ? otherwise : then, checks) && !holds(outcome ? then : otherwise, checks))
      yield { at, message: `this is always ${outcome}, so the check that depends on it never runs` };
  }
}

/** A constant's kind and value, such that two of one kind are equal only if their values are. */
function constantOf(code: Code, node: Expression): [kind: string, value: string] | undefined {
  if (node.kind === 'literal') return [typeof node.value, String(node.value).toLowerCase()];
  const root = node.kind === 'member' ? node.object : node;
  if (root.kind !== 'name' || !/^[A-Z]/.test(root.name) || code.variables.reads.get(root)) return undefined;
  return 'name' in node ? ['member', node.name.toLowerCase().replaceAll('_', '')] : undefined;
}

/** `x != a OR x != b` is always true, and `x == a AND x == b` never. */
function* wrongConnectives(code: Code): Iterable<Fault> {
  for (const at of code.all('logical')) {
    const either = at.operator === 'or';
    const seen = new Map<string, string>();
    for (const operand of operandsOf(at, at.operator)) {
      const test = !either ? operand : operand.kind === 'not' ? operand.operand : undefined;
      if (test?.kind !== 'compare' || test.operator !== '==') continue;
      const [kind, value] = constantOf(code, test.right) ?? [];
      if (value === undefined || holds(test.left, (node) => node.kind === 'call')) continue;
      const key = `${kind} ${sourceOf(test.left)}`;
      if ((seen.get(key) ?? value) !== value)
        yield { at, message: `this is always ${either}; is ${either ? 'AND' : 'OR'} meant?` };
      seen.set(key, value);
    }
  }
}

/** A filter that finds nothing still gives a list. */
function* listsForItems(code: Code): Iterable<Fault> {
  for (const { condition } of code.all('assert')) {
    const at = condition.kind === 'not' ? condition.operand : undefined;
    if (at?.kind !== 'compare' || at.operator !== '==' || code.literal(at.right) !== null) continue;
    const readAgain = at.left.kind === 'name' && (code.variables.reads.get(at.left)?.reads.length ?? 0) > 1;
    if (!readAgain && isMadeList(code, at.left))
      yield { at, message: 'a list is not null even when it is empty; check its length' };
  }
}

/** An expression's text, with a second name for a growing list replaced by the first. */
function unaliased(code: Code, node: Expression): string {
  const root = node.kind === 'member' ? node.object : node.kind === 'call' ? node.args[0]?.value : node;
  const [origin, other] = (root?.kind === 'name' && code.variables.reads.get(root)?.origins) || [];
  if (!root || origin?.kind !== 'value' || other) return sourceOf(node);
  const { of } = origin;
  const ofMock = of.kind === 'member' && /^(?:events|captured_requests|connect_attempts)$/.test(of.name);
  const grows = ofMock ? code.resolve(of.object).kind === 'call' : of.kind === 'name' && isEmptyCollection(code.resolve(of));
  return grows ? sourceOf(node).replace(sourceOf(root), () => sourceOf(of)) : sourceOf(node);
}

/** `before = frames` is no copy, so it grows with `frames`. */
function* aliasComparisons(code: Code): Iterable<Fault> {
  for (const at of code.all('compare')) {
    const alike = at.left.kind === at.right.kind && ['==', '<=', '>='].includes(at.operator);
    if (alike && sourceOf(at.left) !== sourceOf(at.right) && unaliased(code, at.left) === unaliased(code, at.right))
      yield { at, message: 'both sides read the same list, as assigning one makes no copy; keep its length instead' };
  }
}

/** Checks whose outcome the test's own text decides. */
export function* foregoneChecks(code: Code): Iterable<Fault> {
  for (const rule of [blankRecords, deadBranches, wrongConnectives, listsForItems, aliasComparisons]) yield* rule(code);
}

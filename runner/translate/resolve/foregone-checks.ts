import { apiType, type Expression, type Node, type NodeOf, sourceOf, walk } from '../../spec/index.js';
import { calleeName, type Code } from './code.js';
import { before, holds, isEmptyCollection, isInside, isStep, onlyLooks } from './steps.js';
import { fixedOutcome, isMadeList, operandsOf, sizes } from './truisms.js';
import type { Fault } from './unknown-names.js';
import type { Variable } from './variables.js';

const mockLists = /^(?:events|captured_requests|connect_attempts)$/;

/** Whether this use of a collection neither changes it nor hands it on. */
function leavesAlone(code: Code, read: Node): boolean {
  const [parent, outer] = code.ancestors(read);
  if (parent?.kind === 'argument') return outer?.kind === 'call' && sizes.test(calleeName(outer));
  if (parent?.kind !== 'member') return parent?.kind === 'compare' || parent?.kind === 'is';
  return outer?.kind === 'call' && outer.callee === parent ? onlyLooks(outer) : parent.name === 'length';
}

/** The variable that a condition reads, if it reads nothing else. */
function onlyRead(code: Code, condition: Expression): [NodeOf<'name'>, Variable] | undefined {
  let only: [NodeOf<'name'>, Variable] | undefined;
  const more = holds(condition, (node) => {
    if (node.kind === 'call') return !onlyLooks(node);
    const variable = node.kind === 'name' && code.variables.reads.get(node);
    if (!variable || variable.origins.every(({ kind }) => kind === 'parameter')) return false;
    only ??= [node, variable];
    return only[1] !== variable;
  });
  return more ? undefined : only;
}

/** As `onlyRead`, through a variable that is computed from one other. */
function onlySource(code: Code, condition: Expression): ReturnType<typeof onlyRead> {
  const read = onlyRead(code, condition);
  return (read && onlyRead(code, code.resolve(read[0]))) ?? read;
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
  if (first.of.kind !== 'literal' && !reads.every((read) => leavesAlone(code, read) || neverRuns(read))) return false;
  const { nodes } = code.variables;
  return nodes.slice(nodes.indexOf(first.of), nodes.indexOf(check)).some(({ kind }) => kind === 'lambda');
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
    if (!reset && (statement.kind !== 'assert' || holds(statement, isStep))) break;
  }
  return false;
}

/** A check of a counter, flag or list in which the SDK can have left nothing. */
function* blankRecords(code: Code): Iterable<Fault> {
  for (const check of code.all('assert')) {
    for (const condition of operandsOf(check.condition, 'and')) {
      const [at, variable] = onlyRead(code, condition) ?? [];
      if (!at || !variable) continue;
      const [{ name }, source] = onlySource(code, condition) ?? [at, variable];
      if (isUntouched(code, check, source) && !isInside(code, check, 'hook'))
        yield { at, message: `nothing ever changes ${name}, so this check shows nothing` };
      else if (isJustReset(code, check, variable))
        yield { at, message: `the test has just set ${at.name} itself; reset it before the step that it records` };
    }
  }
}

/** The text of what a statement wipes, as `mock.events.clear()` and `mock.reset()` do. */
function wipedBy(code: Code, statement: Node): string | undefined {
  const callee = statement.kind === 'expression' && statement.expression.kind === 'call' && statement.expression.callee;
  if (!callee || callee.kind !== 'member') return undefined;
  const list = callee.name === 'clear' && code.resolve(callee.object);
  const mock = callee.name === 'reset' ? callee.object : list && list.kind === 'member' && list.object;
  return mock && /^Mock/.test(code.types.typeOf(mock)?.name ?? '') ? sourceOf(list || mock) : undefined;
}

/** Whether a condition reads lists of a mock that have been wiped, and no other variable. */
function readsOnlyWiped(code: Code, condition: Expression, wiped: string[]): boolean {
  let [found, more] = [false, false];
  walk(condition, (node) => {
    const list = node.kind === 'name' || node.kind === 'member' ? code.resolve(node) : node;
    const isWiped =
      list.kind === 'member' &&
      mockLists.test(list.name) &&
      [list, list.object].some((each) => wiped.includes(sourceOf(each)));
    const variable = node.kind === 'name' && code.variables.reads.get(node);
    found ||= isWiped;
    more ||= !isWiped && !!variable && variable.origins.some(({ kind }) => kind !== 'parameter');
    return !isWiped;
  });
  return found && !more;
}

/** A check of a mock's list that the test has emptied, with no step since. */
function* wipedMocks(code: Code): Iterable<Fault> {
  if (code.calls('clear', 'reset').length === 0) return;
  for (const check of code.all('assert')) {
    const earlier = before(code, check);
    const step = earlier.findIndex((each) => !wipedBy(code, each) && (each.kind !== 'assert' || holds(each, isStep)));
    const wiped = earlier.slice(0, step < 0 ? undefined : step).flatMap((each) => wipedBy(code, each) ?? []);
    if (wiped.length === 0 || holds(check, isStep)) continue;
    for (const at of operandsOf(check.condition, 'and'))
      if (readsOnlyWiped(code, at, wiped))
        yield { at, message: 'the test has just emptied this list itself; do that before the step that it records' };
  }
}

/** An IF whose checks are all on the side that no SDK takes. */
function* deadBranches(code: Code): Iterable<Fault> {
  const checks = (node: Node): boolean =>
    node.kind === 'assert' || node.kind === 'fails' || (node.kind === 'call' && calleeName(node) === 'FAIL');
  for (const { condition: at, then, otherwise } of code.all('if')) {
    const outcome = fixedOutcome(code, at);
    if (
      outcome !== undefined &&
      holds(outcome ? otherwise : then, checks) &&
      !holds(outcome ? then : otherwise, checks)
    )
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

/** `x >= low OR x < high` leaves no number out. */
function* openRanges(code: Code): Iterable<Fault> {
  for (const at of code.all('logical')) {
    const { operator, left, right } = at;
    if (operator !== 'or' || left.kind !== 'compare' || right.kind !== 'compare') continue;
    const [low, high] = ['>', '<'].map((sign) =>
      code.literal([left, right].find((side) => side.operator.startsWith(sign))?.right),
    );
    if (
      typeof low === 'number' &&
      typeof high === 'number' &&
      low < high &&
      sourceOf(left.left) === sourceOf(right.left)
    )
      yield { at, message: 'this is always true; is AND meant?' };
  }
}

/** A value against a reading of it that was taken with no step since. */
function* lateReadings(code: Code): Iterable<Fault> {
  for (const { node: at, subject, value } of code.equalities()) {
    const check = code.variables.parents.get(at);
    const reading = code.resolve(value);
    if (check?.kind !== 'assert' || reading === value || sourceOf(reading) !== sourceOf(subject)) continue;
    if (!['member', 'index', 'call'].includes(reading.kind)) continue;
    // That a property gives the same object twice is worth a check.
    if (holds(subject, isStep) || apiType(code.types.typeOf(subject)?.name ?? '')) continue;
    const last = before(code, check).find((each) => each.kind !== 'assert' || holds(each, isStep));
    if (last?.kind === 'assign' && last.value === reading)
      yield { at, message: `${sourceOf(value)} has just been read from there; read it before the step under test` };
  }
}

/** A loop of checks that all read one fixed item of its list, in place of the round's own. */
function* ignoredItems(code: Code): Iterable<Fault> {
  for (const { target: at, source, body } of code.all('for')) {
    if (at.kind !== 'name' || !body.every(({ kind }) => kind === 'assert')) continue;
    const varies = (node: Node): boolean => isStep(node) || (node.kind === 'name' && node.name === at.name);
    const fixed = (node: Node): boolean =>
      node.kind === 'index' && node.index.kind === 'literal' && sourceOf(node.object) === sourceOf(source);
    if (holds(body, fixed) && !holds(body, varies)) yield { at, message: `no check of this loop reads ${at.name}` };
  }
}

/** A filter that finds nothing still gives a list, and a function is not its result. */
function* neverNull(code: Code): Iterable<Fault> {
  for (const { condition } of code.all('assert')) {
    const at = condition.kind === 'not' ? condition.operand : undefined;
    if (at?.kind !== 'compare' || at.operator !== '==' || code.literal(at.right) !== null) continue;
    if (code.resolve(at.left).kind === 'lambda') yield { at, message: 'this is a function; is a call meant?' };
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
  const ofMock = of.kind === 'member' && mockLists.test(of.name);
  const grows = ofMock
    ? code.resolve(of.object).kind === 'call'
    : of.kind === 'name' && isEmptyCollection(code.resolve(of));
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
  for (const rule of [
    blankRecords,
    wipedMocks,
    deadBranches,
    wrongConnectives,
    openRanges,
    lateReadings,
    ignoredItems,
    neverNull,
    aliasComparisons,
  ])
    yield* rule(code);
}

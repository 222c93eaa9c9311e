import {
  apiType,
  enums,
  type Expression,
  type Node,
  type NodeOf,
  sourceOf,
  type TypeRef,
  walk,
} from '../../spec/index.js';
import { bareMember } from '../evaluate/names.js';
import { calleeName, type Code } from './code.js';
import { harnessTypes } from './harness-types.js';
import type { Fault } from './unknown-names.js';
import { alternatives } from './type-refs.js';
import { changesInPlace } from '../evaluate/changes.js';

/** Whether an expression is written so that it is never true, false or absent. */
function isPlainValue(code: Code, node: Expression): boolean {
  if (node.kind === 'literal') return node.value !== null && typeof node.value !== 'boolean';
  const root = node.kind === 'member' ? node.object : node;
  if (root.kind !== 'name') return ['template', 'list', 'set', 'map', 'duration'].includes(node.kind);
  if (code.variables.reads.get(root)) return false;
  return root === node ? /^[A-Z]/.test(root.name) && bareMember(root.name) !== undefined : enums.has(root.name);
}

/** An OR that would ignore a side, on some SDKs or on all. */
function* idleAlternatives(code: Code): Iterable<Fault> {
  for (const at of code.all('logical')) {
    if (at.operator !== 'or') continue;
    const holder = code.ancestors(at).find(({ kind }) => kind !== 'logical' && kind !== 'not');
    const tests = ['compare', 'is', 'not'].includes(at.left.kind) || holder?.kind === 'assert' || holder?.kind === 'if';
    if (isPlainValue(code, code.resolve(at.left)))
      yield { at, message: 'OR gives its first value, so the other is ignored; write x IN [a, b], or a | b for flags' };
    else if (tests && isPlainValue(code, at.right))
      yield { at: at.right, message: `this gives ${sourceOf(at.right)}, and a condition has to be true or false` };
    else if (tests && at.right.kind === 'literal' && at.right.value === true)
      yield { at, message: 'this holds whatever the SDK does' };
  }
}

function* selfComparisons(code: Code): Iterable<Fault> {
  for (const at of code.all('compare')) {
    const text = sourceOf(at.left);
    const written = at.left.span.start !== at.right.span.start && /^[a-z][\w.[\]"]*$/i.test(text);
    // In a query, one side may be the item's field.
    const reflexive =
      !['same', '<', '>'].includes(at.operator) && !code.ancestors(at).some(({ kind }) => kind === 'query');
    if (reflexive && at.left.kind !== 'literal' && written && text === sourceOf(at.right))
      yield { at, message: 'this compares a value with itself' };
  }
}

/** One that is asserted as it stands can be left to fail. Any other may hide that it is never true. */
const unassertedEqualities = (code: Code): ReturnType<Code['equalities']> =>
  code.equalities().filter(({ node }) => !code.isAsserted(node));

/** A URL's parameter or a request's header is text, so it differs from every number and boolean. */
function* textComparisons(code: Code): Iterable<Fault> {
  for (const { node: at, subject, value } of unassertedEqualities(code)) {
    const owner = code.access(code.resolve(subject))?.owner;
    const map = owner && code.access(code.resolve(owner));
    if (!map || code.access(code.resolve(subject))?.name.match(/^(?:length|size|is_?(?:not_?)?empty)$/i)) continue;
    const ofRequest = map.name === 'headers' && code.types.typeOf(map.owner)?.name === 'PendingRequest';
    const ofUrl = /^query_?param/i.test(map.name) && harnessTypes.has(code.types.typeOf(map.owner)?.name ?? 'URL');
    if ((ofRequest || ofUrl) && ['number', 'boolean'].includes(typeof code.literal(value)))
      yield { at, message: `${sourceOf(subject)} is text, so it never equals ${sourceOf(value)}` };
  }
}

/** A loop that checks its first item, and then always ends. */
function* singleRounds(code: Code): Iterable<Fault> {
  for (const loop of code.all('for')) {
    const at = loop.body.find(({ kind }) => kind === 'break' || kind === 'return');
    const has = (kind: 'assert' | 'continue'): boolean =>
      code.all(kind).some((node) => code.ancestors(node).includes(loop));
    if (at && has('assert') && !has('continue'))
      yield { at, message: 'this leaves every item but the first unchecked' };
  }
}

/** What a value that is written out is, by the name of its type. */
function writtenKind(code: Code, node: Expression): string | undefined {
  if (node.kind === 'list') return 'list';
  const value = code.literal(node);
  return value === null || value === undefined ? undefined : typeof value;
}

/** The kinds of written value that a value of this type may equal, if that is certain. */
function kindsFor({ name }: TypeRef): string[] | undefined {
  if (['Number', 'Time', 'Duration'].includes(name)) return ['number'];
  if (enums.has(name)) return /(?:State|Event)$/.test(name) ? ['string'] : ['string', 'number'];
  if (name === 'String' || name === 'URL' || apiType(name)?.lineage.includes('ErrorInfo')) return ['string'];
  if (name === 'Bool') return ['boolean'];
  if (name === 'List') return ['list'];
  return harnessTypes.has(name) || apiType(name) ? [] : undefined;
}

function isDeclared(code: Code, node: Expression): boolean {
  const source = code.resolve(node);
  const value = source.kind === 'await' ? source.operand : source;
  return value.kind === 'member' || (value.kind === 'call' && code.types.signaturesOf(value).length > 0);
}

/** A value of a declared type, and a written one of a kind that it never equals. */
function* unlikeComparisons(code: Code): Iterable<Fault> {
  for (const { node: at, subject, value } of unassertedEqualities(code)) {
    const kind = writtenKind(code, value);
    const types = kind === undefined ? [] : alternatives(code.types.typeOf(subject));
    // The type of the test's own variable is only a guess.
    const declared = isDeclared(code, subject) || types.every(({ name }) => apiType(name) ?? harnessTypes.has(name));
    if (types.length > 0 && declared && types.every((type) => kindsFor(type)?.includes(kind ?? '') === false))
      yield {
        at,
        message: `${sourceOf(subject)} and ${sourceOf(value)} are of different kinds, so they differ on any SDK`,
      };
  }
}

/** A URL's path ends where its query starts. */
function* queriesInPaths(code: Code): Iterable<Fault> {
  for (const at of code.all('compare')) {
    const ofUrl =
      at.left.kind === 'member' &&
      at.left.name === 'path' &&
      harnessTypes.has(code.types.typeOf(at.left.object)?.name ?? '');
    if (ofUrl && !code.isAsserted(at) && at.operator === 'contains' && /^[?&]?\w+=/.test(code.text(at.right) ?? ''))
      yield { at, message: "a URL's path does not hold its query; look in query_params" };
  }
}

/** An HTTP method is in capitals. */
function* methodComparisons(code: Code): Iterable<Fault> {
  for (const { node: at, subject, value } of unassertedEqualities(code)) {
    const text = code.text(value) ?? '';
    const ofRequest =
      subject.kind === 'member' &&
      subject.name === 'method' &&
      code.types.typeOf(subject.object)?.name === 'PendingRequest';
    if (ofRequest && !at.ignoreCase && /^(?:get|post|put|patch|delete)$/i.test(text) && text !== text.toUpperCase())
      yield { at, message: `a request's method is in capitals, so it never equals "${text}"` };
  }
}

const predicates =
  /^(?:contains\w*|includes|has|has_?key|every|all|any|some|none|exists|(?:starts|ends)_?with|is_?(?:not_?)?empty|hasNext|isLast)$/i;

function isTest(node: Expression): boolean {
  if (node.kind === 'query') return node.operator === 'all' || node.operator === 'any';
  if (node.kind === 'logical') return isTest(node.right);
  if (node.kind === 'call') {
    const { callee } = node;
    return (
      callee.kind === 'member' && predicates.test(callee.name) && !/^(?:Promise|Future)$/.test(sourceOf(callee.object))
    );
  }
  return node.kind === 'compare' || node.kind === 'is' || node.kind === 'not';
}

function givesOnlyTest(code: Code, node: Expression): boolean {
  const body = node.kind === 'lambda' ? node.body : [];
  const only = body.at(-1);
  const setsLocal = (statement: Node): boolean =>
    statement.kind === 'assign' &&
    ['member', 'index'].includes(statement.value.kind) &&
    !!code.variables.holders.get(statement.value)?.reads.every((read) => code.ancestors(read).includes(node));
  if (only?.kind !== 'return' || !only.value || !body.slice(0, -1).every(setsLocal)) return false;
  let acts = false;
  walk(body, (part) => {
    acts ||= part.kind === 'await' || (part.kind === 'call' && changesInPlace.test(calleeName(part)));
  });
  return !acts && isTest(only.value);
}

/** The functions among a call's arguments whose results go nowhere. */
function listenersOf(call: NodeOf<'call'>): Expression[] {
  const listens = /^(?:on|once|subscribe|whenState|listen|forEach|for_each)$/.test(calleeName(call));
  return call.args.filter(({ name = '' }) => listens || /^on[A-Z]/.test(name)).map(({ value }) => value);
}

/** A condition whose answer nothing reads. */
function* droppedAnswers(code: Code): Iterable<Fault> {
  const message = 'nothing reads whether this holds; is ASSERT missing?';
  for (const { expression } of code.all('expression')) {
    const at = expression.kind === 'await' ? expression.operand : expression;
    const origins = (at.kind === 'name' && code.variables.reads.get(at)?.origins) || [];
    const isFlag = origins.every((each) => each.kind === 'value' && typeof code.literal(each.of) === 'boolean');
    if (origins.length > 0 && isFlag) yield { at, message: 'this is no future; to wait for it, write AWAIT UNTIL' };
    if (at.kind !== 'call') continue;
    const ofLibrary = at.callee.kind === 'name' && !code.variables.reads.get(at.callee);
    const maps =
      /^(?:map|filter|where)$/.test(calleeName(at)) && at.args.some(({ value }) => givesOnlyTest(code, value));
    if (
      maps ||
      isTest(at) ||
      (ofLibrary && predicates.test(calleeName(at))) ||
      givesOnlyTest(code, code.resolve(at.callee))
    )
      yield { at, message };
  }
  for (const { value: at } of code.all('assign'))
    if (isTest(at) && code.variables.holders.get(at)?.reads.length === 0) yield { at, message };
  for (const at of code.all('call').flatMap(listenersOf))
    if (givesOnlyTest(code, code.resolve(at))) yield { at, message };
}

/** A branch of EITHER that cannot fail excuses all the others. */
function* idleBranches(code: Code): Iterable<Fault> {
  for (const branch of code.all('either').flatMap(({ branches }) => branches)) {
    let mayFail = false;
    walk(branch, (node) => {
      const calls = node.kind === 'call' && calleeName(node) !== 'LOG';
      mayFail ||= calls || ['assert', 'wait', 'fails', 'await', 'throw', 'http'].includes(node.kind);
    });
    if (!mayFail && branch[0])
      yield { at: branch[0], message: 'this branch has no check, so EITHER would always hold' };
  }
}

/** A pattern is kept as its text alone. */
function* lostFlags(code: Code): Iterable<Fault> {
  for (const at of code.all('regex')) {
    const parent = code.variables.parents.get(at);
    if (at.flags !== '' && !(parent?.kind === 'compare' && parent.right === at))
      yield { at, message: 'a pattern with flags has to stand right after MATCHES' };
  }
}

/** What looks like a check, and would let any SDK through. */
export function* idleChecks(code: Code): Iterable<Fault> {
  for (const rule of [
    selfComparisons,
    textComparisons,
    unlikeComparisons,
    queriesInPaths,
    methodComparisons,
    singleRounds,
    idleAlternatives,
    droppedAnswers,
    idleBranches,
    lostFlags,
  ])
    yield* rule(code);
}

import { apiType, enums, type Expression, memberName, type Node, sourceOf } from '../../spec/index.js';
import { bareMember } from '../evaluate/names.js';
import type { Program } from '../program.js';
import { specError } from '../stop.js';
import { casesTable } from '../test-cases.js';
import { Code } from './code.js';
import { harnessTypes } from './harness-types.js';
import { alternatives, memberOf } from './type-refs.js';
import { type Fault, unknownMember, unknownNames, wrongArguments } from './unknown-names.js';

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

function* unknownOptions(code: Code): Iterable<Fault> {
  for (const at of code.constructions('ClientOptions').flatMap(({ args }) => args)) {
    // A mock that is given as an option is installed instead.
    if (at.name === undefined || /^(?:http|webSocket)Client$/.test(at.name)) continue;
    if (!apiType('ClientOptions')?.members.has(memberName(at.name)))
      yield { at, message: `ClientOptions has no member named ${at.name}` };
  }
}

function* selfComparisons(code: Code): Iterable<Fault> {
  for (const at of code.all('compare')) {
    const text = sourceOf(at.left);
    const written = at.left.span.start !== at.right.span.start && /^[a-z]\w*(?:\.\w+)+$/.test(text);
    if (at.operator === '==' && written && text === sourceOf(at.right))
      yield { at, message: 'this compares a value with itself' };
  }
}

/** A variable that hides a word by which checks are written. */
function* hiddenWords({ body }: Program): Iterable<Fault> {
  for (const at of body) {
    const name = at.kind === 'define' ? at.name : at.kind === 'assign' && at.target.kind === 'name' && at.target.name;
    if (name && (name === 'FAIL' || enums.has(name) || apiType(name) || (/^[A-Z]/.test(name) && bareMember(name))))
      yield { at, message: `${name} has a meaning of its own, and cannot be redefined` };
  }
}

export function* faultsOf(program: Program, code: Code): Iterable<Fault> {
  yield* unknownNames(code, casesTable(program.tables) !== undefined);
  for (const at of code.all('member')) {
    const owners = alternatives(code.types.typeOf(at.object));
    const ofMock =
      owners.length > 0 && owners.every((owner) => harnessTypes.has(owner.name) && !memberOf(owner, at.name));
    if (ofMock && at.name !== 'then') yield { at, message: `${owners[0]?.name} has no member named ${at.name}` };
    const fault = unknownMember(code, at);
    if (fault) yield fault;
  }
  for (const at of code.all('placeholder'))
    yield { at, message: `${at.text} stands for something that the spec leaves out` };
  yield* wrongArguments(code);
  yield* unknownOptions(code);
  yield* selfComparisons(code);
  yield* idleAlternatives(code);
  yield* hiddenWords(program);
}

/** Refuses a test for any fault that it has whichever way it runs, so that the verdict does not depend on the SDK. */
export function requireResolved(program: Program): void {
  for (const { at, message } of faultsOf(program, new Code(program))) {
    const within = ({ span }: Node): boolean => span.block === at.span.block && span.start <= at.span.start;
    const stop = specError(message.replace(/\.$/, '')).at(at.span);
    throw Object.assign(stop, { statement: program.body.findLast(within) });
  }
}

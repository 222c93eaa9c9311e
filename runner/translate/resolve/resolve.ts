import { apiType, enums, type Expression, memberName, type Node } from '../../spec/index.js';
import { bareMember } from '../evaluate/names.js';
import type { Program } from '../program.js';
import { specError } from '../stop.js';
import { casesTable } from '../test-cases.js';
import { Code } from './code.js';
import { harnessTypes } from './harness-types.js';
import { alternatives, memberOf } from './type-refs.js';
import { type Fault, unknownMember, unknownNames, wrongArguments } from './unknown-names.js';
import { undeclaredMembers } from './undeclared-members.js';
import { misspeltField } from '../slips.js';
import { foregoneChecks } from './foregone-checks.js';
import { idleChecks } from './idle-checks.js';
import { nonConditions } from './non-conditions.js';
import { strayWrites } from './stray-writes.js';

function* unknownOptions(code: Code): Iterable<Fault> {
  for (const at of code.constructions('ClientOptions').flatMap(({ args }) => args)) {
    // A mock that is given as an option is installed instead.
    if (at.name === undefined || /^(?:http|webSocket)Client$/.test(at.name)) continue;
    if (!apiType('ClientOptions')?.members.has(memberName(at.name)))
      yield { at, message: `ClientOptions has no member named ${at.name}` };
  }
}

function* misspeltFields(code: Code): Iterable<Fault> {
  for (const call of code.all('call')) {
    const type = apiType(code.types.constructed(call)?.name ?? '');
    const given = call.args.map(({ name }) => name);
    for (const at of type?.data ? call.args : []) {
      const message = misspeltField(type?.name, at.name ?? '', given);
      if (message) yield { at, message };
    }
  }
}

/** A name that is taken from a function's result and used, though the function gives no such field. */
function* missingFields(code: Code): Iterable<Fault> {
  for (const [at, variable] of code.variables.reads) {
    for (const origin of variable?.origins.length === 1 ? variable.origins : []) {
      if (origin.kind !== 'field') continue;
      const results = code.types.returned(origin.of);
      const lacks = (result: Expression): boolean =>
        result.kind === 'map' &&
        code.fields(result).size === result.entries.length &&
        !code.fields(result).has(origin.name);
      if (results.length > 0 && results.every(lacks)) yield { at, message: `the function gives no ${origin.name}` };
    }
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
  yield* undeclaredMembers(code);
  yield* wrongArguments(code);
  yield* unknownOptions(code);
  yield* misspeltFields(code);
  yield* missingFields(code);
  yield* idleChecks(code);
  yield* hiddenWords(program);
  yield* foregoneChecks(code);
  yield* nonConditions(code);
  yield* strayWrites(program, code);
}

/** Refuses a test for any fault that it has whichever way it runs, so that the verdict does not depend on the SDK. */
export function requireResolved(program: Program): Code {
  const code = new Code(program);
  for (const { at, message } of faultsOf(program, code)) {
    const within = ({ span }: Node): boolean => span.block === at.span.block && span.start <= at.span.start;
    const stop = specError(message.replace(/\.$/, '')).at(at.span);
    throw Object.assign(stop, { statement: program.body.findLast(within) });
  }
  return code;
}

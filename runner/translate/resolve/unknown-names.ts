import {
  apiType,
  apiTypeNames,
  enumMember,
  enums,
  hintForMember,
  type Node,
  type NodeOf,
  sourceOf,
} from '../../spec/index.js';
import { didYouMean } from '../../support/index.js';
import { builtinNames, isBuiltin } from '../builtins/index.js';
import { builtinShapes } from '../builtins/methods.js';
import { bareMember } from '../evaluate/names.js';
import { plainTypes } from '../evaluate/type-tests.js';
import { calleeName, type Code } from './code.js';
import { harnessTypes } from './harness-types.js';
import { alternatives, bind, itemOf, memberOf, membersOf } from './type-refs.js';
import { validTypes } from './valid.js';

/** A fault of a test that shows without running it. */
export interface Fault {
  at: Node;
  message: string;
}

function isGlobal(name: string, hasCases: boolean): boolean {
  if (name === 'test_cases') return hasCases;
  return name === 'PROTOCOL' || isBuiltin(name) || isType(name) || !!bareMember(name);
}

const isType = (name: string): boolean => enums.has(name) || apiType(name) !== undefined;

/** Names that need no variable: the fields of an item or an error, and what an AFTER hook tests for null. */
function isImplied(code: Code, node: NodeOf<'name'>): boolean {
  const around = code.ancestors(node);
  const inside = (part: Node): boolean => part === node || around.includes(part);
  return around.some((outer) => {
    if (outer.kind === 'compare') return outer.operator === 'has' && outer.right === node;
    if (outer.kind === 'fails') return outer.checks.some(inside) && apiType('ErrorInfo')?.members.has(node.name);
    if (outer.kind === 'hook' && outer.when === 'after')
      return code
        .equalities()
        .some(({ subject, value }) => sourceOf(subject) === node.name && code.literal(value) === null);
    if (outer.kind !== 'query' || !inside(outer.condition)) return false;
    const item = itemOf(code.types.typeOf(outer.source));
    return !outer.variable || ((item && membersOf(item))?.has(node.name) ?? true);
  });
}

/** Functions of other languages that differ between them, and what to write in their place. */
const standardFor = (name: string): string | undefined =>
  /^(?:type|type_?of|get_?type|is_?instance)$/i.test(name) ? ' To check a type, write x IS String.' : undefined;

/** The variables, functions and types that nothing defines. */
export function* unknownNames(code: Code, hasCases: boolean): Iterable<Fault> {
  for (const [at, variable] of code.variables.reads) {
    if (variable || isGlobal(at.name, hasCases) || isImplied(code, at)) continue;
    const known = [...code.variables.names, ...builtinNames(), ...apiTypeNames(), ...enums.keys()];
    const candidates = at.name.length > 4 ? known.filter((name) => name !== at.name && name[0] === at.name[0]) : [];
    const parent = code.variables.parents.get(at);
    const standard = parent?.kind === 'call' ? standardFor(at.name) : undefined;
    yield { at, message: `${at.name} is not defined.${standard ?? didYouMean(at.name, candidates)}` };
  }
  for (const at of code.all('is'))
    for (const name of [...at.names, at.itemType ?? []].flat()) {
      if (name === 'valid' && validTypes(code.types, at).length === 0)
        yield { at, message: `Nothing says what makes ${sourceOf(at.subject)} valid. Check its type or its value.` };
      const known = name === 'valid' || Object.hasOwn(plainTypes, name) || isType(name);
      if (known || code.variables.names.has(name)) continue;
      const hint = bareMember(name) ? ` To compare, write == ${name}.` : didYouMean(name, apiTypeNames());
      yield { at, message: `${name} is not a type.${hint}` };
    }
}

/** Members of futures and of plain data, and the runner's own short cuts. */
const universal = new Set(['then', 'names', 'errorInfo']);
const ofPlainData = new Set(
  builtinShapes.flatMap(({ name, get, call }) => (/map/i.test(name) ? Object.keys({ ...get, ...call }) : [])),
);
export function unknownMember(code: Code, at: NodeOf<'member'>): Fault | undefined {
  const owners = alternatives(code.types.typeOf(at.object));
  const [first] = owners;
  if (!first || universal.has(at.name)) return undefined;
  const title = first.name === 'Type' || first.name === 'Enum' ? (first.args[0]?.name ?? '') : first.name;
  const problem = (known: Iterable<string>): Fault => ({
    at,
    message: `${title} has no member ${at.name}.${hintForMember(title, at.name, known)}`,
  });
  if (first.name === 'Enum') {
    const known = at.name === 'fromInt' || enumMember(title, at.name);
    return known ? undefined : problem(Object.keys(enums.get(title) ?? {}));
  }
  const lacking = owners.every((owner) => {
    if (!membersOf(owner) || harnessTypes.has(owner.name) || memberOf(owner, at.name)) return false;
    return !(apiType(owner.name)?.data && ofPlainData.has(at.name));
  });
  if (!lacking) return undefined;
  const guarded = code.all('compare').some(({ operator, right }) => operator === 'has' && sourceOf(right) === at.name);
  return guarded ? undefined : problem(membersOf(first)?.keys() ?? []);
}

/** The calls whose arguments fit no form of the SDK's method. */
export function* wrongArguments(code: Code): Iterable<Fault> {
  for (const at of code.all('call')) {
    const signatures = code.types.signaturesOf(at);
    if (at.callee.kind !== 'member' || harnessTypes.has(code.types.typeOf(at.callee.object)?.name ?? '')) continue;
    if (signatures.length === 0 || signatures.some((signature) => bind(signature, at.args))) continue;
    const forms = signatures.map(
      ({ parameters }) => `${calleeName(at)}(${parameters.map(({ name }) => name).join(', ')})`,
    );
    yield { at, message: `These arguments do not fit ${forms.join(' or ')}.` };
  }
}

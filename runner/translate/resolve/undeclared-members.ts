import {
  isDeclaredMember,
  apiType,
  apiTypeNames,
  enumsWith,
  memberName,
  type Node,
  type TypeRef,
  walk,
} from '../../spec/index.js';
import { isBuiltin } from '../builtins/index.js';
import { calledOnMaps } from '../builtins/library/maps.js';
import { builtinShapes } from '../builtins/methods.js';
import { isSlip } from '../slips.js';
import type { Code } from './code.js';
import { builtinResults, harnessTypes } from './harness-types.js';
import type { Fault } from './unknown-names.js';
import { alternatives, membersOf } from './type-refs.js';

/** The members of the language's own values, of the mocks' objects and events, and the runner's short cuts. */
const ofRunner = new Set([
  ...[...builtinShapes, calledOnMaps].flatMap(({ get, call }) => Object.keys({ ...get, ...call })),
  ...[...harnessTypes.values()].flatMap(({ members }) => [...members.keys()]),
  ...['names', 'errorInfo', 'listen', 'fromInt'],
]);

const isOpenType = ({ name, args }: TypeRef): boolean =>
  ['Json', 'Dict', 'Headers', 'Any', 'HttpPaginatedResponse'].includes(name) || args.some(isOpenType);

/** Whether a node may give data whose keys nothing declares: decoded JSON, a payload, a row, an object of the library. */
function opensData(code: Code, node: Node): boolean {
  if (node.kind === 'http') return true;
  if (node.kind === 'name' && !code.variables.reads.get(node)) {
    const made = builtinResults.get(node.name);
    if (made) return made === 'Wire' || made === 'ProxySession';
    return !apiType(node.name) && (isBuiltin(node.name) || /^[a-z]/.test(node.name));
  }
  if (node.kind !== 'member') return false;
  if (/^(?:query|(?:headers|to(?:Json|Map)|events|dump)$)/.test(node.name)) return true;
  return apiTypeNames().some((type) => {
    const member = apiType(type)?.members.get(node.name);
    return member?.kind === 'method'
      ? member.signatures.some(({ result }) => isOpenType(result))
      : member && isOpenType(member.type);
  });
}

/** The nodes from which a value may reach this one: a variable's values, what is put in it, and a function's callers. */
function feeders(code: Code, node: Node): Node[] {
  const { reads, parents, holders } = code.variables;
  const variable = node.kind === 'name' ? reads.get(node) : undefined;
  const around = (inner: Node): Node =>
    code.ancestors(inner).find(({ kind }) => kind === 'call' || kind === 'assign') ?? inner;
  const given = (variable?.origins ?? []).flatMap((origin) => {
    if (origin.kind === 'unknown') return code.variables.nodes;
    if (origin.kind === 'parameter') return (holders.get(origin.of)?.reads ?? [origin.of]).map(around);
    return 'of' in origin ? origin.of : [];
  });
  const collects = variable?.origins.some(
    (origin) => origin.kind === 'value' && ['list', 'map'].includes(origin.of.kind),
  );
  return [...given, ...(collects ? (variable?.reads ?? []).filter((read) => parents.has(read)).map(around) : [])];
}

/** Whether a node is certain to be one of the SDK's or the mocks' objects, or a list of them. */
function isClosed(code: Code, node: Node): boolean {
  const closed = (type: TypeRef): boolean =>
    !isOpenType(type) &&
    (type.name === 'List'
      ? type.args.every(closed)
      : !!apiType(type.name) || (harnessTypes.has(type.name) && type.name !== 'ProxySession'));
  const typed = node.kind === 'name' || node.kind === 'member' || node.kind === 'call' || node.kind === 'index';
  const type = typed ? code.types.typeOf(node) : undefined;
  return type !== undefined && closed(type);
}

/** Whether any node that may have had a part in the value of `start` meets the test. */
function comesFrom(code: Code, start: Node, test: (node: Node) => boolean): boolean {
  const seen = new Set<Node>();
  const queue = new Set([start]);
  let found = false;
  for (const next of queue) {
    walk(next, (node) => {
      if (found || seen.has(node)) return false;
      seen.add(node);
      if (isClosed(code, node)) return false;
      found = test(node);
      for (const feeder of feeders(code, node)) queue.add(feeder);
      return true;
    });
  }
  return found;
}

/** Every word that the test could have made a key of. */
function ownWords(code: Code): Set<string> {
  return new Set([
    ...code.all('literal').flatMap(({ value }) => (typeof value === 'string' && value.match(/[\p{L}\d_]+/gu)) || []),
    ...code.all('argument').flatMap(({ name }) => name ?? []),
    ...code.all('assign').flatMap(({ target }) => (target.kind === 'member' ? target.name : [])),
  ]);
}

/** Members that nothing has, whatever the type of the value that they are asked of. */
export function* undeclaredMembers(code: Code): Iterable<Fault> {
  let words: Set<string> | undefined;
  for (const at of code.all('member')) {
    const { name } = at;
    if (ofRunner.has(name) || isDeclaredMember(memberName(name))) continue;
    // Where the type has a table of members, that decides.
    if (alternatives(code.types.typeOf(at.object)).some((type) => membersOf(type) || type.name === 'Enum')) continue;
    if (enumsWith(name).length > 0 || (words ??= ownWords(code)).has(name)) continue;
    // The test may ask its own map for a key that it left out, but not for a misspelling of one that it wrote.
    const meant = [...words].some((word) => name.length > 3 && isSlip(name, word));
    if (comesFrom(code, at.object, (node) => (node.kind === 'map' && !meant) || opensData(code, node))) continue;
    yield { at, message: `nothing has a member named ${name}` };
  }
}

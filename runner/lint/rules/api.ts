import { apiType, type ApiType, type Expression, hintForMember, memberName } from '../../spec/index.js';
import { calleeName, type Code, is, readableMethods, unknownMember, wrongArguments } from '../../translate/index.js';
import type { Subject } from '../context/types.js';
import type { Problem, Rule } from '../types.js';

/** The guides' portable names for conversions that each SDK spells in its own way. */
const conversions = new Set(['fromJson', 'toJson', 'toString']);
/** The clauses that have an SDK ignore what it does not know. Their tests invent fields on purpose. */
const forwardCompatibility = ['RSF1', 'RTF1'];

const sentByMocks = ['ProtocolMessage', 'ConnectionDetails'];

/** `mock-contract` reports these. */
export const mockOptions = ['httpClient', 'webSocketClient'];

/** Each place that gives named fields to one of the API's types. */
function* fieldLists(code: Code): Iterable<[ApiType, Map<string, Expression>]> {
  for (const call of code.all('call')) {
    const made = apiType(code.types.constructed(call)?.name ?? '');
    const [signature, ...overloads] = code.types.signaturesOf(call);
    const gatherer = overloads.length === 0 && signature?.parameters.find(({ gathers }) => gathers);
    const isClient = made?.lineage.includes('Client');
    const type = isClient ? apiType('ClientOptions') : gatherer ? apiType(gatherer.type.name) : made;
    if (!type?.data || calleeName(call) === 'ERROR_MESSAGE') continue;
    const fields = code.fields(call);
    for (const name of isClient ? ['options'] : (signature?.parameters.map((each) => each.name) ?? []))
      fields.delete(name);
    // The CONNECTED template also takes the fields of its ConnectionDetails.
    if (/^CONNECTED/.test(calleeName(call)))
      for (const name of apiType('ConnectionDetails')?.members.keys() ?? []) fields.delete(name);
    yield [type, fields];
  }
  for (const map of code.all('map')) {
    const type = apiType(code.types.expectedOf(map)?.name ?? '');
    if (type?.data) yield [type, code.fields(map)];
  }
}

function* unknownFields(code: Code, { test }: Subject, wanted: (type: string) => boolean): Iterable<Problem> {
  if (test.specPoints.some((point) => forwardCompatibility.includes(point))) return;
  for (const [type, fields] of fieldLists(code)) {
    if (!wanted(type.name) || type.name === 'Plugins') continue;
    for (const [name, at] of fields) {
      if (type.members.has(memberName(name))) continue;
      if (mockOptions.includes(name)) continue;
      if (name === 'connectionKey' && type.name === 'ProtocolMessage' && !missesKey(code, fields)) continue;
      const hint = sentByMocks.includes(type.name) ? '' : hintForMember(type.name, name);
      yield { at, message: `${type.name} has no field ${name}.${hint}` };
    }
  }
}

/** Upstream's guide puts `connectionKey` beside the details. That matters only if they lack it and the test needs it. */
function missesKey(code: Code, message: Map<string, Expression>): boolean {
  const details = message.get('connectionDetails');
  if (details && code.fields(details).has('connectionKey')) return false;
  const readsKey = code
    .all('member')
    .some(({ object, name }) => name === 'key' && is(code.types.typeOf(object), 'Connection'));
  return readsKey || code.all('literal').some(({ value }) => value === 'resume');
}

export const apiRules: Rule[] = [
  {
    name: 'unknown-member',
    severity: 'error',
    summary: "A member that the SDK's type or enumeration does not have",
    fix: "Use a member of the features spec's IDL.",
    code: (code) => code.all('member').flatMap((node) => unknownMember(code, node) ?? []),
  },
  {
    name: 'unknown-option',
    local: true,
    severity: 'error',
    summary: 'An option or field that its type does not have',
    fix: "Use a field of the features spec's IDL. What the server decides, such as connectionStateTtl, comes from the mock.",
    code: (code, subject) => unknownFields(code, subject, (type) => !sentByMocks.includes(type)),
  },
  {
    name: 'ignored-field',
    local: true,
    severity: 'warning',
    summary: 'A field of a protocol message that the protocol does not have, so that an SDK ignores it',
    fix: 'Put the value where the protocol has it: connectionKey in connectionDetails, connectionId beside it, modes in flags.',
    code: (code, subject) => unknownFields(code, subject, (type) => sentByMocks.includes(type)),
  },
  {
    name: 'not-in-idl',
    severity: 'warning',
    summary: "A member of a public type that the runner knows, but the checkout's IDL does not",
    fix: 'Observe the behaviour through the public API or the mocks, or add the member to the IDL.',
    *code(code) {
      for (const at of code.all('member')) {
        const type = apiType(code.types.typeOf(at.object)?.name ?? '');
        const member = type?.members.get(memberName(at.name));
        if (!type || !member?.optional || type.internal || conversions.has(member.name)) continue;
        if (type.inIdl && !member.inIdl)
          yield { at, message: `${type.name}.${at.name} is not in the IDL, so an SDK need not have it.` };
      }
    },
  },
  {
    name: 'uncalled-method',
    severity: 'error',
    summary: "A check of one of the SDK's methods, which does not call it",
    fix: 'Call the method, and check its result or its effect.',
    *code(code) {
      const compared = code
        .all('compare')
        .flatMap(({ left, right, operator }) => (operator === 'has' ? [] : [left, right]));
      const awaited = code.all('await').map(({ operand }) => operand);
      for (const at of [...compared, ...awaited, ...code.all('is').map(({ subject }) => subject)]) {
        if (at.kind !== 'member' || readableMethods.has(at.name)) continue;
        const type = apiType(code.types.typeOf(at.object)?.name ?? '');
        const member = type?.members.get(memberName(at.name));
        if (member?.kind === 'method' && !member.assignable)
          yield { at, message: `This names the method ${at.name} without calling it, so the SDK is never asked.` };
      }
    },
  },
  {
    name: 'wrong-arguments',
    severity: 'error',
    summary: "Arguments that fit no form of the SDK's method",
    fix: "Pass the parameters that the features spec's IDL gives the method.",
    code: wrongArguments,
  },
];

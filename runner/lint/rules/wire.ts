import { apiType, enums, type Expression, type Node, sourceOf, wireNumber } from '../../spec/index.js';
import { argumentOf, calleeName, type Code, is } from '../../translate/index.js';
import { takenFrom } from '../analysis/flow.js';
import { misfit } from '../analysis/misfit.js';
import type { Rule } from '../types.js';

const actionEnums = (): string[] => [...enums.keys()].filter((name) => name.endsWith('Action'));
const isActionWord = (word: string): boolean => actionEnums().some((type) => wireNumber(type, word) !== null);

const speaksToSdk = /^(?:respond_with|queue_|send_to_client|fromJson$|fromMap$|fromEncoded)/;

/** Whether a literal is part of something that a mock sends, or that the SDK is to decode. */
function isWireData(code: Code, node: Node): boolean {
  const around = code.ancestors(node);
  const outermost = [node, ...around].findLast((each) => code.variables.holders.has(each) && each.kind !== 'lambda');
  const reads = (outermost && code.variables.holders.get(outermost)?.reads) ?? [];
  return [node, ...reads].some((each) =>
    code.ancestors(each).some((outer) => outer.kind === 'call' && speaksToSdk.test(calleeName(outer))),
  );
}

/** In typed data, `"COUNTER_INC"` is the member itself, and travels as its number. */
function namesMember(code: Code, value: Expression): boolean {
  return Object.hasOwn(enums.get(code.types.expectedOf(value)?.name ?? '') ?? {}, code.text(value) ?? '');
}

/** The body of each 200 under `IF … "/time"` or in a test that asks only for the time, and any `{time: …}` it sends. */
function timeReplies(code: Code): Expression[] {
  const asksTime = (node: Node): boolean =>
    code.ancestors(node).some((outer, index, around) => {
      if (outer.kind !== 'if' || !outer.then.some((step) => step === around[index - 1])) return false;
      return outer.condition.kind === 'compare' && code.text(outer.condition.right) === '/time';
    });
  // A mock that tells requests apart may serve others too, as a helper's does.
  const isRouted = (node: Node): boolean =>
    code.ancestors(node).some((outer, index, around) => {
      if (outer.kind !== 'if') return false;
      const condition = sourceOf(outer.condition);
      const taken = outer.then.some((step) => step === around[index - 1]);
      return condition.includes('/time') ? !taken : taken && /\.(?:path|method)\b/.test(condition);
    });
  const stubs = code.calls('time').length > 0 ? code.all('map') : [];
  const bodies = code
    .calls('respond_with', 'queue_response')
    .filter(
      (call) =>
        code.literal(argumentOf(call, 'status', 0)) === 200 &&
        (asksTime(call) || (onlyAsksTime(code) && !isRouted(call))),
    )
    .flatMap((call) => argumentOf(call, 'body', 1) ?? []);
  return [...bodies, ...stubs.filter((map) => [...code.fields(map).keys()].join() === 'time' && isWireData(code, map))];
}

/** Whether a value is a message as a mock received it: in a request's decoded body, or in a frame. */
function isSentMessage(code: Code, node: Expression): boolean {
  const parts = takenFrom(code, node);
  const fieldOf = (type: string, names: RegExp): boolean =>
    parts.some((part) => {
      const field = code.access(part);
      return field && names.test(field.name) && is(code.types.typeOf(field.owner), type);
    });
  if (is(code.types.typeOf(node), 'Wire')) return fieldOf('PendingRequest', /^body$/);
  const built = code.constructions('ProtocolMessage').some((call) => parts.includes(call));
  return !built && fieldOf('ProtocolMessage', /^(?:messages|presence|annotations)$/);
}

/** Whether `time()` is the test's only way to make a request. */
export function onlyAsksTime(code: Code): boolean {
  if (code.constructions('RealtimeClient').length > 0) return false;
  const awaited = code.all('await').flatMap(({ operand }) => (operand.kind === 'call' ? [operand] : []));
  const io = code.all('call').filter((call) => code.types.signaturesOf(call).some((signature) => signature.io));
  return io.length > 0 && [...io, ...awaited].every((call) => /^(?:time$|await_)/.test(calleeName(call)));
}

export const wireRules: Rule[] = [
  {
    name: 'json-body',
    severity: 'warning',
    summary: 'A request body parsed as JSON while the client speaks MessagePack, the default',
    fix: 'Give the client useBinaryProtocol: false, or decode with msgpack_decode.',
    *code(code) {
      if (code.valuesOf('useBinaryProtocol').some((value) => code.literal(value) !== true)) return;
      if (code.all('if').some(({ condition }) => /content-type/i.test(sourceOf(condition)))) return;
      for (const at of code.calls('parse_json', 'JSON_PARSE', 'JSON_DECODE', 'json_decode', 'fromJson')) {
        const body = at.args[0] && code.access(code.resolve(at.args[0].value));
        const owner = body && code.types.typeOf(body.owner);
        if (
          body?.name === 'body' &&
          (owner ? is(owner, 'PendingRequest') : code.constructions('MockHttpClient').length > 0)
        )
          yield { at, message: 'The body is parsed as JSON, but the client sends MessagePack (TO3f).' };
      }
    },
  },
  {
    name: 'message-shape',
    local: true,
    severity: 'error',
    summary: "A field of a protocol message with the wrong shape, such as an ACK's res that is not a list",
    fix: "Give the field the type that the features spec's IDL declares.",
    *code(code) {
      const typed = [
        ...code.all('call').map((node) => ({ node, type: code.types.constructed(node) })),
        ...code.all('map').map((node) => ({ node, type: code.types.expectedOf(node) })),
      ];
      for (const { node, type } of typed) {
        if (!type || !['ProtocolMessage', 'ConnectionDetails', 'PublishResult'].includes(type.name)) continue;
        for (const [name, at] of code.fields(node)) {
          const member = apiType(type.name)?.members.get(name);
          // Flags may be written as a list of their names.
          const wrong = member?.kind === 'property' && name !== 'flags' && misfit(code.types.typeOf(at), member.type);
          if (wrong) yield { at, message: `${type.name}.${name} is ${wrong}.` };
        }
      }
    },
  },
  {
    name: 'object-on-wire',
    severity: 'error',
    summary: "An object or a list expected as a message's data on the wire, where JSON text travels",
    fix: 'Compare parse_json of the data, and check that the encoding is "json".',
    *code(code) {
      // A push notification's data does travel as an object.
      if (code.all('member').some(({ name }) => name === 'push') || code.calls('request').length > 0) return;
      for (const { node: at, subject, value } of code.equalities()) {
        const structured = ['map', 'list'].includes(code.resolve(value).kind);
        // `data == {…}`, or `data["key"] == …`.
        const outer = code.access(code.resolve(subject));
        const field = outer?.name === 'data' ? structured && outer : outer && code.access(code.resolve(outer.owner));
        if (!field || field.name !== 'data' || !code.isAsserted(at) || /^(?:length|size)$/.test(outer?.name ?? ''))
          continue;
        if (isSentMessage(code, field.owner))
          yield {
            at,
            message: 'A message sends an object or a list as JSON text, in either protocol (RSL4c3, RSL4d3).',
          };
      }
    },
  },
  {
    name: 'time-reply',
    severity: 'error',
    summary: 'A reply to /time that is an object',
    fix: 'Answer with a list that holds the time, such as [1700000000000].',
    code: (code) =>
      timeReplies(code)
        .filter((body) => code.resolve(body).kind === 'map')
        .map((at) => ({ at, message: 'The service answers /time with a list, not an object.' })),
  },
  {
    name: 'enum-as-word',
    local: true,
    severity: 'error',
    summary: 'An action written as a word where the wire has a number',
    fix: "Write the member's number, counting from 0 in the order of the features spec.",
    *code(code) {
      const compared = code.equalities().flatMap(({ node, subject, value }) => {
        const field = code.access(code.resolve(subject));
        return field?.name === 'action' && !code.isAlternative(node) && is(code.types.typeOf(field.owner), 'Wire')
          ? [value]
          : [];
      });
      const sent = code.all('map').flatMap((map) => code.fields(map).get('action') ?? []);
      for (const at of [...compared, ...sent.filter((value) => isWireData(code, value) && !namesMember(code, value))]) {
        const word = code.text(at);
        if (word && isActionWord(word)) yield { at, message: `On the wire an action is a number, not "${word}".` };
      }
    },
  },
  {
    name: 'enum-number',
    severity: 'error',
    summary: 'A REST test that expects an action whose number no reply has',
    fix: 'Correct the number in the reply, or the member in the assertion.',
    *code(code, { test }) {
      const stubbed = code.valuesOf('action').map((value) => code.literal(value));
      if (test.tier !== 'unit' || code.constructions('RealtimeClient').length > 0) return;
      if (stubbed.length === 0 || !stubbed.every((value) => typeof value === 'number')) return;
      for (const { node, subject, value } of code.equalities()) {
        const type = code.types.typeOf(subject)?.name ?? '';
        if (value.kind !== 'member' || !actionEnums().includes(type) || !code.isAsserted(node)) continue;
        const number = wireNumber(type, value.name);
        // A sender may leave out a zero.
        if (number && !stubbed.includes(number))
          yield {
            at: value,
            message: `${type}.${value.name} is ${number} on the wire, but the replies have ${[...new Set(stubbed)].join(', ')}.`,
          };
      }
    },
  },
];

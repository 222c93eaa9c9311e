import { enumMember, type Node, type NodeOf } from '../../spec/index.js';
import { didYouMean } from '../../support/index.js';
import {
  calleeName,
  type Code,
  harnessTypes,
  type HarnessType,
  bindSignature as bind,
  is,
  bind as bindByName,
} from '../../translate/index.js';
import { mayFail, takenFrom } from '../analysis/flow.js';
import { misfit } from '../analysis/misfit.js';
import { helperInterface } from '../context/interfaces.js';
import type { Subject } from '../context/types.js';
import type { Rule } from '../types.js';
import { mockOptions } from './api.js';

interface Use {
  at: Node;
  type: HarnessType;
  name: string;
}

/** Each member of a mock that the test names, and each handler that it gives to one. */
function* uses(code: Code): Iterable<Use> {
  for (const at of code.all('member')) {
    const type = harnessTypes.get(code.types.typeOf(at.object)?.name ?? '');
    if (type && at.name !== 'then') yield { at, type, name: at.name };
  }
  for (const call of code.constructions('MockHttpClient', 'MockWebSocket')) {
    const type = harnessTypes.get(code.types.constructed(call)?.name ?? '');
    for (const at of call.args) if (type && at.name) yield { at, type, name: at.name };
  }
}

function inContract(
  { type: { mock, shape, declared = {}, customary = {}, members }, name }: Use,
  { spec }: Subject,
): boolean {
  if (!mock) return members.has(name);
  const own = helperInterface(spec.helpers, mock, shape.name);
  return Object.hasOwn(customary, name) || (own ? own.has(name) : Object.hasOwn(declared, name));
}

/** The runner's own complaint about a call's argument names and count. */
function refusal(call: NodeOf<'call'>, parameters: string): string | undefined {
  const positional = call.args.filter(({ name }) => !name).map(() => null);
  const named = new Map(call.args.flatMap(({ name }) => (name ? [[name, null]] : [])));
  try {
    bindByName(calleeName(call), parameters, { positional, named });
    return undefined;
  } catch (error) {
    return `${(error as Error).message}.`;
  }
}

/** The first wait that only a server can end. */
function needsServer(code: Code): Node | undefined {
  const attach = code.calls('attach').find((call) => code.ancestors(call)[0]?.kind === 'await' && !mayFail(code, call));
  const reached = code.equalities().find(({ node, value }) => {
    const state = value.kind === 'member' || value.kind === 'name' ? value.name : '';
    return (
      /^(?:connected|attached)$/i.test(state) && (code.isAsserted(node) || code.ancestors(node)[0]?.kind === 'wait')
    );
  });
  return attach ?? reached?.node;
}

export const mockRules: Rule[] = [
  {
    name: 'unknown-mock-member',
    local: true,
    severity: 'error',
    summary: 'A member of a mock or a proxy session that neither the helpers nor the runner have',
    fix: 'Use a member of the interfaces in the helper specs.',
    *code(code, subject) {
      for (const use of uses(code)) {
        const { at, name, type } = use;
        if (!type.members.has(name) && !inContract(use, subject))
          yield { at, message: `${type.shape.name} has no member ${name}.${didYouMean(name, type.members.keys())}` };
      }
      const events = code
        .all('member')
        .filter((at) => at.name === 'events' && is(code.types.typeOf(at.object), 'MockWebSocket'));
      for (const { subject, value: at } of events.length > 0 ? code.equalities() : []) {
        const name = code.text(at);
        if (subject.kind !== 'member' || subject.name !== 'type' || !name || enumMember('MockEventType', name))
          continue;
        const parts = takenFrom(code, subject.object);
        const isEvent =
          events.some((list) => parts.includes(list)) && !parts.some((part) => code.access(part)?.name === 'data');
        if (isEvent) yield { at, message: `MockEventType has no member ${name}.` };
      }
    },
  },
  {
    name: 'mock-contract',
    local: true,
    severity: 'warning',
    summary: 'A use of the mocks that runs here, but that the helper specs do not define',
    fix: 'Use MockHttpClient or MockWebSocket with install_mock, answer from their handlers, and keep requests in a local list.',
    *code(code, subject) {
      for (const use of uses(code)) {
        const { at, name, type } = use;
        const hint = type.members.has('url') && harnessTypes.get('URL')?.members.has(name) ? ` Use url.${name}.` : '';
        if (type.members.has(name) && !inContract(use, subject))
          yield { at, message: `${type.shape.name}.${name} is not in the helper's interface.${hint}` };
      }
      for (const at of code.constructions('MockHttpClient', 'MockWebSocket')) {
        const name = code.types.constructed(at)?.name;
        if (calleeName(at) !== name) yield { at, message: `The helpers call ${calleeName(at)} ${name}.` };
      }
      for (const name of mockOptions)
        for (const at of code.valuesOf(name)) yield { at, message: `A client has no option ${name} to take a mock.` };
    },
  },
  {
    name: 'mock-arguments',
    local: true,
    severity: 'error',
    summary: "An argument of the wrong name or type for a mock's method",
    fix: "Pass what the helper's interface declares.",
    *code(code) {
      for (const at of code.calls('install_mock')) {
        const message = refusal(at, 'mock');
        if (message) yield { at, message };
      }
      for (const { at, type, name } of uses(code)) {
        const [call] = code.ancestors(at);
        const parameters = type.members.has(name) ? type.shape.call?.[name]?.[0] : undefined;
        if (call?.kind !== 'call' || call.callee !== at || parameters === undefined) continue;
        const message = refusal(call, parameters);
        if (message) yield { at, message };
        const [signature] = code.types.signaturesOf(call);
        for (const [{ value }, parameter] of (signature && bind(signature, call.args)) ?? []) {
          const wrong = misfit(code.types.typeOf(value), parameter.type);
          if (wrong) yield { at: value, message: `The ${parameter.name} of ${name} is ${wrong}.` };
        }
      }
    },
  },
  {
    name: 'missing-mock',
    severity: 'error',
    summary: 'A unit test that connects or attaches with no WebSocket mock',
    fix: 'Install a MockWebSocket that answers the connection with CONNECTED, and an ATTACH with ATTACHED.',
    *code(code, { test }) {
      if (test.tier !== 'unit' || code.constructions('RealtimeClient').length === 0) return;
      const installed = code
        .calls('install_mock')
        .flatMap(({ args }) => args.map(({ value }) => code.types.typeOf(value)));
      if (code.constructions('MockWebSocket').length > 0 || !installed.every((type) => is(type, 'MockHttpClient')))
        return;
      const at = needsServer(code);
      if (at) yield { at, message: 'This needs a server, but the test has no WebSocket mock.' };
    },
  },
  {
    name: 'mock-not-installed',
    severity: 'warning',
    summary: 'A mock that is made but never installed',
    fix: 'Call install_mock with it before making the client.',
    *code(code) {
      const given = [
        ...code.calls('install_mock').flatMap(({ args }) => args.map(({ value }) => value)),
        ...mockOptions.flatMap((name) => code.valuesOf(name)),
      ].map((value) => code.types.typeOf(value));
      for (const at of code.constructions('MockHttpClient', 'MockWebSocket')) {
        const name = code.types.constructed(at)?.name ?? '';
        if (!given.some((type) => !type || is(type, name))) yield { at, message: `This ${name} is never installed.` };
      }
    },
  },
];

import type { Expression } from '../../spec/index.js';
import { ControlError, parseActionRequest, parseRulesRequest } from '../../service/index.js';
import type { LogEvent } from '../../network/index.js';
import { didYouMean } from '../../support/index.js';
import { argumentOf, type Code, is } from '../../translate/index.js';
import type { Problem, Rule } from '../types.js';

type FieldOf<Event> = Event extends unknown ? keyof Event : never;

/** The fields of the proxy's log events, each with its values where they are few. */
const logFields = new Map<string, string[]>(
  Object.entries({
    type: [
      'ws_connect',
      'ws_frame',
      'ws_disconnect',
      'http_request',
      'http_response',
      'action',
    ] satisfies LogEvent['type'][],
    direction: ['client_to_server', 'server_to_client'],
    initiator: ['client', 'server', 'proxy'],
    timestamp: [],
    ruleMatched: [],
    url: [],
    queryParams: [],
    message: [],
    closeCode: [],
    method: [],
    path: [],
    headers: [],
    status: [],
  } satisfies Record<FieldOf<LogEvent>, string[]>),
);

/** A literal as JSON. The paths of the parts that only a run can tell go into `computed`. */
function plain(code: Code, node: Expression, path: string, computed: string[]): unknown {
  const value = code.resolve(node);
  if (value.kind === 'literal') return value.value;
  if (value.kind === 'duration') return value.milliseconds;
  // No part of the schema is deeper, and a variable may hold itself.
  if (value.kind !== 'map' || path.split('.').length > 4) return void computed.push(path);
  const entries = [...code.fields(value)];
  return Object.fromEntries(entries.map(([name, field]) => [name, plain(code, field, `${path}.${name}`, computed)]));
}

/** What the proxy would say to a request that holds `at`, leaving out whatever concerns a computed part. */
function refusals(code: Code, at: Expression, parse: (value: unknown) => unknown): Problem[] {
  const computed: string[] = [];
  const value = plain(code, at, '', computed);
  try {
    if (value !== undefined) parse(value);
    return [];
  } catch (error) {
    if (!(error instanceof ControlError)) throw error;
    return error.message
      .split(/; (?=[\w.[\]]+: )/)
      .map((text) => text.replace(/^rules\[0\](?:\.|: )/, ''))
      .filter((text) => !computed.some((path) => `.${text}`.startsWith(path)))
      .map((text) => ({ at, message: `The proxy refuses this: ${text}.` }));
  }
}

export const proxyRules: Rule[] = [
  {
    name: 'proxy-rule',
    local: true,
    severity: 'error',
    summary: 'A rule or an action that the fault proxy refuses',
    fix: 'Use the matches and actions of docs/reference/proxy.md.',
    *code(code) {
      const lists = [
        ...code.calls('create_proxy_session').map((call) => argumentOf(call, 'rules', 2)),
        ...code.calls('add_rules', 'addRules').map((call) => argumentOf(call, 'rules', 0)),
      ].map((list) => list && code.resolve(list));
      for (const rule of lists.flatMap((list) => (list?.kind === 'list' ? list.items : [])))
        yield* refusals(code, rule, (value) => parseRulesRequest({ rules: [value] }));
      for (const action of code.calls('trigger_action', 'triggerAction').map((call) => argumentOf(call, 'action', 0)))
        if (action) yield* refusals(code, action, parseActionRequest);
    },
  },
  {
    name: 'proxy-log',
    local: true,
    severity: 'error',
    summary: "A field or a value that the proxy's log never has",
    fix: 'Use the log events of docs/reference/proxy.md. A frame has the type ws_frame, and a direction.',
    *code(code) {
      const fieldOf = (node: Expression): string | undefined => {
        const access = code.access(node);
        return access && is(code.types.typeOf(access.owner), 'ProxyEvent') ? access.name : undefined;
      };
      for (const at of [...code.all('member'), ...code.all('index')]) {
        const name = fieldOf(at);
        if (name !== undefined && !logFields.has(name))
          yield { at, message: `A log event has no field ${name}.${didYouMean(name, logFields.keys())}` };
      }
      for (const { subject, value: at } of code.equalities()) {
        const [name = '', text] = [fieldOf(subject), code.text(at)];
        const values = logFields.get(name) ?? [];
        if (text !== undefined && values.length > 0 && !values.includes(text))
          yield { at, message: `A log event's ${name} is never "${text}". It is one of ${values.join(', ')}.` };
      }
    },
  },
];

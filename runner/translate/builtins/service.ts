import {
  addSecret,
  encodeJson,
  formatOf,
  header,
  type ProxySession,
  type ServiceAddress,
  type serviceClient,
} from '../../network/index.js';
import type { NodeOf } from '../../spec/index.js';
import { operand } from '../evaluate/expressions.js';
import type { Scope } from '../evaluate/scope.js';
import { force } from '../evaluate/waits.js';
import type { Run } from '../run.js';
import { specError, Stop } from '../stop.js';
import type { Task } from '../task.js';
import { asNumber, asText } from '../values/expect.js';
import { Future } from '../values/future.js';
import { HarnessObject, type Method, type Shape } from '../values/native.js';
import { fromPlain, toPlain } from '../values/plain.js';
import { Dict, HeaderDict, type Value } from '../values/value.js';
import { bodyFormats, readFixture } from './encodings.js';
import { fn, type Builtins } from './table.js';

type Client = typeof serviceClient;

/** Does something on the real network, while the SDK goes on running. */
function remotely(
  run: Run,
  what: string,
  work: (client: Client, address: ServiceAddress) => Promise<Value | void>,
): Task<Value> {
  const address = run.options.service;
  if (!address) throw specError(`${what} needs a service, and the unit tier has none`);
  const future = new Future(what);
  const end: Future['end'] = (ending) => (run.world.after(0, () => future.end(ending)), future);
  import('../../network/live/client.js')
    .then((client) => work(client, address))
    .then(
      (value) => end({ value: value ?? null }),
      // A 409 means that the SDK has no socket open, where the spec expects one.
      (error: Error & { spec?: boolean; status?: number }) =>
        end({ problem: new Stop(error.spec ? 'spec-error' : error.status === 409 ? 'fail' : 'error', error.message) }),
    );
  return force(run, future);
}

/** `POST https://…` and the like. An answer of 400 or above ends the test, as its set-up has failed. */
export function* sendRequest(scope: Scope, node: NodeOf<'http'>): Task<Value> {
  const { run } = scope;
  const url = asText(yield* operand(scope, node.url));
  const headers: Record<string, string> = Object.create(null);
  for (const { name, value } of node.headers) {
    // Specs write `Basic {key}` and leave the encoding to the reader. An encoded key has no colon.
    const text = asText(yield* operand(scope, value));
    headers[name.toLowerCase()] = text.replace(/(?<=^Basic ).*:.*/, (key) => Buffer.from(key).toString('base64'));
  }
  let body = node.body && encodeJson(toPlain(yield* operand(scope, node.body)));
  if (node.bodyFile !== undefined) {
    const fixture = JSON.parse(readFixture(run.options.file, node.bodyFile).toString());
    // ably-common's app file keeps the request's body under this name.
    body = JSON.stringify(fixture?.post_apps ?? fixture);
  }
  if (body !== undefined) headers['content-type'] ??= 'application/json';
  return yield* remotely(run, `${node.method} ${url}`, async (client, address) => {
    const answer = await client.serviceRequest(address, { method: node.method, url, headers, body });
    const text = Buffer.from(answer.body).toString();
    if (answer.status >= 400)
      throw new Error(`${node.method} ${url} was answered ${answer.status}: ${text.slice(0, 300)}`);
    for (const [, secret = ''] of text.matchAll(/"key_?[sS]tr"\s*:\s*"[^":]+:([^"]+)"/g)) addSecret(secret);
    bodyFormats.set(answer.body, formatOf(header(answer.headers, 'content-type')));
    return Dict.of({
      statusCode: answer.status,
      headers: new HeaderDict(Object.entries(answer.headers)),
      body: answer.body,
    });
  });
}

interface Proxied {
  run: Run;
  session: ProxySession;
}

const addRules: Method<Proxied> = [
  'rules position',
  ({ run, session }, rules, position) =>
    remotely(run, 'add_rules', () => session.addRules(toPlain(rules), position ?? undefined)),
];
const triggerAction: Method<Proxied> = [
  'action',
  function* ({ run, session }, action) {
    run.order.acted('other');
    yield* remotely(run, 'trigger_action', () => session.triggerAction(toPlain(action)));
    // The proxy has acted, but its effect is still crossing a socket. Specs check for it on the next line.
    yield { kind: 'advance', ms: 100 };
    return null;
  },
];
const getLog: Method<Proxied> = [
  '',
  ({ run, session }) => remotely(run, 'get_log', async () => fromPlain(await session.getLog())),
];

export const proxySession: Shape<Proxied> = {
  name: 'ProxySession',
  get: {
    session_id: ({ session }) => session.sessionId,
    proxy_host: () => 'localhost',
    proxy_port: ({ session }) => session.port,
  },
  call: {
    add_rules: addRules,
    addRules,
    trigger_action: triggerAction,
    triggerAction,
    get_log: getLog,
    getLog,
    close: ['', ({ run, session }) => remotely(run, 'closing the proxy session', () => session.close())],
  },
};

export const serviceBuiltins: Builtins = {
  SANDBOX_ENDPOINT: () => 'nonprod:sandbox',
  // The port is always chosen by the proxy, so that tests can run side by side.
  create_proxy_session: fn('endpoint port rules timeoutMs', (run, _endpoint, _port, rules, timeoutMs) =>
    remotely(run, 'create_proxy_session', async (client, address) => {
      const options = { rules: toPlain(rules ?? []), timeoutMs: timeoutMs === null ? undefined : asNumber(timeoutMs) };
      const session = await client.createProxySession(address, options);
      run.cleanups.push(() => session.close());
      return new HarnessObject(proxySession, { run, session });
    }),
  ),
};

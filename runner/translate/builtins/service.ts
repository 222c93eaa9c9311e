import type { ProxySession, ServiceAddress, serviceClient } from '../../network/index.js';
import { force } from '../force.js';
import type { RunningTest } from '../running-test.js';
import { specError, Stop } from '../stop.js';
import type { Task } from '../task.js';
import { asNumber } from '../values/expect.js';
import { Future } from '../values/future.js';
import { HarnessObject, type Method, type Shape } from '../values/native.js';
import { fromPlain, toPlain } from '../values/plain.js';
import { type Value } from '../values/value.js';
import { fn, type Builtins } from './table.js';

type Client = typeof serviceClient;

/** Does something on the real network, while the SDK goes on running. */
export function remotely(
  run: RunningTest,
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

interface Proxied {
  run: RunningTest;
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
  ({ run, session }) => {
    run.provenance.add('sdk');
    return remotely(run, 'get_log', async () => fromPlain(await session.getLog()));
  },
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

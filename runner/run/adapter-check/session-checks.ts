import type { Datum, Handle, SessionOptions } from '../../sdk/index.js';
import { asHandle, asMilliseconds, type Check, demand, type Probe, same, show, Skipped, startTime } from './probe.js';

/** Opens a session, which is closed when the check ends. */
export type OpenProbe = (options?: Partial<SessionOptions>) => Probe;

async function tokenRequest(probe: Probe, field: string): Promise<Datum> {
  const auth = asHandle(await probe.read(await probe.client('RestClient'), 'auth'), 'Auth');
  return asMilliseconds(await probe.read(await probe.value(probe.call(auth, 'createTokenRequest')), field));
}

async function connecting(probe: Probe): Promise<{ connection: Handle; socket: number }> {
  const client = await probe.client('RealtimeClient', { key: 'app.key:secret', autoConnect: false });
  const connection = asHandle(await probe.read(client, 'connection'), 'Connection');
  probe.session.watch(connection);
  probe.call(connection, 'off');
  probe.call(client, 'connect');
  return { connection, socket: (await probe.outbound('ws.open')).id };
}

async function authThroughCallback(probe: Probe): Promise<Handle> {
  const client = await probe.client('RestClient', { authCallback: { kind: 'callback', id: 7 } });
  return asHandle(await probe.read(client, 'auth'), 'Auth');
}

/** What every adapter owes the runner, shown with the least that an Ably SDK can do. */
export const sessionChecks: Check<OpenProbe>[] = [
  {
    title: 'One object always has one handle',
    async run(open) {
      const probe = open();
      const client = await probe.client('RestClient').catch((error: unknown) => {
        throw error instanceof Skipped ? new Error(`RestClient cannot be constructed: ${error.message}`) : error;
      });
      const auth = asHandle(await probe.read(client, 'auth'), 'Auth');
      same(await probe.read(client, 'auth'), auth, 'client.auth, read again,');
      const ids = [client.id, auth.id, (await probe.client('RestClient')).id];
      demand(new Set(ids).size === 3, `two clients and an Auth have the ids ${show(ids)}`);
    },
  },
  {
    title: "A member that does not exist is missing, not the SDK's error",
    async run(open) {
      const probe = open();
      const target = await probe.client('RestClient');
      const { kind } = probe.session.call({ target, type: 'RestClient', name: 'noSuchMethod' }, {});
      demand(kind === 'missing' || kind === 'unsupported', `the outcome of noSuchMethod() is ${kind}`);
    },
  },
  {
    title: 'HTTP goes through the runner, and completes a pending call',
    async run(open) {
      const probe = open();
      const time = probe.call(await probe.client('RestClient'), 'time');
      const { method, url } = await probe.outbound('http.request');
      demand(method === 'GET' && /^https:\/\/[^/]+\/time\b/.test(url), `time() sent ${method} ${url}`);
      await probe.respond(200, [startTime + 7000]);
      same(asMilliseconds(await probe.value(time)), startTime + 7000, 'the result of time()');
    },
  },
  {
    title: "The SDK's errors are thrown as ErrorInfo",
    async run(open) {
      const probe = open();
      const time = probe.call(await probe.client('RestClient'), 'time');
      await probe.respond(400, { error: { message: 'No', code: 40003, statusCode: 400 } });
      const completion = await probe.completion(time);
      demand(completion.kind === 'thrown', `after a 400 response, time() gave ${show(completion)}`);
      same(await probe.read(completion.error, 'code'), 40003, "the error's code");
    },
  },
  {
    title: 'The clock starts at `now`, and moves only in advance',
    async run(open) {
      const probe = open();
      same(await tokenRequest(probe, 'timestamp'), startTime, "a token request's timestamp");
      for (let left = 5000, turn = 0; left > 0; turn++) {
        demand(turn < 1000, 'advance does not move the clock');
        left -= probe.session.advance(left);
        await probe.settle();
      }
      same(await tokenRequest(probe, 'timestamp'), startTime + 5000, 'the timestamp after 5000 ms');
    },
  },
  {
    title: 'The seed governs random values',
    async run(open) {
      const nonce = (seed: number): Promise<Datum> => tokenRequest(open({ seed }), 'nonce');
      const first = await nonce(1);
      same(await nonce(1), first, 'the nonce of a second session with the same seed');
      demand((await nonce(2)) !== first, `two seeds gave the same nonce, ${show(first)}`);
    },
  },
  {
    title: 'Sessions that are open together share no clock',
    async run(open) {
      const [first, second] = [open(), open({ now: startTime + 1000 })];
      first.session.advance(60_000);
      same(await tokenRequest(second, 'timestamp'), startTime + 1000, "the second session's time");
    },
  },
  {
    title: 'A callback returns a value, and can call back in',
    async run(open) {
      const probe = open();
      const auth = await authThroughCallback(probe);
      const called: number[] = [];
      probe.onCallback = (id) => {
        called.push(id);
        probe.session.get({ target: auth, type: 'Auth', name: 'clientId' });
        return { kind: 'value', value: 'from-callback' };
      };
      const details = await probe.value(probe.call(auth, 'requestToken'));
      same(called, [7], 'the list of callbacks called');
      same(await probe.read(details, 'token'), 'from-callback', 'the token');
    },
  },
  {
    title: 'A pending callback is completed by resolve',
    async run(open) {
      const probe = open();
      const auth = await authThroughCallback(probe);
      probe.onCallback = () => ({ kind: 'pending', id: 99 });
      const request = probe.call(auth, 'requestToken');
      await probe.settle();
      probe.session.resolve(99, { kind: 'value', value: 'later' });
      same(await probe.read(await probe.value(request), 'token'), 'later', 'the token');
    },
  },
  {
    title: 'WebSockets go through the runner, and watch outlasts off()',
    async run(open) {
      const probe = open();
      const { socket: id } = await connecting(probe);
      probe.session.deliver({ type: 'ws.opened', id });
      await probe.settle();
      const connectionDetails = { connectionKey: 'key', maxIdleInterval: 15_000, connectionStateTtl: 120_000 };
      const data = JSON.stringify({ action: 4, connectionId: 'id', connectionDetails });
      probe.session.deliver({ type: 'ws.frame', id, data });
      await probe.settle();
      same(probe.states, ['connecting', 'connected'], 'the list of states');
    },
  },
  {
    title: "advance stops at the SDK's timers, and step runs them",
    async run(open) {
      const probe = open();
      await connecting(probe);
      const hour = 3_600_000;
      for (let turn = 0; probe.states.length < 2; turn++) {
        demand(turn < 1000, 'a connection to a silent server never timed out');
        demand(probe.session.advance(hour) < hour, 'the clock moved a whole hour while a connection attempt was open');
        await probe.settle();
      }
    },
  },
  {
    title: 'Events for an unknown request or socket are ignored',
    async run(open) {
      const probe = open();
      probe.session.deliver({ type: 'http.error', id: 404, fault: 'reset' });
      probe.session.deliver({ type: 'ws.closed', id: 405, code: 1006, reason: '' });
      await probe.settle();
      same(probe.sent, [], 'what was sent in answer');
    },
  },
];

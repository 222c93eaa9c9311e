import { decode, encode } from '@msgpack/msgpack';
import Ably from 'ably';
import { expect } from 'chai';
import { SignJWT } from 'jose';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { startSandbox } from '../../../runner/service/sandbox/index.js';

export const formats = ['json', 'msgpack'];

const appSpec = {
  keys: [
    { capability: { '[*]*': ['*'] } },
    { capability: { 'open:*': ['subscribe'], own: ['*'] } },
    { revocableTokens: true },
  ],
  namespaces: [
    { id: 'persisted', persisted: true },
    { id: 'mutable', mutableMessages: true },
    { id: 'push', pushEnabled: true },
    { id: 'members', authenticated: true },
  ],
  limits: { presence: { maxMembers: 250 } },
};

/** Options that keep an SDK on the loopback port. */
export function loopback(port) {
  return {
    endpoint: '127.0.0.1',
    port,
    tls: false,
    fallbackHosts: [],
    disableConnectivityCheck: true,
    wsConnectivityCheckUrl: `ws://127.0.0.1:${port}`,
    logLevel: 0,
  };
}

/** Gives each test of the enclosing suite a sandbox and an app, and closes the clients that it opens. */
export function useSandbox({ format = 'json', timings = {}, memoryCap = undefined } = {}) {
  let sandbox;
  let closers = [];
  const options = (given) => ({
    ...loopback(box.port),
    useBinaryProtocol: format === 'msgpack',
    ...(given.token || given.authCallback ? {} : { key: box.key }),
    ...given,
  });
  const box = {
    port: 0,
    appId: '',
    key: '',
    limitedKey: '',
    revocableKey: '',
    rest: (given = {}, sdk = Ably) => new sdk.Rest(options(given)),
    realtime(given = {}, sdk = Ably) {
      const client = new sdk.Realtime(options(given));
      closers.push(() => client.close());
      return client;
    },
    /** A plain HTTP request, in JSON unless the body is already text or bytes. */
    async http(method, path, body = undefined, headers = {}) {
      const response = await fetch(`http://127.0.0.1:${box.port}${path}`, {
        method,
        headers: { authorization: `Basic ${btoa(box.key)}`, ...headers },
        body: typeof body === 'object' && !(body instanceof Uint8Array) ? JSON.stringify(body) : body,
      });
      const text = await response.text();
      return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
    },
    async socket(query = {}) {
      const socket = await rawSocket(box.port, {
        format,
        v: 6,
        ...(query.accessToken ? {} : { key: box.key }),
        ...query,
      });
      closers.push(() => socket.ws.terminate());
      return socket;
    },
    /** A raw socket that has had its CONNECTED, and the ATTACHED of any `attach` frame. */
    async connected(query = {}, attach = undefined) {
      const socket = await box.socket(query);
      const hello = await socket.expect(4);
      const attached = attach && (await socket.ask({ action: 10, ...attach }, 11));
      return { ...socket, hello, attached, id: hello.connectionId, key: hello.connectionDetails.connectionKey };
    },
    jwt(claims = {}, key = box.key) {
      const [kid, secret] = key.split(':');
      const iat = Math.floor(Date.now() / 1000) - 1;
      return new SignJWT({ iat, exp: iat + 600, ...claims })
        .setProtectedHeader({ alg: 'HS256', kid })
        .sign(Buffer.from(secret));
    },
  };
  beforeEach(async () => {
    sandbox = await startSandbox({ timings, memoryCap });
    const { appId, keys } = sandbox.createApp(appSpec);
    Object.assign(box, { port: sandbox.port, appId });
    [box.key, box.limitedKey, box.revocableKey] = keys.map(({ keyStr }) => keyStr);
  });
  afterEach(async () => {
    for (const close of closers) close();
    closers = [];
    await sandbox.close();
  });
  return box;
}

async function rawSocket(port, query) {
  const ws = new WebSocket(`ws://127.0.0.1:${port}/?${new URLSearchParams(query)}`);
  const frames = [];
  let wake = () => {};
  ws.on('message', (bytes, binary) => {
    frames.push(binary ? decode(bytes) : JSON.parse(String(bytes)));
    wake();
  });
  ws.on('error', () => {});
  const closed = new Promise((resolve) => ws.on('close', resolve)).finally(() => wake());
  await once(ws, 'open');
  const socket = {
    ws,
    closed,
    send: (frame) => ws.send(query.format === 'msgpack' ? encode(frame) : JSON.stringify(frame)),
    async next() {
      while (!frames.length) {
        if (ws.readyState === ws.CLOSED) throw new Error('The socket closed');
        await new Promise((resolve) => (wake = resolve));
      }
      return frames.shift();
    },
    /** The next frame, which must have this action. */
    async expect(action) {
      const frame = await socket.next();
      expect(frame.action, JSON.stringify(frame)).to.equal(action);
      return frame;
    },
    ask(frame, action) {
      socket.send(frame);
      return socket.expect(action);
    },
    /** Proves that nothing else was on its way: the answer to a heartbeat comes next. */
    quiet: () => socket.ask({ action: 0, id: 'quiet' }, 0),
  };
  return socket;
}

/** The error that a promise rejects with. */
export function failure(promise) {
  return promise.then(
    () => expect.fail('It succeeded'),
    (error) => error,
  );
}

export async function codeOf(promise) {
  return (await failure(promise)).code;
}

/** Waits for a condition. */
export async function until(condition) {
  const deadline = Date.now() + 50_000;
  while (!(await condition())) {
    if (Date.now() > deadline) expect.fail(`Never true: ${condition}`);
    await sleep(5);
  }
}

/** Subscribes, and gives the list that fills with what arrives. */
export async function collect(source) {
  const received = [];
  await source.subscribe((item) => received.push(item));
  return received;
}

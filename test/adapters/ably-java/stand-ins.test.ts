import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { WebSocketServer } from 'ws';
import { buildDriver, quickStart } from '../../../adapters/ably-java/build.js';
import adapter from '../../../adapters/ably-java/index.js';
import { DriverSdk } from '../../../adapters/driver/driver-sdk.js';
import { type BindingTable, runTool } from '../../../adapters/driver/index.js';
import type { Completion, Fields, Inbound, Outbound } from '../../../runner/sdk/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { project } from '../../support/cli.js';
import { needsJava } from './support.js';

type Reply = { status: number; headers?: Record<string, string[]>; body?: Buffer } | 'reset' | 'silent';

/** What the server does, whether it is reached by a socket or through the driver. */
const replies: Record<string, Reply> = {
  plain: { status: 200, headers: { link: ['<a>', '<b>'], 'content-type': ['text/x'] }, body: Buffer.from('yes') },
  empty: { status: 204 },
  gzip: { status: 200, headers: { 'content-encoding': ['gzip'] }, body: gzipSync('packed') },
  found: { status: 302, headers: { location: ['/plain'] } },
  moved: { status: 307, headers: { location: ['/plain'] } },
  again: { status: 408 },
  busy: { status: 503, headers: { 'retry-after': ['0'] } },
  proxy: { status: 407 },
  reset: 'reset',
  silent: 'silent',
};
const sockets = ['echo', 'throw', 'cancel', 'unanswered', 'answered', 'drop', 'reject'];
const nameIn = (url = ''): string => /\/(\w+)(\?|$)/.exec(url)?.[1] ?? '';
const described = (method: unknown, url: string, headers: object, body: Uint8Array) => ({
  line: `${method} ${url.replace(/^http:..[^/]+/, '')} ${Buffer.from(body)}`,
  headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
});

function answer(event: Outbound, name: string): Inbound | undefined {
  const { id } = event;
  if (event.type === 'ws.open') {
    return name === 'reject' ? { type: 'ws.error', id, fault: 'refused', status: 401 } : { type: 'ws.opened', id };
  }
  if (event.type === 'ws.close') return { type: 'ws.closed', id, code: event.code ?? 1006, reason: event.reason };
  if (event.type === 'ws.send') {
    if (name === 'drop') return { type: 'ws.closed', id, code: 1006, reason: '' };
    if (name.endsWith('answered')) return { type: 'ws.closed', id, code: 1001, reason: 'away' };
    return { type: 'ws.frame', id, data: event.data };
  }
  const reply = event.type === 'http.request' ? replies[nameIn(event.url)]! : 'silent';
  if (typeof reply === 'string') return reply === 'reset' ? { type: 'http.error', id, fault: reply } : undefined;
  const { status, headers: repeated = {}, body = Buffer.alloc(0) } = reply;
  const headers = Object.fromEntries(Object.entries(repeated).map(([key, lines]) => [key, lines.join(', ')]));
  return { type: 'http.response', id, status, headers, repeated, body };
}

describe("the ably-java driver's stand-ins", () => {
  const received: ReturnType<typeof described>[] = [];
  const upgrades = new WebSocketServer({ noServer: true });
  const server = createServer(async (request, response) => {
    received.push(described(request.method, request.url!, request.headers, await buffer(request)));
    const reply = replies[nameIn(request.url)]!;
    if (reply === 'reset') request.socket.resetAndDestroy();
    if (typeof reply !== 'string') response.writeHead(reply.status, reply.headers).end(reply.body);
  }).on('upgrade', (request, socket, head) => {
    const name = nameIn(request.url);
    socket.on('error', () => {});
    if (name === 'reject') return void socket.end('HTTP/1.1 401 Unauthorized\r\ncontent-length: 0\r\n\r\n');
    upgrades.handleUpgrade(request, socket, head, (peer) =>
      peer.on('message', (data, binary) => {
        if (name === 'drop') socket.end();
        else if (name.endsWith('answered')) peer.close(1001, 'away');
        else peer.send(data, { binary });
      }),
    );
  });
  const cases = [...Object.keys(replies), ...sockets, 'threads'];
  let sdk: DriverSdk;
  let port: number;
  let real: string[];
  const urlOf = (name: string) =>
    name === 'threads' ? name : `${name in replies ? 'http' : 'ws'}://127.0.0.1:${port}/${name}`;

  before(async function () {
    needsJava(this);
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    ({ port } = server.address() as AddressInfo);
    const { java, classPath } = await buildDriver(undefined, () => {});
    const classes = project();
    const compile = [java.replace(/java$/, 'javac'), `-J${quickStart}`, '-cp', classPath, '-d', classes];
    await runTool([...compile, join(packageRoot, 'test/adapters/ably-java/Probe.java')], { failure: 'No probe' });
    rmSync(join(classes, 'io/ably/probe/Absent.class'));
    const alone = [java, quickStart, '-cp', classPath + delimiter + classes, 'io.ably.probe.Probe'];
    real = (await runTool([...alone, ...cases.map(urlOf)], { failure: 'The probe failed' })).split(/\r?\n/);
    const { command, binding } = await adapter.prepareDriver({ cwd: packageRoot, progress() {} });
    const members = { 'Probe.run': { args: ['url'] }, 'Probe.escape': { args: ['how', 'port'] } };
    const table = { ...(binding as BindingTable), members };
    sdk = await DriverSdk.start({ command: [...command, classes], binding: table }, 60_000);
  });
  after(async () => {
    await sdk?.close();
    upgrades.clients.forEach((peer) => peer.terminate());
    server.close().closeAllConnections();
  });

  /** Calls the probe in the driver, and plays the server until it ends. */
  function tunnelled(method: string, args: Fields, name = '') {
    const sent: Outbound[] = [];
    let end: Completion | undefined;
    const session = sdk.open(
      {
        send: (event) => sent.push(event),
        completed: (_, completion) => (end = completion),
        uncaught: (message) => expect.fail(message),
        fetchNow: () => expect.fail('the Java driver never blocks on a request'),
        callback: () => expect.fail('the probe takes no function'),
        stateChanged() {},
      },
      { seed: 1, now: 0 },
    );
    try {
      const outcome = session.call({ target: null, type: 'Probe', name: method }, args);
      for (let answered = 0, turns = 0; outcome.kind === 'pending' && !end && turns < 100; turns++) {
        const event = sent[answered] && answer(sent[answered++]!, name);
        if (event) session.deliver(event);
        if (session.step() === true && !end && answered === sent.length) session.advance(10_000);
      }
      return { end: end ?? outcome, sent };
    } finally {
      session.close();
    }
  }

  for (const [index, name] of cases.entries()) {
    it(`end as the real libraries do: ${name}`, () => {
      expect(tunnelled('run', { url: urlOf(name) }, name).end).to.deep.equal({ kind: 'value', value: real[index] });
    });
  }

  it('send the requests and headers that OkHttp sends', () => {
    const requests = Object.keys(replies)
      .flatMap((name) => tunnelled('run', { url: urlOf(name) }).sent)
      .flatMap((each) =>
        each.type === 'http.request' ? described(each.method, each.url, each.headers, each.body) : [],
      );
    expect(requests).to.have.length(14);
    expect(requests).to.deep.equal(received);
  });

  for (const [how, named] of Object.entries({
    socket: 'java.net.Socket',
    reflection: 'a socket',
    latch: 'CountDownLatch',
    setting: "OkHttp's callTimeout",
    library: 'the class io.ably.probe.Absent',
  })) {
    it(`make an error of ${named}, even if the SDK swallows it`, () => {
      expect(() => tunnelled('escape', { how, port })).to.throw(new RegExp(`${named}.*no stand-in`));
    });
  }
});

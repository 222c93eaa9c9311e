import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect } from 'chai';
import adapter from '../../adapters/ably-go/index.js';
import { writeOverlay } from '../../adapters/ably-go/overlay.js';
import { symbolsFile } from '../../adapters/ably-go/symbols.js';
import type { Completion, Datum, Fields, Handle, Host, Inbound, Outbound, Sdk } from '../../runner/sdk/index.js';
import { packageRoot } from '../../runner/support/package.js';
import { project, uts } from '../support/cli.js';

const hasGo = spawnSync('go', ['version']).status === 0;
const start = 1_700_000_000_000;
const buildTime = 600_000;
const key = 'app.key:secret';

const record = (fields: Fields, type?: string): Datum => ({ kind: 'record', fields, ...(type && { type }) });
const callback = (id: number): Datum => ({ kind: 'callback', id });
const load = async (sdkPath?: string) =>
  adapter.load(await adapter.prepare({ sdkPath, cwd: packageRoot, progress() {} }), { timeoutMs: 60_000 });

/** A session, with a host that records what it is told. */
function open(sdk: Sdk, { seed = 1, answer = (() => ({ kind: 'value', value: null })) as Host['callback'] } = {}) {
  const sent: Outbound[] = [];
  const states: string[] = [];
  const crashes: string[] = [];
  const completions = new Map<number, Completion>();
  const host: Host = {
    send: (event) => sent.push(event),
    fetchNow: () => expect.fail('the Go driver never blocks on a request'),
    callback: answer,
    completed: (id, completion) => completions.set(id, completion),
    stateChanged: (_, state) => states.push(state),
    uncaught: (message, fatal, stack) => fatal && crashes.push(`${message}\n${stack}`),
  };
  const session = sdk.open(host, { seed, now: start });
  opened.push(session);
  const member = (target: Handle, name: string) => ({ target, type: target.types[0] ?? '', name });
  const settle = () => {
    while (session.step() !== true);
  };
  const value = <T = Handle>(outcome: { kind: string; value?: Datum } | undefined) => {
    expect(outcome).to.include({ kind: 'value' });
    return outcome?.value as T;
  };
  const ask = (target: Handle, name: string) => session.get(member(target, name));
  const call = (target: Handle, name: string, args: Fields = {}) => session.call(member(target, name), args);
  const get = <T = Handle>(target: Handle, name: string) => value<T>(ask(target, name));
  const deliver = (event: Inbound) => (session.deliver(event), settle());
  const last = <T extends Outbound['type']>(type: T) =>
    sent.filter((event) => event.type === type).at(-1) as Outbound & { type: T };
  const client = (type: string, options: Fields = {}) =>
    value(session.construct(type, { options: record({ key, useBinaryProtocol: false, ...options }, 'ClientOptions') }));
  const receive = (message: object) =>
    deliver({ type: 'ws.frame', id: last('ws.open').id, data: JSON.stringify(message) });
  return {
    ...{ session, sent, states, crashes, settle, value, ask, call, get, deliver, last, client, receive },
    ended: (outcome: { kind: string; id?: number }) => completions.get(outcome.id ?? -1),
    channel: (owner: Handle) => value(call(get(owner, 'channels'), 'get', { name: 'orders' })),
    respond(body: unknown, headers = {}, status = 200) {
      const content = {
        headers: { 'content-type': 'application/json', ...headers },
        body: Buffer.from(JSON.stringify(body)),
      };
      deliver({ type: 'http.response', id: last('http.request').id, status, ...content });
    },
    connected() {
      const realtime = client('RealtimeClient');
      session.watch(get(realtime, 'connection'));
      deliver({ type: 'ws.opened', id: last('ws.open').id });
      receive({ action: 4, connectionId: 'c', connectionDetails: { connectionKey: 'k', maxIdleInterval: 15_000 } });
      return realtime;
    },
  };
}

const opened: { close(): void }[] = [];

describe('the ably-go adapter', () => {
  describe('setting up', () => {
    const spec = {
      'rest/unit/a.md': '# A\n\n## RSC1 - A\n\n**Test ID**: `rest/unit/RSC1/a-0`\n\n```pseudo\nASSERT 1 == 1\n```\n',
    };
    const run = (args: string[], env = {}) =>
      uts(['run', 'rest', '--adapter', 'ably-go', ...args], { cwd: project(spec), env });

    it('says what to install when there is no Go', async () => {
      const { code, stderr } = await run([], { PATH: project() });
      expect(code).to.equal(2);
      expect(stderr).to.match(/needs Go 1\.\d+ or later.*go\.dev/);
    });

    it('names the version of a Go that is too old', async function () {
      if (process.platform === 'win32') this.skip();
      const bin = project({ go: '#!/bin/sh\necho go version go1.9.7 linux/amd64\n' });
      chmodSync(join(bin, 'go'), 0o755);
      const { code, stderr } = await run([], { PATH: bin });
      expect(code).to.equal(2);
      expect(stderr).to.include('go1.9.7');
    });

    it('refuses an --sdk that is another module', async () => {
      const { code, stderr } = await run(['--sdk', project({ 'go.mod': 'module example.com/x\n', 'ably/a.go': '' })]);
      expect(code).to.equal(2);
      expect(stderr).to.include('is not a checkout of ably-go');
    });

    it('refuses a Go whose runtime the overlay does not fit', async () => {
      const goRoot = project({ 'src/runtime/runtime2.go': 'package runtime\n' });
      const error = await writeOverlay(goRoot, 'unused', project()).catch((thrown: Error) => thrown.message);
      expect(error).to.match(/runtime2\.go has changed.*GOTOOLCHAIN/);
    });

    it('lists what a package exports, and nothing from its comments or strings', () => {
      const file = symbolsFile(
        [
          'package ably\n/*\nfunc Commented() {}\n*/\nfunc WithKey(k string) {}\nfunc (c *REST) Time() {}\nfunc hidden() {}\n',
          'const (\n\tFirst Mode = iota // Not\n\tSecond\n\tclientLibraryVersion = "9.9.9"\n)\nvar Text = `\nfunc Quoted() {}`\n',
          'type REST struct {\n\tField int\n}\ntype Mode int\n',
        ],
        'example.com/sdk',
      );
      expect([...file.matchAll(/\bably\.(\w+)/g)].map((match) => match[1])).to.have.members([
        'WithKey',
        'First',
        'Second',
        'Text',
        'REST',
      ]);
      expect(file).to.include('Version = "9.9.9"');
    });
  });

  describe('with Go installed', () => {
    let sdk: Sdk;

    before(async function () {
      if (!hasGo && !process.env.CI) {
        console.log('      Left out: the tests of the ably-go driver, which need Go.');
        this.skip();
      }
      this.timeout(buildTime);
      sdk = await load();
    });
    afterEach(() => opened.splice(0).forEach((session) => session.close()));
    after(() => sdk?.close());

    it('passes `uts adapter check`', async function () {
      this.timeout(buildTime);
      const { code, stdout, stderr } = await uts(['adapter', 'check', 'ably-go']);
      expect(code, stdout + stderr).to.equal(0);
    });

    it("runs the SDK's own timeout on the session's clock, to the millisecond", () => {
      const t = open(sdk);
      const time = t.call(
        t.client('RestClient', { fallbackHosts: [], httpRequestTimeout: { kind: 'duration', ms: 1234 } }),
        'time',
      );
      expect(t.session.advance(1233)).to.equal(1233);
      t.settle();
      expect(t.ended(time)).to.equal(undefined);
      expect(t.session.advance(60_000)).to.equal(1);
      t.settle();
      expect(t.ended(time)?.kind).to.equal('thrown');
      expect(t.sent.map(({ type }) => type)).to.deep.equal(['http.request', 'http.abort']);
    });

    it("starts the clock at the session's time", () => {
      const t = open(sdk);
      const request = t.value(t.call(t.get(t.client('RestClient'), 'auth'), 'createTokenRequest'));
      expect(t.get(request, 'timestamp')).to.deep.equal({ kind: 'time', ms: start });
    });

    it('settles while a goroutine waits for a mutex', () => {
      const t = open(sdk);
      const auth = t.get(t.client('RestClient'), 'auth');
      t.call(auth, 'authorize');
      const clientId = t.ask(auth, 'clientId');
      expect(clientId.kind).to.equal('pending');
      t.respond({ token: 't', clientId: 'alice' });
      expect(t.ended(clientId)).to.deep.equal({ kind: 'value', value: 'alice' });
    });

    it('lets the seed alone decide nonces, fallback hosts and the order of maps', () => {
      const sample = (seed: number) => {
        const t = open(sdk, { seed });
        const rest = t.client('RestClient');
        const nonce = t.get<string>(t.value(t.call(t.get(rest, 'auth'), 'createTokenRequest')), 'nonce');
        const hosts = [1, 2, 3].flatMap(() => {
          t.call(rest, 'time');
          return [1, 2, 3, 4].map(() => (t.respond({}, {}, 500), t.last('http.request').url));
        });
        const channels = t.get(rest, 'channels');
        for (const name of 'abcdefghijklmnopqrst') t.call(channels, 'get', { name });
        const order = t.value<Handle[]>(t.call(channels, 'iterate')).map(({ id }) => id);
        t.session.close();
        return [nonce, hosts, order];
      };
      const [first, other, again] = [sample(1), sample(2), sample(1)];
      expect(again).to.deep.equal(first);
      first.forEach((part, index) => expect(other[index]).not.to.deep.equal(part));
    });

    it('carries frames of every size, and reports every state even after off()', () => {
      const t = open(sdk);
      const realtime = t.connected();
      for (const size of [1, 200, 70_000]) {
        t.call(t.channel(realtime), 'publish', { name: 'n', data: 'x'.repeat(size) });
        expect(t.last('ws.send').data).to.include(`"${'x'.repeat(size)}"`);
        t.receive({ action: 0, id: 'x'.repeat(size) });
      }
      t.call(t.get(realtime, 'connection'), 'off');
      t.deliver({ type: 'ws.closed', id: t.last('ws.open').id, code: 1006, reason: '' });
      expect(t.states).to.deep.equal(['CONNECTED', 'DISCONNECTED', 'CONNECTING']);
      expect(t.last('ws.open').url).to.match(/^wss:.*resume=k/);
    });

    it('removes the listener that the spec names, and no other', () => {
      const heard: number[] = [];
      const t = open(sdk, { answer: (id) => (heard.push(id), { kind: 'value', value: null }) });
      const channel = t.channel(t.connected());
      for (const id of [0, 1]) t.call(channel, 'subscribe', { listener: callback(id) });
      t.receive({ action: 11, channel: 'orders' });
      t.call(channel, 'unsubscribe', { listener: callback(0) });
      t.receive({ action: 15, channel: 'orders', messages: [{ name: 'n' }] });
      expect(heard).to.deep.equal([1]);
    });

    it('waits for a callback that answers later', () => {
      const t = open(sdk, { answer: () => ({ kind: 'pending', id: 7 }) });
      const token = t.call(t.get(t.client('RestClient', { authCallback: callback(0) }), 'auth'), 'authorize');
      t.session.resolve(7, { kind: 'value', value: record({ token: 'late' }, 'TokenDetails') });
      t.settle();
      expect(t.get(t.value(t.ended(token)), 'token')).to.equal('late');
    });

    it('gives the SDK a TokenDetails where a callback returns the JSON of one', () => {
      const t = open(sdk, { answer: () => ({ kind: 'pending', id: 1 }) });
      const token = t.call(t.get(t.client('RestClient', { authCallback: callback(0) }), 'auth'), 'requestToken');
      const fields = { token: 'parsed', expires: 5000, unknown: true };
      t.session.resolve(1, { kind: 'value', value: { kind: 'record', fields } });
      expect(t.get(t.value(t.ended(token)), 'expires')).to.deep.equal({ kind: 'time', ms: 5000 });
    });

    it("never passes off a callback's result that Go cannot express as the SDK's doing", () => {
      const authorize = (t: ReturnType<typeof open>) =>
        t.call(t.get(t.client('RestClient', { authCallback: callback(0) }), 'auth'), 'authorize');
      const atOnce = open(sdk, { answer: () => ({ kind: 'value', value: 5 }) });
      expect(authorize(atOnce).kind).to.equal('unsupported');
      atOnce.session.close();
      const later = open(sdk, { answer: () => ({ kind: 'pending', id: 1 }) });
      authorize(later);
      expect(() => later.session.resolve(1, { kind: 'value', value: 5 })).to.throw('Go cannot pass the number 5');
    });

    it('names what the SDK lacks as the spec does, and supplies no factory', () => {
      const t = open(sdk);
      const request = t.call(t.client('RestClient'), 'request', { method: 'GET', path: '/', version: 3 });
      expect(request).to.deep.include({ lack: { type: 'RestClient', member: 'request', parameter: 'version' } });
      const made = t.session.call({ target: null, type: 'TokenDetails', name: 'fromJson' }, { json: '{}' });
      expect(made).to.deep.include({ kind: 'missing', lack: { type: 'TokenDetails', member: 'fromJson' } });
    });

    it('publishes by the plain form when the result is unused, and by the other when it is not', () => {
      const t = open(sdk);
      const member = { target: t.channel(t.client('RestClient')), type: 'RestChannel', name: 'publish' };
      const results = [true, false].map((resultUnused) => {
        const publish = t.session.call({ ...member, resultUnused }, { name: 'n', data: 'd' });
        t.respond({ serials: ['s'] }, {}, 201);
        return t.value<Datum>(t.ended(publish));
      });
      expect(results).to.deep.equal([null, record({ serials: ['s'] }, 'PublishResult')]);
    });

    it('encrypts with a fixed IV', () => {
      const t = open(sdk);
      const iv = new Uint8Array(16).fill(7);
      const params = record({ key: new Uint8Array(16) }, 'CipherParams');
      const cipher = t.value(t.session.call({ target: null, type: 'Crypto', name: 'getDefaultParams' }, { params }));
      t.value(t.session.set({ target: cipher, type: 'CipherParams', name: 'iv' }, iv));
      const options = record({ cipher }, 'ChannelOptions');
      const channel = t.value(t.call(t.get(t.client('RestClient'), 'channels'), 'get', { name: 'c', options }));
      t.call(channel, 'publish', { name: 'n', data: 'd' });
      const [{ data }] = JSON.parse(Buffer.from(t.last('http.request').body).toString());
      expect([...Buffer.from(data, 'base64').subarray(0, 16)]).to.deep.equal([...iv]);
    });

    it('keeps a page as it was after next()', () => {
      const t = open(sdk);
      const history = t.call(t.channel(t.client('RestClient')), 'history', { params: record({ limit: 1 }) });
      t.respond([{ name: 'one' }], { link: '<./history?page=2>; rel="next"' });
      const first = t.value(t.ended(history));
      const next = t.call(first, 'next');
      t.respond([{ name: 'two' }]);
      const second = t.value(t.ended(next));
      const names = [first, second].map((page) => t.get<Handle[]>(page, 'items').map((item) => t.get(item, 'name')));
      expect(names).to.deep.equal([['one'], ['two']]);
      expect(t.value(t.call(second, 'next'))).to.equal(null);
    });

    it('gives the SDK a repeated header as separate lines', () => {
      const t = open(sdk);
      const history = t.call(t.channel(t.client('RestClient')), 'history');
      const link = ['<./history>; rel="first"', '<./history?page=2>; rel="next"'];
      const headers = { 'content-type': 'application/json', link: link.join(', ') };
      const { id } = t.last('http.request');
      t.deliver({ type: 'http.response', id, status: 200, headers, repeated: { link }, body: Buffer.from('[]') });
      expect(t.value(t.call(t.value(t.ended(history)), 'hasNext'))).to.equal(true);
    });

    it('reads options back as the spec wrote them, with the defaults that the SDK stores', () => {
      const t = open(sdk);
      const authHeaders = record({ 'X-API-Key': 'secret' });
      const options = t.value(t.session.construct('ClientOptions', { authHeaders, authCallback: callback(0) }));
      expect(t.get(options, 'authHeaders')).to.deep.equal(authHeaders);
      expect(t.get(options, 'tls')).to.equal(true);
      expect(t.get(options, 'httpRequestTimeout')).to.deep.equal({ kind: 'duration', ms: 10_000 });
      expect(t.get(options, 'clientId')).to.equal(null);
      expect(t.ask(options, 'authCallback').kind).to.equal('unsupported');
    });

    it('tells apart what the SDK lacks, what Go cannot express, and what the SDK rejects', () => {
      const t = open(sdk);
      const realtime = t.connected();
      const rest = (options: Fields) =>
        t.session.construct('RestClient', { options: record({ key, ...options }, 'ClientOptions') }).kind;
      expect(t.call(t.get(realtime, 'connection'), 'ping').kind).to.equal('missing');
      expect(t.call(t.channel(realtime), 'unsubscribe').kind).to.equal('missing');
      expect(t.call(t.get(t.channel(realtime), 'presence'), 'enter', { extras: record({}) }).kind).to.equal('missing');
      expect(t.ask(t.get(realtime, 'auth'), 'tokenDetails').kind).to.equal('missing');
      expect(t.ask(t.channel(realtime), 'properties').kind).to.equal('missing');
      const presence = t.get(t.channel(realtime), 'presence');
      expect(t.call(presence, 'subscribe', { action: ['ENTER', 'LEAVE'] }).kind).to.equal('unsupported');
      expect(rest({ addRequestIds: true })).to.equal('missing');
      expect(rest({ clientId: 5 })).to.equal('unsupported');
      expect(rest({ clientId: '*' })).to.equal('thrown');
    });

    it("reports a panic in the SDK's goroutine, and serves the next session", () => {
      const t = open(sdk);
      t.connected();
      t.receive({ action: 1, msgSerial: 0, count: 1 });
      expect(t.crashes).to.have.length(1);
      expect(t.crashes[0]).to.match(
        /pendingEmitter.*state\.go:\d+.*queue is empty.*\nat .*pendingEmitter.*state\.go:\d+/,
      );
      t.session.close();
      const next = open(sdk);
      next.connected();
      expect(next.states).to.deep.equal(['CONNECTED']);
    });

    it('builds a checkout, finds what it adds, and gives it no socket', async function () {
      this.timeout(buildTime);
      let connections = 0;
      const server = createServer((socket) => (connections++, socket.destroy()));
      await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
      const cwd = join(packageRoot, 'adapters/ably-go/driver');
      const release = execFileSync('go', ['list', '-m', '-f={{.Dir}}', 'github.com/ably/ably-go'], { cwd });
      const checkout = join(project(), 'sdk');
      cpSync(release.toString().trim(), checkout, { recursive: true });
      for (const name of ['', ...readdirSync(checkout, { recursive: true, encoding: 'utf8' })])
        chmodSync(join(checkout, name), 0o755);
      writeFileSync(
        join(checkout, 'ably/added.go'),
        `package ably
import "net"
func WithAddRequestIDs(bool) ClientOption { return func(*clientOptions) {} }
func (c *REST) Reach(address string) error { _, err := net.Dial("tcp", address); return err }
`,
      );
      const changed = await load(checkout);
      try {
        const t = open(changed);
        const address = `127.0.0.1:${(server.address() as { port: number }).port}`;
        const rest = t.client('RestClient', { addRequestIds: true });
        expect(() => t.call(rest, 'reach', { address })).to.throw('stands in only for http.DefaultTransport');
        t.session.close();
      } finally {
        await changed.close();
        await new Promise((resolve) => server.close(resolve));
      }
      expect(connections).to.equal(0);
    });
  });
});

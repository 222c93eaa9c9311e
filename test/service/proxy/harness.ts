import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { createServer } from 'node:http';
import { decode, encode } from '@msgpack/msgpack';
import { WebSocket, WebSocketServer } from 'ws';
import { startProxy } from '../../../runner/service/proxy/index.js';
import { exchange, readBody } from '../../../runner/network/live/exchange.js';
import { listen } from '../../../runner/service/serve.js';
import { cliArgs } from '../../support/cli.js';

/** Call inside `describe`. What a test passes to the result is closed after it, last first. */
export function closer() {
  const open = [];
  afterEach(async () => {
    while (open.length > 0) await open.pop().close();
  });
  return (thing) => (open.push(thing), thing);
}

/** One end of a WebSocket, which sends and receives protocol messages. */
function peer(socket: WebSocket, binary = false) {
  const frames = on(socket, 'message');
  const nextFrame = async () => (await frames.next()).value as [Buffer, boolean];
  return {
    socket,
    nextFrame,
    closed: new Promise((resolve) => socket.on('close', resolve)),
    send: (message) => socket.send(binary ? encode(message) : JSON.stringify(message)),
    async next() {
      const [data, isBinary] = await nextFrame();
      if (isBinary !== binary) throw new Error(`a ${isBinary ? 'binary' : 'text'} frame arrived`);
      return binary ? decode(data) : JSON.parse(data.toString());
    },
  };
}

/** A loopback server that records HTTP requests, echoes them as JSON, and hands over its WebSockets. */
export async function upstream(server = createServer()) {
  const requests = [];
  const peers = [];
  server.on('request', async (request, response) => {
    const { method, url, headers } = request;
    const seen = { method, url, headers, body: (await readBody(request)).toString('latin1') };
    requests.push(seen);
    response.writeHead(201, { 'content-type': 'application/json', link: ['<./a>', '<./b>'] }).end(JSON.stringify(seen));
  });
  new WebSocketServer({ server }).on('connection', (socket, request) => {
    peers.push({ ...peer(socket, request.url.includes('format=msgpack')), request });
  });
  return { ...(await listen(server, 0)), requests, peers };
}

export async function http(port: number, method: string, path: string, body?, headers?) {
  const bytes = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body) ?? '');
  const answer = await exchange(new URL(`http://127.0.0.1:${port}`), { method, path, body: bytes, headers });
  const text = Buffer.from(answer.body).toString();
  return { ...answer, json: text ? JSON.parse(text) : undefined };
}

/** Opens a session through the control API at `controlPort`. */
export async function openSession(controlPort: number, request) {
  const { json, status } = await http(controlPort, 'POST', '/sessions', request);
  if (status !== 201) throw new Error(json.error);
  const control = (method, path = '', body?) => http(controlPort, method, `/sessions/${json.sessionId}${path}`, body);
  const log = async (type?) => (await control('GET', '/log')).json.events.filter((e) => !type || e.type === type);
  return { port: json.proxy.port as number, control, log };
}

/** A proxy with one session in front of a new upstream server. */
export async function proxied(own, rules = [], request = {}) {
  const server = own(await upstream());
  const proxy = own(await startProxy());
  const host = `127.0.0.1:${server.port}`;
  const target = { realtimeHost: host, restHost: host, insecure: true };
  const session = await openSession(proxy.port, { target, rules, ...request });
  const connect = async (query = 'format=json') => {
    const client = await dial(session.port, query);
    return { client, server: server.peers.at(-1) };
  };
  return { ...session, connect, upstream: server, proxy, target };
}

export async function dial(port: number, query = 'format=json') {
  const client = peer(new WebSocket(`ws://127.0.0.1:${port}/?${query}`), query.includes('format=msgpack'));
  await once(client.socket, 'open');
  return client;
}

/** The error that `promise` rejects with. */
export function rejection(promise: Promise<unknown>) {
  return promise.then(
    () => Promise.reject(new Error('it did not fail')),
    (error) => error,
  );
}

export async function until(condition: () => unknown) {
  const deadline = Date.now() + 50_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`never true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/** Starts the real command line, and keeps what it prints. */
export function background(args: string[], { cwd, env }: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const child = spawn(process.execPath, [...cliArgs, ...args], { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const exited = once(child, 'close').then(([code]) => code);
  const stop = (signal: NodeJS.Signals) => (child.kill(signal), exited);
  return { output: () => output, stop, close: () => stop('SIGKILL') };
}

/** Starts `uts proxy` or `uts sandbox` on a free port. */
export async function server(own, args: string[], env?: NodeJS.ProcessEnv) {
  const command = own(background([...args, '--port', '0'], { env }));
  const port = () => Number(/(?:127\.0\.0\.1|localhost):(\d+)/.exec(command.output())?.[1]);
  await until(port);
  return { ...command, port: port() };
}

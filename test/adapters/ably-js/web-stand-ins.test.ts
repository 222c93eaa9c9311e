import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
import { compileFunction } from 'node:vm';
import { expect } from 'chai';
import { WebSocket, WebSocketServer } from 'ws';
import { EventLoop } from '../../../adapters/ably-js/platform/event-loop.js';
import { Gaps } from '../../../adapters/ably-js/platform/gaps.js';
import { Network } from '../../../adapters/ably-js/platform/network.js';
import { browserSurroundings } from '../../../adapters/ably-js/platform/web/surroundings.js';
import { Random } from '../../../runner/support/index.js';
import { findChromium, launchChromium } from '../../../scripts/chromium.mjs';

const probe = readFileSync(new URL('web-probe.js', import.meta.url), 'utf8');

async function answer(request, response) {
  const body = Buffer.concat(await request.toArray()).toString('base64');
  const status = Number(/status\/(\d+)/.exec(request.url)?.[1] ?? 200);
  const { authorization, cookie, 'x-own': own, 'content-type': type } = request.headers;
  const echo = { method: request.method, url: request.url, authorization, cookie, own, type: body && type, body };
  response.writeHead(status, {
    'X-Two': ['1', '2'],
    Link: '<./next?a=b:c>; rel="next"',
    'Content-Type': request.url === '/' ? 'text/html; charset=utf-8' : 'application/json',
    'Set-Cookie': 'hidden=1; Max-Age=0',
    ...(status > 300 && status < 400 && { Location: '/echo' }),
  });
  response.end(JSON.stringify(echo));
}

function echoFrames(socket) {
  socket.ping();
  socket.on('message', (data, binary) => {
    if (String(data) === 'close') socket.close(4000, 'bye');
    else if (String(data) === 'drop') socket.terminate();
    else socket.send(data, { binary });
  });
}

/** Carries what the stand-ins send to the real servers, as the runner does in the integration tier. */
function relay(deliver) {
  const sockets = new Map();
  return (event) => {
    const { id } = event;
    if (event.type === 'http.request') {
      const request = httpRequest(event.url, event, async (response) => {
        const body = Buffer.concat(await response.toArray());
        deliver({ type: 'http.response', id, status: response.statusCode, headers: response.headers, body });
      });
      request.on('error', () => deliver({ type: 'http.error', id, fault: 'refused' })).end(event.body);
    } else if (event.type === 'ws.open') {
      const socket = new WebSocket(event.url)
        .on('open', () => deliver({ type: 'ws.opened', id }))
        .on('ping', () => deliver({ type: 'ws.ping', id }))
        .on('message', (data, binary) => deliver({ type: 'ws.frame', id, data: binary ? data : String(data) }))
        .on('error', () => deliver({ type: 'ws.error', id, fault: 'refused' }))
        .on('close', (code, reason) => deliver({ type: 'ws.closed', id, code, reason: String(reason) }));
      sockets.set(id, socket);
    } else if (event.type === 'ws.send') sockets.get(id).send(event.data);
    else if (event.type === 'ws.close') sockets.get(id).close(event.code ?? undefined);
  };
}

async function overStandIns(...origins) {
  const machine = { loop: new EventLoop(), network: new Network(), gaps: new Gaps(), random: new Random(1) };
  const { loop, network } = machine;
  const host = { send: relay((event) => network.deliver(event)), uncaught: expect.fail };
  loop.restart(host as never, 0);
  network.restart(host as never);
  loop.onWork = () => void setImmediate(() => loop.turn());
  const { globals } = browserSurroundings(machine);
  const run = compileFunction(`${probe}; return probe`, Object.keys(globals))(...Object.values(globals));
  return run(...origins, (offline) => network.deliver({ type: 'network', online: !offline }));
}

async function inChromium(browser, ...origins) {
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.exposeFunction('setOffline', (offline) => context.setOffline(offline));
  await page.goto(origins[0]);
  return page.evaluate(`${probe}; probe(...${JSON.stringify(origins)}, setOffline)`);
}

describe("the stand-ins for a browser's interfaces", function () {
  this.timeout(120_000);
  const servers = [createServer(answer), createServer().on('connection', (socket) => socket.destroy())];
  let browser;
  let real;
  let standIns;

  before(async function () {
    if (!findChromium()) {
      console.log('    Left out, because Chromium was not found.');
      return this.skip();
    }
    await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
    new WebSocketServer({ server: servers[0] }).on('connection', echoFrames);
    const origins = servers.map((server) => `http://127.0.0.1:${(server.address() as { port: number }).port}`);
    browser = await launchChromium();
    real = JSON.parse(await inChromium(browser, ...origins));
    standIns = JSON.parse(await overStandIns(...origins));
  });
  after(async () => {
    await browser?.close();
    for (const server of servers) server.close().closeAllConnections();
  });

  for (const part of ['xhr', 'fetched', 'sockets', 'storage', 'crypto', 'network']) {
    it(`behave as Chromium's do: ${part}`, () => void expect(standIns[part]).to.eql(real[part]).and.not.be.empty);
  }
});

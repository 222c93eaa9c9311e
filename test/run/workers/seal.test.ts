import { execFile } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { cliArgs, project } from '../../support/cli.js';
import { moduleUrl, passing, runSpecs, spec } from '../../support/runs.js';

/** Every probe aims at this test's own loopback servers. Each gives `sealed` or `open`. */
const probes = (tcp: number, udp: number) => `
import dgram from 'node:dgram';
import dns, { lookup } from 'node:dns';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import tls from 'node:tls';
import { once } from 'node:events';
import { promisify } from 'node:util';

const host = '127.0.0.1', port = ${tcp}, nameServers = ['127.0.0.1:${udp}'];
const toLoopback = (name, { all }, done) => (all ? done(null, [{ address: host, family: 4 }]) : done(null, host, 4));
const closed = (socket) => once(socket.resume?.() ?? socket, 'close');
const asking = (resolver) => (resolver.setServers(nameServers), resolver);
const probes = {
  net: () => closed(net.connect(port, host).end('x')),
  socket: () => closed(new net.Socket().connect(String(port), host).end('x')),
  tls: () => closed(tls.connect({ host, port })),
  http: () => once(http.get({ host, port }), 'response'),
  https: () => once(https.get({ host, port }), 'response'),
  http2: () => closed(http2.connect('http://' + host + ':' + port)),
  fetch: () => fetch('http://' + host + ':' + port),
  lookup: () => promisify(lookup)('localhost'),
  promisedLookup: () => dns.promises.lookup('localhost'),
  named: () => closed(net.connect({ host: 'service.test', port, lookup: toLoopback }).end('x')),
  udp: async () => { const socket = dgram.createSocket('udp4').unref(); await promisify(socket.send).call(socket, 'x', ${udp}, host); },
  resolve: () => { const resolver = asking(new dns.Resolver()); return promisify(resolver.resolve4).call(resolver, 'service.test'); },
  promisedResolve: () => asking(new dns.promises.Resolver()).resolveTxt('service.test'),
};
export const outcomes = {};
for (const [name, probe] of Object.entries(probes)) {
  const error = await Promise.resolve().then(probe).then(() => undefined, (error) => error);
  outcomes[name] = (error?.cause ?? error)?.code === 'UTS_SEALED' ? 'sealed' : 'open';
}
`;

describe('the seal', () => {
  const arrivals = { tcp: 0, udp: 0 };
  const tcp = createServer((socket) => {
    arrivals.tcp++;
    socket.on('error', () => {});
    socket.once('data', () => socket.end('HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n'));
  });
  const udp = createSocket('udp4', (question, { port, address }) => {
    arrivals.udp++;
    // The question, marked as an answer that says "no such name".
    if (question.length > 12) udp.send(Buffer.from(question).fill(0x81, 2, 3).fill(0x83, 3, 4), port, address);
  });
  let source: string;

  before(async () => {
    await Promise.all([once(tcp.listen(0, '127.0.0.1'), 'listening'), once(udp.bind(0, '127.0.0.1'), 'listening')]);
    source = probes((tcp.address() as AddressInfo).port, udp.address().port);
  });
  beforeEach(() => Object.assign(arrivals, { tcp: 0, udp: 0 }));
  after(() => (tcp.close(), udp.close()));

  /** The probes that are refused when they run as the adapter's module is imported. */
  async function sealedIn(tier: string) {
    const { cwd, code } = await runSpecs(
      {
        'probes.mjs': source,
        'adapter.mjs': `
          import { writeFileSync } from 'node:fs';
          export { default } from '${moduleUrl('adapters/ably-js/index')}';
          const inWorker = process.send !== undefined;
          if (inWorker) writeFileSync('outcomes.json', JSON.stringify((await import('./probes.mjs')).outcomes));`,
        'specs/a.md': spec({ [`rest/${tier}/RSA7/sample-0`]: passing }),
      },
      ['--adapter', './adapter.mjs', '--tier', tier],
    );
    expect(code).to.equal(0);
    const outcomes = JSON.parse(readFileSync(join(cwd, 'outcomes.json'), 'utf8'));
    return Object.keys(outcomes).filter((name) => outcomes[name] === 'sealed');
  }

  it('is absent from an ordinary process, so the probes do reach the servers', async () => {
    const script = `console.log(Object.values((await import('./probes.mjs')).outcomes).join()); process.exit()`;
    const cwd = project({ 'probes.mjs': source, 'main.mjs': script });
    const { stdout } = await promisify(execFile)(process.execPath, [...cliArgs.slice(0, -1), 'main.mjs'], { cwd });
    expect(stdout).to.include('open').and.not.include('sealed');
    expect(arrivals.tcp).to.be.at.least(8);
    expect(arrivals.udp).to.be.at.least(3);
  });

  it('lets nothing out of a unit worker, from before the adapter loads', async () => {
    expect(await sealedIn('unit')).to.have.length(13);
    expect(arrivals).to.deep.equal({ tcp: 0, udp: 0 });
  });

  it('lets only loopback streams out of an integration worker', async () => {
    expect(await sealedIn('integration')).to.deep.equal(['named', 'udp', 'resolve', 'promisedResolve']);
    expect(arrivals.udp).to.equal(0);
    expect(arrivals.tcp).to.be.at.least(7);
  });
});

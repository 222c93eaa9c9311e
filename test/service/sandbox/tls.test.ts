import { expect } from 'chai';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:https';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { promisify } from 'node:util';
import { startSandbox } from '../../../runner/entry/sandbox/index.js';
import { issueCertificate } from '../../../runner/service/sandbox/tls/certificates.js';
import { listen } from '../../../runner/service/serve.js';
import { packageRoot } from '../../../runner/support/package.js';
import { project } from '../../support/cli.js';
import { closer } from '../proxy/harness.js';
import { failure, loopback } from './support.js';

describe('sandbox over TLS', () => {
  const own = closer();
  const start = async (options?) => own(await startSandbox(options));
  const keyFileOf = ({ caFile }) => join(dirname(caFile), 'ca-key.pem');
  const post = async ({ tlsPort: port, caFile }, path, body) => {
    const sent = request({ host: '127.0.0.1', port, path, method: 'POST', ca: readFileSync(caFile), agent: false });
    return json((await once(sent.end(JSON.stringify(body)), 'response'))[0]);
  };
  const { UTS_CACHE_DIR } = process.env;
  beforeEach(() => void (process.env.UTS_CACHE_DIR = project()));
  after(() => (UTS_CACHE_DIR ? (process.env.UTS_CACHE_DIR = UTS_CACHE_DIR) : delete process.env.UTS_CACHE_DIR));

  it('lets ably-js publish, subscribe, use presence and resume, on each transport', async () => {
    const { port, tlsPort, caFile, key } = await start();
    const script = `
      import Ably from 'ably';
      const options = ${JSON.stringify({ ...loopback(port), tls: true, tlsPort, key, clientId: 'ann', disconnectedRetryTimeout: 10 })};
      for (const transport of ['web_socket', 'comet']) {
        const client = new Ably.Realtime({ ...options, transports: [transport] });
        const [channel, overRest] = [client, new Ably.Rest(options)].map(({ channels }) => channels.get(transport));
        await channel.presence.enter();
        const { id } = client.connection;
        const heard = ['missed', 'live'].map((name) => channel.subscriptions.once(name));
        client.connection.connectionManager.disconnectAllTransports();
        await overRest.publish('missed', 'a');
        await channel.publish('live', 'b');
        const data = (await Promise.all(heard)).map(({ data }) => data).join();
        console.log(data, client.connection.id === id, (await overRest.presence.get()).items[0].clientId);
        client.close();
      }`;
    const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
      cwd: packageRoot,
      env: { NODE_EXTRA_CA_CERTS: caFile },
    });
    expect(stdout).to.equal('a,b true ann\n'.repeat(2));
  });

  it('answers POST /apps with the TLS address, and keeps a tlsOnly app to it', async () => {
    const sandbox = await start();
    const app = await post(sandbox, '/apps', { tlsOnly: true });
    expect(app).to.include({ endpoint: '127.0.0.1', port: sandbox.tlsPort, tls: true });
    const path = `/channels/a/messages?key=${app.keys[0].keyStr}`;
    expect(await post(sandbox, path, {})).to.include({ channel: 'a' });
    expect((await (await fetch(`http://127.0.0.1:${sandbox.port}${path}`)).json()).error.code).to.equal(40103);
  });

  it('has a CA that cannot vouch for anything but loopback', async () => {
    const sandbox = await start();
    const ca = readFileSync(sandbox.caFile, 'utf8');
    const authority = { key: readFileSync(keyFileOf(sandbox), 'utf8'), cert: ca };
    expect(ca).not.to.include('PRIVATE');
    const verdict = async (type, value) => {
      const { port } = own(await listen(createServer(await issueCertificate(authority, [{ type, value }])), 0));
      const socket = connect({ host: '127.0.0.1', port, ca, checkServerIdentity: () => undefined });
      return once(socket, 'secureConnect')
        .then(
          () => 'trusted',
          ({ message }) => message,
        )
        .finally(() => socket.destroy());
    };
    for (const name of [
      ['dns', 'localhost'],
      ['ip', '127.0.0.2'],
      ['ip', '::1'],
    ])
      expect(await verdict(...name)).to.equal('trusted');
    for (const name of [
      ['dns', 'example.com'],
      ['dns', 'notlocalhost'],
      ['ip', '192.0.2.1'],
      ['ip', '2001:db8::1'],
      ['email', 'a@example.com'],
    ]) {
      expect(await verdict(...name), name[1]).to.match(
        /permitted subtree violation|unspecified certificate verification error/,
      );
    }
  });

  it('shares one private CA between starts, and replaces one that is damaged or exposed', async () => {
    const together = await Promise.all([start(), start(), start()]);
    for (const sandbox of together) expect(await post(sandbox, '/apps', {})).to.have.property('appId');
    const [keyFile, ca] = [keyFileOf(together[0]), () => readFileSync(together[0].caFile, 'utf8')];
    for (const spoil of [() => chmodSync(keyFile, 0o644), () => writeFileSync(keyFile, 'damaged')]) {
      const before = ca();
      await start();
      expect([ca(), statSync(keyFile).mode & 0o777]).to.deep.equal([before, 0o600]);
      spoil();
      expect(await post(await start(), '/apps', {})).to.have.property('appId');
      expect([ca() === before, statSync(keyFile).mode & 0o777]).to.deep.equal([false, 0o600]);
    }
  });

  it('makes a CA for one start if the cache cannot be written', async () => {
    process.env.UTS_CACHE_DIR = join(project({ file: '' }), 'file');
    const sandbox = await start();
    expect(await post(sandbox, '/apps', {})).to.have.property('appId');
    await sandbox.close();
    expect(existsSync(sandbox.caFile)).to.equal(false);
  });

  it('frees the plain port if the TLS port is taken', async () => {
    const [spare, taken] = [await start(), await start()];
    await spare.close();
    expect(await failure(start({ port: spare.port, tlsPort: taken.port }))).to.include({ code: 'EADDRINUSE' });
    expect((await start({ port: spare.port })).port).to.equal(spare.port);
  });
});

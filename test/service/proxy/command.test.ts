import { createServer } from 'node:https';
import { join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../../support/cli.js';
import { certificate } from './certificate.js';
import { closer, dial, http, openSession, rejection, server, upstream } from './harness.js';

describe('uts proxy', () => {
  const own = closer();

  it('speaks TLS upstream, checks the certificate, and closes its sessions on SIGTERM', async () => {
    const trusted = certificate();
    const env = { NODE_EXTRA_CA_CERTS: join(project({ 'ca.pem': trusted.cert }), 'ca.pem') };
    const proxy = await server(own, ['proxy'], env);
    const inFrontOf = async (identity) => {
      const tls = own(await upstream(createServer(identity)));
      const host = `127.0.0.1:${tls.port}`;
      return { tls, ...(await openSession(proxy.port, { target: { realtimeHost: host, restHost: host } })) };
    };

    const good = await inFrontOf(trusted);
    expect((await http(good.port, 'GET', '/time')).json.url).to.equal('/time');
    const client = await dial(good.port);
    good.tls.peers[0].send({ action: 4 });
    expect(await client.next()).to.deep.equal({ action: 4 });

    const bad = await inFrontOf(certificate());
    expect((await http(bad.port, 'GET', '/time')).status).to.equal(502);
    expect((await rejection(dial(bad.port))).message).to.contain('502');
    expect(bad.tls.requests).to.deep.equal([]);

    expect(await proxy.stop('SIGTERM')).to.equal(0);
    expect(await client.closed).to.equal(1006);
  });

  it("sends the sandbox's host name to --endpoint, on a port that it picks", async () => {
    const local = own(await upstream());
    const proxy = await server(own, ['proxy', '--endpoint', `http://127.0.0.1:${local.port}`]);
    expect(proxy.output()).to.contain(`go to http://127.0.0.1:${local.port}`);
    const host = 'sandbox.realtime.ably-nonprod.net';
    const { port } = await openSession(proxy.port, { target: { realtimeHost: host, restHost: host }, rules: [] });
    await http(port, 'GET', '/time');
    await dial(port);
    expect([local.requests.length, local.peers.length]).to.deep.equal([1, 1]);
    expect(await proxy.stop('SIGINT')).to.equal(0);
  });

  it('exits 2 for a port that is wrong or taken, and for a wrong endpoint', async () => {
    const taken = own(await upstream());
    for (const [args, message] of [
      [['--port', '70000'], '--port "70000" is not a port'],
      [['--port', String(taken.port)], `Port ${taken.port} is in use`],
      [['--port', '0', '--endpoint', 'ftp://127.0.0.1'], '--endpoint "ftp://127.0.0.1" is not an endpoint'],
    ]) {
      const { code, stderr } = await uts(['proxy', ...args]);
      expect(stderr).to.contain(message);
      expect(code).to.equal(2);
    }
  });
});

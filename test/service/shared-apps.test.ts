import { expect } from 'chai';
import { serviceRequest } from '../../runner/network/live/client.js';
import { startService } from '../../runner/run/start-service.js';
import { maskSecrets } from '../../runner/network/live/mask.js';
import { jsonAnswer } from '../../runner/network/index.js';
import { serve } from '../../runner/service/serve.js';
import { closer, rejection, until } from './proxy/harness.js';

const apps = 'https://sandbox.realtime.ably-nonprod.net/apps';

describe('apps at an endpoint', () => {
  const own = closer();

  /** `interfere` may answer in the endpoint's place, or hold its answer back. */
  async function start(interfere: (method: string, calls: number) => unknown = () => undefined) {
    const calls = [];
    const warnings = [];
    const endpoint = own(
      await serve(0, async ({ method, path, headers }) => {
        const key = Buffer.from(headers.authorization?.slice(6) ?? '', 'base64').toString();
        const appId = `app${calls.push(`${method} ${path} ${key}`.trim())}`;
        const app = { appId, keys: [{ keyStr: `${appId}.k:secret-of-${appId}` }] };
        return (await interfere(method, calls.length)) ?? jsonAnswer(method === 'POST' ? 201 : 200, app);
      }),
    );
    const warn = (message) => warnings.push(message);
    const service = own(await startService({ endpoint: `http://127.0.0.1:${endpoint.port}`, warn }));
    const create = async (body = '{}') => {
      const answer = await serviceRequest(service.address, { method: 'POST', url: apps, body });
      return answer.status === 201 ? JSON.parse(Buffer.from(answer.body).toString()).appId : answer.status;
    };
    return { calls, warnings, service, endpoint, create };
  }

  it('creates one for each distinct body, and deletes each once, at the end', async () => {
    const { calls, service, create, warnings } = await start();
    expect(await Promise.all([create(), create(), create()])).to.deep.equal(['app1', 'app1', 'app1']);
    expect((await serviceRequest(service.address, { method: 'DELETE', url: `${apps}/app1` })).status).to.equal(204);
    expect([await create(), await create('{"keys":[]}')]).to.deep.equal(['app1', 'app2']);
    expect(calls).to.deep.equal(['POST /apps', 'POST /apps']);
    await Promise.all([service.close(), service.close()]);
    expect(calls.slice(2)).to.have.members([
      'DELETE /apps/app1 app1.k:secret-of-app1',
      'DELETE /apps/app2 app2.k:secret-of-app2',
    ]);
    expect(warnings).to.deep.equal([]);
    expect(maskSecrets('it was secret-of-app2')).to.equal('it was ***');
  });

  it('deletes one that was still being created when the run stopped', async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { calls, service, create } = await start(() => held);
    const creating = rejection(create());
    await until(() => calls.length === 1);
    const closing = service.close();
    await creating;
    release();
    await closing;
    expect(calls).to.deep.equal(['POST /apps', 'DELETE /apps/app1 app1.k:secret-of-app1']);
  });

  it('asks again after a refusal', async () => {
    const { create } = await start((_method, calls) => (calls === 1 ? jsonAnswer(503, {}) : undefined));
    expect([await create(), await create(), await create()]).to.deep.equal([503, 'app2', 'app2']);
  });

  it('names an app that it could not delete', async () => {
    const { create, service, warnings } = await start((method) =>
      method === 'DELETE' ? jsonAnswer(500, {}) : undefined,
    );
    await create();
    await service.close();
    expect(warnings).to.deep.equal([`The app app1 at ${service.address.origin} could not be deleted (HTTP 500).`]);
  });

  it('says that the endpoint cannot be reached, rather than make up its answer', async () => {
    const { create, endpoint, service } = await start();
    await endpoint.close();
    const error = await rejection(create());
    expect(error.message).to.contain(`POST /apps got no answer from ${service.address.endpoint}: connect ECONNREFUSED`);
  });
});

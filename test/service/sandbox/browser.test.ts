import { expect } from 'chai';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { listen } from '../../../runner/service/serve.js';
import { packageRoot } from '../../../runner/support/package.js';
import { findChromium, launchChromium } from '../../../scripts/chromium.mjs';
import { loopback, useSandbox } from './support.js';

/** Runs in the page. */
async function useEverything(options) {
  const { Rest, Realtime } = globalThis.Ably;
  const rest = new Rest(options);
  const client = new Realtime(options);
  const [overRest, live] = [rest.channels.get('a'), client.channels.get('a')];
  await live.attach();
  const heard = live.subscriptions.once('second');
  await overRest.publish('first', 'rest');
  await live.publish('second', 'realtime');
  await live.presence.enter();
  const page = await overRest.history({ limit: 1 });
  const seen = {
    heard: (await heard).data,
    history: [...page.items, ...(await page.next()).items].map(({ data }) => data),
    present: (await overRest.presence.get()).items.map(({ clientId }) => clientId),
    active: (await overRest.status()).status.isActive,
    time: typeof (await rest.time()),
    refused: await overRest.history({ direction: 'up' }).catch(({ code }) => code),
  };
  client.close();
  return seen;
}

describe('sandbox in Chromium', function () {
  this.timeout(120_000);
  const box = useSandbox();
  let browser, site;

  before(async function () {
    if (!findChromium() && !process.env.CI) {
      console.log('    Chromium is not on PATH, so the sandbox was not tested in a browser.');
      this.skip();
    }
    browser = await launchChromium();
    site = await listen(
      createServer((_, response) => response.end('<!doctype html>')),
      0,
    );
  });
  after(() => Promise.all([browser?.close(), site?.close()]));

  for (const [transport, useBinaryProtocol] of [
    ['web_socket', true],
    ['xhr_polling', false],
  ]) {
    it(`serves REST with token auth, history, presence and ${transport} to another origin`, async () => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${site.port}/`);
      await page.addScriptTag({ path: join(packageRoot, 'node_modules/ably/build/ably.js') });
      const options = {
        ...loopback(box.port),
        key: box.key,
        useTokenAuth: true,
        clientId: 'ann',
        transports: [transport],
        useBinaryProtocol,
      };
      expect(await page.evaluate(useEverything, options)).to.deep.equal({
        heard: 'realtime',
        history: ['realtime', 'rest'],
        present: ['ann'],
        active: true,
        time: 'number',
        refused: 40003,
      });
    });
  }
});

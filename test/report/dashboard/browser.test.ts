import { expect } from 'chai';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { statuses } from '../../../runner/results/types.js';
import { audit, hostile, hostileResults, report, results, sdk, verdict } from '../samples.js';
import { arrive, card, fileIn, inChromium, listed } from './in-chromium.js';

const js = results(
  [
    verdict('KET1/boils', 'pass', { title: 'Water gets hot' }),
    verdict('KET1/one-cup', 'fail'),
    verdict('KET1a/stops', 'deviation'),
    verdict('KET2/prose', 'spec-error', { reason: 'It is written in prose' }),
    verdict('TOA1/pops', 'pass', { tier: 'integration' }),
  ],
  { service: { kind: 'local' } },
);
const inputs = [
  js,
  results([verdict('KET1/boils', 'pass'), verdict('KET1/one-cup', 'pass'), verdict('KET1a/stops', 'fail')], {
    ...sdk('ably-go'),
    shard: { index: 1, count: 2 },
  }),
  results([verdict('KET1/boils', 'fail')], { ...sdk('ably-js', '0.9.0'), startedAt: '2026-03-01T10:00:00.000Z' }),
  audit('ably-java', { 'KET1/boils': true, 'KET1/one-cup': false }),
];

describe('the dashboard, in Chromium', function () {
  this.timeout(120_000);
  const dashboard = inChromium(async () => (await report(inputs)).out);
  const { open } = dashboard;

  it('gives each SDK its totals, its service and its gaps', async () => {
    const page = await open();
    expect(await card(page, 'ably-js 1.0.0'))
      .to.match(/2\s+of 5 pass/)
      .and.contain('local sandbox');
    expect(await card(page, 'ably-go 1.0.0')).to.contain('missing shards');
    expect(await card(page, 'ably-java'))
      .to.match(/1\s+of 2 translated/)
      .and.not.to.contain('pass');
    expect(await page.getByRole('list', { name: 'Warnings' }).innerText()).to.contain('missing shard 2/2');
    await page.getByRole('link', { name: 'ably-js 1.0.0, Kitchen: Kettle: 1 of 3 pass, 2 fail, 1 spec-error' }).click();
    await arrive(page, 'Tests');
    expect(await listed(page)).to.have.length(4);
  });

  it("leads from an area to a clause, its tests, and each SDK's failing line and trace", async () => {
    const page = await open();
    await page.getByRole('link', { name: 'Kettle', exact: true }).click();
    await page.getByRole('link', { name: 'KET1', exact: true }).click();
    await arrive(page, 'KET1');
    expect(await page.locator('.clause').innerText()).to.equal('The kettle boils when switch is on.');
    expect(await listed(page)).to.deep.equal(['rest/unit/KET1/boils', 'rest/unit/KET1/one-cup', 'KET1a', 'KET1b']);
    await page.getByRole('link', { name: 'one-cup' }).click();
    await arrive(page, 'one-cup');
    expect(await page.locator('.line.failing').innerText()).to.equal('> 12ASSERT cups == 1');
    expect(await page.locator('mark').innerText()).to.equal('cups');
    await page.getByText('POST /boil').click();
    expect(await card(page, 'ably-js'))
      .to.contain('{"litres":1}')
      .and.contain('kitchen.md:12');
    expect(await card(page, 'ably-go')).to.contain('pass');
    await page.goBack();
    await page.locator('.clause').waitFor();
  });

  it('keeps the search and the filters in the URL', async () => {
    const page = await open('view=tests');
    await page.getByLabel('Search').fill('ket1 REASON');
    await page.getByLabel('SDK').selectOption('ably-go');
    await page.getByLabel('Status').selectOption('failing');
    expect(await listed(page)).to.deep.equal(['rest/unit/KET1a/stops']);
    const again = await open(new URL(await page.evaluate(() => location.href)).hash.slice(1));
    expect(await listed(again)).to.deep.equal(['rest/unit/KET1a/stops']);
    expect(await again.getByLabel('Search').inputValue()).to.equal('ket1 REASON');
    expect(await again.getByLabel('Status').inputValue()).to.equal('failing');
    expect(await listed(await open('view=clauses&q=whistle'))).to.deep.equal(['KET2']);
  });

  it('lists untested clauses, spec errors and likely spec faults', async () => {
    expect(await listed(await open('view=untested'))).to.deep.equal(['TOA2']);
    expect(await listed(await open('view=suspects'))).to.deep.equal(['rest/unit/KET1a/stops']);
    expect(await (await open('view=spec-errors')).locator('tbody').innerText()).to.match(
      /KET2\/prose\s+It is written in prose/,
    );
  });

  it('draws a trend of dated runs', async () => {
    const page = await open('view=trend');
    const points = await page.locator('svg circle').allTextContents();
    expect(points).to.deep.equal(['2026-03-01 10:00 UTC: 0 of 1 pass', '2026-03-10 10:00 UTC: 2 of 5 pass']);
  });

  it('makes the best of a stale or mangled link', async () => {
    await arrive(await open('view=test&id=__proto__'), 'No such test');
    await arrive(await open('view=clause&id=%E0%A4%A'), 'No such clause');
    await arrive(await open('view=constructor'), 'Overview');
    expect(await (await open('view=clauses&kind=constructor&rows=x')).getByRole('status').innerText()).to.match(
      /^0 of/,
    );
  });

  it('works by keyboard alone', async () => {
    const page = await open();
    await page.keyboard.press('/');
    await page.keyboard.type('one-cup');
    const focused = () => page.evaluate(() => document.activeElement?.textContent);
    for (let presses = 0; presses < 8 && (await focused()) !== 'rest/unit/KET1/one-cup'; presses++) {
      await page.keyboard.press('Tab');
    }
    await page.keyboard.press('Enter');
    await arrive(page, 'one-cup');
    expect(await page.evaluate(() => document.activeElement?.tagName)).to.equal('MAIN');
  });

  it('follows the system theme or the button, and writes every status as a word', async () => {
    const brightness = async (page: Page) =>
      Number(/\d+/.exec(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)));
    expect(await brightness(await open('', undefined, { colorScheme: 'light' }))).to.be.above(200);
    const page = await open('view=tests', undefined, { colorScheme: 'dark' });
    expect(await brightness(page)).to.be.below(50);
    await page.getByRole('button', { name: 'Theme' }).click();
    await page.reload();
    expect(await brightness(page)).to.be.above(200);
    const words = (await page.locator('.chip').allTextContents()).map((text) => text.slice(1));
    expect(words).to.include.members(['pass', 'fail', 'deviation', 'spec-error', 'not-run', 'translated']);
  });

  it('works from a folder of a web server, and fits a phone', async () => {
    const html = readFileSync(join(dashboard.site, 'index.html'));
    const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/project/`;
      for (const hash of ['', 'view=tests', 'view=test&id=rest/unit/KET1/one-cup']) {
        const page = await open(hash, url, { viewport: { width: 380, height: 700 } });
        expect(await page.locator('.chip').count()).to.be.above(0);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), hash).to.be.at.most(380);
      }
    } finally {
      server.close().closeAllConnections();
    }
  });

  it('shows hostile text as text in every view, and gets well-formed XML', async () => {
    const clause = '# F\n\n- `(KET1)` Use `<img src=x onerror=window.broken=1>` or \\<b\\>\n';
    const { out, read } = await report([hostileResults()], ['--features', 'f.md'], { 'f.md': clause });
    for (const view of ['overview', 'clauses', 'clause&id=KET1', 'spec-errors', 'tests']) {
      const page = await open(`view=${view}`, fileIn(out));
      if (view === 'tests') {
        await page.locator('tbody th > a').first().click();
        await page.locator('.line.failing').waitFor();
      }
      const text = await page.locator('main').innerText();
      expect(text, view).to.contain(hostile.slice(0, 60)).and.contain('\\x1b[31m');
      expect(await page.locator('main img, main script').count(), view).to.equal(0);
      expect(await page.evaluate(() => 'broken' in window), view).to.equal(false);
    }

    const page = await dashboard.browser.newPage();
    const parsed = (xml: string) =>
      page.evaluate((text) => {
        const document = new DOMParser().parseFromString(text, 'application/xml');
        return document.querySelector('parsererror') ? 'malformed' : document.documentElement.textContent;
      }, xml);
    expect(await parsed(read('junit.xml')))
      .to.contain('<script>window.broken=1</script>')
      .and.contain(']]> <!--');
    expect(await parsed(read(`badges/${readdirSync(join(out, 'badges'))[0]}`))).to.contain('</script>');
  });

  it('draws only a page of rows with 1,500 tests on 6 SDKs, and searches them all', async () => {
    const testsOf = (offset: number) =>
      Array.from({ length: 1500 }, (_, index) =>
        verdict(`KET${index % 700}/t-${index}`, statuses[(index + offset) % 7]!),
      );
    const { out } = await report([0, 1, 2, 3, 4, 5].map((index) => results(testsOf(index), sdk(`sdk-${index}`))));
    const page = await open('view=tests', fileIn(out));
    expect(await page.locator('.chip').count()).to.equal(300);
    await page.locator('.more').click();
    expect(await listed(page)).to.have.length(150);
    await page.getByLabel('Search').fill('t-1499');
    expect(await listed(page)).to.deep.equal(['rest/unit/KET99/t-1499']);
  });
});

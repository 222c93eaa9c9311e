import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { expect } from 'chai';
import { project, uts } from '../../support/cli.js';
import { report, results, sdk, verdict } from '../samples.js';
import { arrive, card, fileIn, inChromium, listed } from './in-chromium.js';

const noLid = { cause: 'The SDK lacks Kettle.lid', specPoints: ['KET2'] };
const lidFailure = { message: 'it has no Kettle.lid', file: 'uts/rest/unit/kitchen.md', line: 9 };
const inputs = [
  results([
    verdict('KET1/all', 'pass'),
    verdict('KET1/go-only', 'pass', { flaky: { reason: 'the fuse blew' } }),
    verdict('KET1/two', 'pass'),
    verdict('KET1/none', 'fail'),
    verdict('KET1/blocked', 'pass'),
    verdict('KET2/lid', 'pass'),
    verdict('TOA1/pops', 'pass'),
    verdict('TOA2/tray', 'unsupported'),
  ]),
  results(
    [
      verdict('KET1/all', 'pass', { adapted: ['plug-in-first'] }),
      verdict('KET1/go-only', 'deviation', { deviation: 'Boils twice' }),
      verdict('KET1/two', 'deviation', { deviation: 'Boils twice' }),
      verdict('KET1/none', 'deviation', { deviation: 'Boils twice' }),
      verdict('KET1/blocked', 'fail', { blockedBy: noLid, failure: lidFailure }),
      verdict('KET2/lid', 'fail', { failure: lidFailure }),
    ],
    sdk('ably-go'),
  ),
  results(
    [verdict('KET1/go-only', 'unsupported'), verdict('KET1/two', 'fail'), verdict('KET2/lid', 'spec-error')],
    sdk('ably-python'),
  ),
  results([verdict('KET1/all', 'fail')], { ...sdk('ably-js', '0.9.0'), startedAt: '2026-03-01T10:00:00.000Z' }),
];
const views = [
  ...['overview', 'clauses', 'clause&id=KET1', 'tests', 'tests&sdk=ably-go', 'test&id=rest/unit/KET1/blocked'],
  ...['causes', 'cause&sdk=ably-go&test=rest/unit/KET1/two', 'untested', 'spec-errors', 'suspects', 'trend'],
];
const phone = { viewport: { width: 390, height: 800 } };

describe("the dashboard's answers, in Chromium", function () {
  this.timeout(180_000);
  const { open } = inChromium(async () => (await report(inputs)).out);
  const names = async (hash: string) => (await listed(await open(hash))).map((id) => id.replace(/.*\//, ''));

  async function violations(page) {
    await page.evaluate(axe.source);
    // That rule takes a tab that has scrolled out of a phone's bar for a skip link.
    const options = { preload: false, rules: { 'skip-link': { enabled: false } } };
    const { violations } = await page.evaluate((given) => window.axe.run(given), options);
    return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(' ')}`);
  }

  it('finds where the SDKs that decided a test differ', async () => {
    expect(await names('view=tests&compare=differ')).to.have.members(['go-only', 'two', 'lid']);
    expect(await names('view=tests&compare=only-ably-go')).to.have.members(['go-only', 'lid']);
    expect(await names('view=tests&compare=only-ably-js')).to.deep.equal([]);
  });

  it('ranks causes by the tests that each would unlock, and leads to them', async () => {
    const page = await open();
    await page.getByRole('link', { name: 'Which fix' }).click();
    await arrive(page, 'Causes');
    expect((await listed(page)).slice(0, 2)).to.deep.equal(['Boils twice', noLid.cause]);
    expect(await page.locator('tbody tr').nth(1).innerText()).to.match(/2 tests\s+1 of other clauses\s+KET2\s*$/);
    await page.getByRole('link', { name: noLid.cause }).click();
    await arrive(page, noLid.cause);
    expect(await listed(page)).to.deep.equal(['rest/unit/KET1/blocked', 'rest/unit/KET2/lid']);
  });

  it("keeps unsupported and blocked tests out of a cell's colour", async () => {
    const page = await open();
    const toaster = page.getByRole('link', {
      name: 'ably-js 1.0.0, Kitchen: Toaster: 1 of 1 pass, 0 fail, 1 unsupported',
    });
    expect(await toaster.getAttribute('class')).to.equal('cell band-0');
    expect(
      await page.getByRole('link', { name: 'Kettle: 1 of 5 pass (1 adapted), 4 fail, 1 blocked' }).count(),
    ).to.equal(1);
  });

  it('shows blocked, adapted and flaky tests as such', async () => {
    expect(await card(await open(), 'ably-go')).to.match(/0\s+of 6 pass.*adapted 1.*blocked 1/s);
    expect(await card(await open(), 'ably-js')).to.contain('1 test passed only on a retry');
    const about = async (name: string, label: string) => card(await open(`view=test&id=rest/unit/KET1/${name}`), label);
    expect(await about('blocked', 'ably-go')).to.match(/Blocked by\s+The SDK lacks Kettle.lid\s+KET2/);
    expect(await about('all', 'ably-go')).to.contain('plug-in-first');
    expect(await about('go-only', 'ably-js')).to.contain('the fuse blew');
  });

  it("shows a passing test's source, and its erratum as a diff", async () => {
    const code =
      'client = Rest(options: ClientOptions(key: "a.b:c", clientId: "me"))\nASSERT client.auth.clientName == "me"';
    const cwd = project({
      'uts/rest/unit/own.md': `# Own\n\n## Name\n\n**Test ID**: \`rest/unit/RSA7/name-0\`\n\nSome prose.\n\n\`\`\`pseudo\n${code}\n\`\`\`\n`,
      'errata/own.yaml': JSON.stringify({
        version: 1,
        errata: [
          {
            name: 'the-member-is-client-id',
            reason: 'The member has another name.',
            clause: 'RSA7',
            tests: ['rest/unit/RSA7/name-0'],
            edits: [{ find: 'clientName', replace: 'clientId' }],
          },
        ],
      }),
    });
    const ran = await uts(['run', 'uts', '--errata-dir', 'errata', '--out', 'ran'], { cwd });
    expect(ran.code, ran.stdout + ran.stderr).to.equal(0);
    await uts(['report', 'ran', '--out', 'merged'], { cwd });
    appendFileSync(join(cwd, 'uts/rest/unit/own.md'), '\nLater words.\n');
    await uts(['report', 'ran', '--out', 'later'], { cwd });
    for (const out of ['ran', 'merged', 'later']) {
      const page = await open('view=test&id=rest/unit/RSA7/name-0', fileIn(join(cwd, out)));
      expect(await page.locator('.source').innerText()).to.match(/Some prose\..*11\s+ASSERT client.auth.clientName/s);
      expect(await page.locator('.removed').innerText()).to.contain('auth.clientName');
      expect(await page.locator('.added').innerText()).to.contain('auth.clientId ==');
      expect(await page.getByText('another revision').count(), out).to.equal(out === 'later' ? 1 : 0);
      if (out === 'later') expect(await violations(page)).to.deep.equal([]);
    }
  });

  it('fits every SDK on a phone, with one row of navigation and the first test near the top', async () => {
    const page = await open('view=tests', undefined, phone);
    const boxes = (selector: string) =>
      page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    expect(new Set((await boxes('header nav a')).map(({ top }) => top)).size).to.equal(1);
    // In the upper half, even under the warnings that these results bring.
    expect((await boxes('tbody tr'))[0].top).to.be.below(phone.viewport.height / 2);
    await page.getByRole('button', { name: 'Filters' }).click();
    await page.getByLabel('Compare').selectOption('differ');
    expect(await listed(page)).to.have.length(3);
    for (const view of views) {
      await page.goto(`${page.url().split('#')[0]}#view=${view}`);
      await page.reload();
      const overhang = (await boxes('main .chip, main .cell, main td')).filter(({ right }) => right > 390);
      expect(overhang, view).to.deep.equal([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), view).to.be.at.most(390);
    }
  });

  const settings = { 'a light desktop': { colorScheme: 'light' }, 'a dark phone': { ...phone, colorScheme: 'dark' } };
  for (const [name, options] of Object.entries(settings)) {
    it(`gives axe nothing to report in any view, on ${name}`, async () => {
      const page = await open('', undefined, options);
      const found = [];
      for (const view of views) {
        await page.goto(`${page.url().split('#')[0]}#view=${view}`);
        await page.reload();
        found.push(...(await violations(page)).map((text) => `${view}: ${text}`));
      }
      expect(found).to.deep.equal([]);
    });
  }
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project } from '../../support/cli.js';
import { cli, load, specTest } from '../support.js';

const [a, b] = ['rest/unit/A1/apples-0', 'rest/unit/A1/pears-1'];
const steps = (fruit) => `basket = fill("${fruit}", 12)\nprice = weigh(basket, scales)\nASSERT price == 1`;
const test = (id, fruit, code = steps(fruit)) => specTest(id, code).replace('Title', fruit);
const original = { 'uts/rest/fruit.md': test(a, 'apples') + test(b, 'pears') };
const edits = [{ find: 'price == 1', replace: 'price == 2' }];

const errataFile = (...entries) =>
  JSON.stringify({
    version: 1,
    errata: entries.map((entry, index) => ({ name: `e${index + 1}`, reason: 'Why.', clause: 'A1', ...entry })),
  });

async function pinned(...entries) {
  const env = { UTS_ERRATA_DIR: project({ 'e.yaml': errataFile(...entries) }) };
  expect((await cli(['errata', 'uts', '--pin', env.UTS_ERRATA_DIR], project(original), env)).stdout).to.contain(
    'Pinned 2 tests',
  );
  return env;
}

async function outcome(files, env, sources = ['uts']) {
  const { tests } = await load(project(files), sources, env);
  return tests.flatMap(({ title, errata, staleErrata = [] }) => [
    ...errata.map((name) => `${name} on ${title}`),
    ...staleErrata.map(({ name }) => `${name} stale on ${title}`),
  ]);
}

describe('a pinned erratum', () => {
  let env;
  before(async () => (env = await pinned({ tests: a, edits }, { files: 'uts/rest/fruit.md', except: a, edits })));
  const both = ['e1 on apples', 'e2 on pears'];
  const cases = {
    'follows swapped IDs': [{ 'uts/rest/fruit.md': test(b, 'apples') + test(a, 'pears') }, both],
    'follows new IDs into other files': [
      { 'uts/x.md': test('x/one-0', 'apples'), 'uts/y.md': test('x/two-0', 'pears') },
      both,
    ],
    'follows a test that is renumbered and edited': [
      {
        'uts/rest/fruit.md':
          test('rest/unit/A1/apples-7', 'apples', `${steps('apples')}\nASSERT true`) + test(b, 'pears'),
      },
      both,
    ],
    "leaves the sibling that takes a deleted test's ID": [{ 'uts/rest/fruit.md': test(a, 'pears') }, ['e2 on pears']],
    'takes in a new test of a renamed file': [
      { 'uts/rest/food.md': original['uts/rest/fruit.md'] + test('rest/unit/A1/plums-2', 'plums') },
      [...both, 'e2 on plums'],
    ],
    'is stale on a test that has lost its text, by ID or by pattern': [
      { 'uts/rest/fruit.md': original['uts/rest/fruit.md'].replaceAll('price == 1', '1 == price') },
      ['e1 stale on apples', 'e2 stale on pears'],
    ],
  };
  for (const [name, [files, expected]] of Object.entries(cases)) {
    it(name, async () => expect(await outcome(files, env)).to.deep.equal(expected));
  }

  it('does not take text that was always there for its own result', async () => {
    const own = await pinned({ tests: a, edits: [{ find: 'weigh(basket, scales)', replace: 'basket' }] });
    const after = (code) =>
      outcome({ 'uts/rest/fruit.md': original['uts/rest/fruit.md'].replace('weigh(basket, scales)', code) }, own);
    expect([await after('basket'), await after('weigh(scales, basket)')]).to.deep.equal([[], ['e1 stale on apples']]);
  });

  it('looks at the whole checkout when only a copy of its test is to run', async () => {
    const files = { ...original, 'uts/rest/copy.md': test('rest/unit/A1/apples-5', 'apples') };
    expect(await outcome(files, env, ['uts/rest/copy.md'])).to.deep.equal([]);
  });

  it('has its names brought up to date when it is pinned again', async () => {
    const own = await pinned({ tests: a, edits });
    const swapped = { 'uts/rest/fruit.md': test(b, 'apples') + test(a, 'pears') };
    await cli(['errata', 'uts', '--pin', own.UTS_ERRATA_DIR], project(swapped), own);
    expect(readFileSync(join(own.UTS_ERRATA_DIR, 'e.yaml'), 'utf8')).to.equal(errataFile({ tests: b, edits }));
    expect(await outcome(swapped, own)).to.deep.equal(['e1 on apples']);
  });
});

describe('an erratum with no pins', () => {
  const folder = (entry) => ({ UTS_ERRATA_DIR: project({ 'e.yaml': errataFile({ tests: a, edits, ...entry }) }) });

  it('follows a renumbered ID, unless two tests could be meant', async () => {
    const renumbered = test('rest/unit/A1/apples-3', 'apples') + test('rest/unit/A1/pears-0', 'pears');
    expect(await outcome({ 'uts/a.md': renumbered }, folder())).to.deep.equal(['e1 on apples']);
    expect(await outcome({ 'uts/a.md': renumbered + test('rest/unit/A1/apples-4', 'more') }, folder())).to.deep.equal(
      [],
    );
  });

  it('follows its digest to any ID', async () => {
    const [{ digest }] = (await load(project(original))).tests;
    expect(await outcome({ 'uts/a.md': test(b, 'apples') + test(a, 'pears') }, folder({ digest }))).to.deep.equal([
      'e1 on apples',
    ]);
  });
});

describe('--errata-dir', () => {
  const code = (check) =>
    `client = Rest(options: ClientOptions(key: "a.b:c", clientId: "me"))\nASSERT client.auth.clientId == ${check}`;
  const files = {
    'mine/a.md':
      specTest(a, code('expected()')) +
      specTest(b, code('"you"')) +
      specTest('rest/unit/A1/idle-2', `f = () => expected()\n${code('"me"')}`),
    'one/e.yaml': errataFile({ tests: 'rest/**', helper: 'function expected():\n  RETURN "me"' }),
    'two/e.yaml': errataFile({ name: 'gone', tests: b, edits: [{ find: '"them"', replace: '"us"' }] }),
  };

  it('adds to a run, which shows a stale erratum and does not charge its failure', async () => {
    const folder = project(files);
    const { stdout, stderr } = await cli(['run', 'mine', '--errata-dir', 'one', '--errata-dir', 'two'], folder);
    const { tests } = JSON.parse(readFileSync(join(folder, 'uts-results/results.json'), 'utf8'));
    expect(tests.map(({ status, errata, staleErrata }) => [status, errata, staleErrata])).to.deep.equal([
      ['pass', ['e1'], undefined],
      ['fail', [], ['gone']],
      ['pass', [], undefined],
    ]);
    expect(tests[1].blockedBy.cause).to.contain('gone');
    expect(stdout + stderr)
      .to.contain('`"them"` is not there')
      .and.contain('--errata-dir one --errata-dir two');
  });

  it('is read from the config file by list, lint and errata', async () => {
    const folder = project({
      ...files,
      'uts.config.json': JSON.stringify({ sources: ['mine'], errataDir: ['one', 'two'] }),
    });
    expect(JSON.parse((await cli(['list', '--format', 'json'], folder)).stdout)[0].errata).to.deep.equal(['e1']);
    expect((await cli(['lint'], folder)).stdout).to.contain('gone is stale');
    expect((await cli(['errata'], folder)).stdout).to.contain('e1: supplies a helper');
  });

  it('takes the place of a standing erratum of the same name', async () => {
    const folder = project({ ...files, 'standing/e.yaml': errataFile({ tests: a, when: 'Rest', specError: true }) });
    const { stdout } = await cli(['errata', 'mine', '--errata-dir', 'one'], folder, { UTS_ERRATA_DIR: 'standing' });
    expect(stdout).to.contain('Errata: 1 of 1 apply').and.not.contain('spec-error');
  });

  it('refuses a missing folder and a damaged lock', async () => {
    const folder = project(files);
    writeFileSync(join(folder, 'one/errata.lock'), '{"version": 1, "files": {"a.md": []}}');
    for (const [dir, message] of Object.entries({
      none: 'not a folder',
      one: 'errata.lock: a.md must hold Test IDs',
    })) {
      const { code, stderr } = await cli(['errata', 'mine', '--errata-dir', dir], folder);
      expect(code).to.equal(2);
      expect(stderr).to.contain(message);
    }
  });
});

import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../../../runner/support/package.js';
import { project } from '../../../support/cli.js';
import { failing, passing, resultsIn, spec, start, statusesOf, until } from '../../../support/runs.js';

const helper = (name: string) => `# Names\n\n\`\`\`pseudo\nFUNCTION expected_name():\n  RETURN "${name}"\n\`\`\`\n`;
const usesHelper = passing.replace(/"ann"$/, 'expected_name()');
const erratum = `version: 1
errata:
  - name: the-name-is-ann
    reason: The test expects a name that it never gave.
    clause: RSA7
    tests: rest/unit/RSA7/plain-0
    edits:
      - find: '"bob"'
        replace: '"ann"'
`;

describe('uts run --watch', () => {
  let cwd: string;
  let watcher: ReturnType<typeof start>;
  const rounds = () => watcher.output.split('Watching for changes.').slice(0, -1);

  /** Does something to the files, and gives the output of the run that follows. */
  async function runAfter(action: () => void) {
    const before = rounds().length;
    action();
    await until(`the next run, after ${watcher.output.slice(-400)}`, () => rounds().length > before);
    return rounds().at(-1)!;
  }
  /** Saves as many editors do: to another file, which then takes the name. */
  const save = (name: string, text: string) =>
    runAfter(() => {
      writeFileSync(join(cwd, '.saving'), text);
      renameSync(join(cwd, '.saving'), join(cwd, name));
    });
  const statuses = () => statusesOf(resultsIn(cwd));

  before(async () => {
    cwd = project({
      'uts/rest/unit/a.md': spec({ 'rest/unit/RSA7/plain-0': passing }),
      'uts/objects/unit/b.md': `See \`helpers/names.md\`.\n\n${spec({ 'objects/unit/RTO1/helped-0': usesHelper })}`,
      'uts/objects/helpers/names.md': helper('ann'),
      'errata/.keep': '',
    });
    mkdirSync(join(cwd, 'sdk'));
    for (const part of ['package.json', 'build']) {
      cpSync(join(packageRoot, 'node_modules/ably', part), join(cwd, 'sdk', part), { recursive: true });
    }
    symlinkSync(join(packageRoot, 'node_modules'), join(cwd, 'sdk/node_modules'));
    watcher = start(['run', 'uts', '--watch', '--sdk', 'sdk'], cwd, { UTS_ERRATA_DIR: 'errata' });
    expect(await runAfter(() => {})).to.include('Running 2 tests');
    expect(statuses()).to.deep.equal({ 'helped-0': 'pass', 'plain-0': 'pass' });
  });
  after(() => watcher.child.kill('SIGKILL'));

  it('reruns only the edited spec, and keeps the other verdicts', async () => {
    expect(await save('uts/rest/unit/a.md', spec({ 'rest/unit/RSA7/plain-0': failing }))).to.include('Running 1 of 2');
    expect(statuses()).to.deep.equal({ 'helped-0': 'pass', 'plain-0': 'fail' });
  });

  it('reruns the specs that use an edited helper', async () => {
    expect(await save('uts/objects/helpers/names.md', helper('bob'))).to.include('Running 1 of 2');
    expect(statuses()['helped-0']).to.equal('fail');
  });

  it('waits out a broken erratum, then reruns the test that it corrects', async () => {
    expect(await save('errata/names.yaml', '- [')).to.match(/error: .*names\.yaml/);
    expect(await save('errata/names.yaml', erratum)).to.include('Running 1 of 2');
    expect(statuses()['plain-0']).to.equal('pass');
  });

  it('follows specs as they come and go', async () => {
    expect(await save('uts/rest/unit/c.md', spec({ 'rest/unit/RSA7/new-0': passing }))).to.include('Running 1 of 3');
    await runAfter(() => rmSync(join(cwd, 'uts/rest/unit/c.md')));
    expect(statuses()).to.not.have.property('new-0');
  });

  it('reruns everything against an edited SDK', async () => {
    const bundle = readFileSync(join(cwd, 'sdk/build/ably-node.js'), 'utf8');
    const edited = bundle.replace('this.tokenParams.clientId = clientId', 'this.tokenParams.clientId = "bob"');
    expect(await save('sdk/build/ably-node.js', edited)).to.include('Running 2 tests');
    expect(statuses()).to.deep.equal({ 'helped-0': 'pass', 'plain-0': 'fail' });
  });

  it('stops on Ctrl-C', async () => {
    watcher.child.kill('SIGINT');
    expect(await watcher.exited).to.equal(130);
    expect(resultsIn(cwd).complete).to.equal(true);
  });
});

import { expect } from 'chai';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Results } from '../../../runner/results/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { cliArgs, project, uts } from '../../support/cli.js';
import { plantedSdk } from './planted.js';

const baseline = join(packageRoot, 'reports/ably-js/explore-deviations.md');
const resultsIn = (cwd: string, out = 'uts-results'): Results =>
  JSON.parse(readFileSync(join(cwd, out, 'results.json'), 'utf8'));
const withStatus = ({ tests }: Results, wanted: string) => tests.filter(({ status }) => status === wanted);
const foundIn = (cwd: string) => {
  const folder = join(cwd, 'uts-results/found');
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
};

describe('uts explore', function () {
  this.timeout(600_000);

  describe('on ably-js', () => {
    let first: Awaited<ReturnType<typeof uts>>;
    before(async () => {
      const cwd = project({ 'uts-results/found/mine.md': '# Notes\n' });
      first = await uts(['explore', '--walks', '45', '--jobs', '1'], { cwd });
    });

    it('gives a test for each invariant that held and for each cause, and exits 1', () => {
      const results = resultsIn(first.cwd);
      expect(first.code, first.stderr).to.equal(1);
      expect(results).to.include({ complete: true, seed: 1 });
      expect(withStatus(results, 'pass').length).to.be.above(100);
      for (const { assertions } of results.tests) expect(assertions).to.be.above(0);
      const close = results.tests.find(({ id }) => id.includes('close-sends-close'))!;
      expect(close).to.deep.include({
        id: 'realtime/unit/RTN12a/close-sends-close-connection-changes-closed-0',
        status: 'fail',
        specPoints: ['RTN12a', 'RTN4c'],
      });
      expect(first.stdout).to.contain(`FAIL ${close.id}`).and.contain('Replay: uts run uts-results/found/');
      expect(results.warnings![0]).to.match(/^No walk came to \d+ of the \d+ invariants/);
    });

    it('writes short tests that are clean under lint and that replay as failures', async () => {
      const { cwd } = first;
      const failed = withStatus(resultsIn(cwd), 'fail');
      const { 'mine.md': mine, ...found } = foundIn(cwd);
      expect(mine).to.equal('# Notes\n');
      expect(Object.keys(found)).to.have.length(failed.length);
      for (const text of Object.values(found)) expect(text.split('\n').length, text).to.be.below(150);
      const [lint] = await Promise.all([
        uts(['lint', 'uts-results/found', '--format', 'json'], { cwd }),
        uts(['run', 'uts-results/found', '--out', 'replay'], { cwd }),
      ]);
      expect(JSON.parse(lint.stdout)).to.deep.equal([]);
      const place = ({ id, status, failure }: Results['tests'][number]) => `${id} ${status} ${failure?.line}`;
      expect(resultsIn(cwd, 'replay').tests.map(place)).to.have.members(failed.map(place));
    });

    it('finds the same at any --jobs, and is green once that is on file', async () => {
      const { code, cwd, stdout } = await uts([
        'explore',
        '--walks',
        '45',
        '--jobs',
        '3',
        '--deviations',
        'known.md',
        '--update-deviations',
      ]);
      expect(code, stdout).to.equal(0);
      expect({ ...foundIn(cwd), 'mine.md': '# Notes\n' }).to.deep.equal(foundIn(first.cwd));
      const counted = (results: Results) => results.tests.map(({ id, assertions, reason }) => [id, assertions, reason]);
      expect(counted(resultsIn(cwd))).to.deep.equal(counted(resultsIn(first.cwd)));
      expect(readFileSync(join(cwd, 'known.md'), 'utf8')).to.contain('fails at `connection changes: CLOSED`');
    });
  });

  for (const [adapter, walks] of [
    ['ably-js', 300],
    ['ably-js-browser', 15],
  ] as const) {
    it(`finds nothing in ${adapter} that the baseline lacks`, async () => {
      const args = ['--adapter', adapter, '--walks', String(walks), '--seed', '7', '--deviations', baseline];
      const { code, cwd, stdout } = await uts(['explore', ...args]);
      expect(code, stdout).to.equal(0);
      const known = withStatus(resultsIn(cwd), 'deviation');
      expect(known).not.to.be.empty;
      expect(known.filter(({ warnings }) => warnings)).to.deep.equal([]);
    });
  }

  it('tells bugs that ably-js once had from its known faults, with tests that pass once they are mended', async () => {
    const sdk = plantedSdk(
      ['this.completeMessages("all", err);', 'this.completeMessages({ serial: 0, count: 1e9 }, err);'],
      ['if (this.state === this.states.disconnected) {', 'if (true) {'],
      [
        '"Protocol error: unrecognised message action (" + message.action + ")"\n        );',
        '"");this.connectionManager.abort(new ErrorInfo("Unknown", 50000, 500));',
      ],
    );
    const { code, cwd } = await uts(['explore', '--sdk', sdk, '--walks', '400', '--deviations', baseline]);
    expect(code).to.equal(1);
    const news = withStatus(resultsIn(cwd), 'fail');
    const planted = [/RTN7e.*never-0/, /RTN12d.*connecting-0/, /unmoved-by-other-traffic.*failed-0/].map(
      (name) => news.find(({ id }) => name.test(id))?.file,
    );
    // ably-js already breaks the first two invariants, for other causes.
    expect(planted).not.to.include(undefined);
    const files = planted.map((file) => join('uts-results', file!));
    await Promise.all([
      uts(['run', ...files, '--out', 'stock'], { cwd }),
      uts(['run', ...files, '--sdk', sdk, '--out', 'planted'], { cwd }),
    ]);
    expect(withStatus(resultsIn(cwd, 'stock'), 'pass')).to.have.length(3);
    expect(withStatus(resultsIn(cwd, 'planted'), 'fail')).to.have.length(3);
  });

  it('does not go round a legal channel name that the SDK cannot take', async () => {
    const sdk = plantedSdk([
      'this.realtime = realtime;\n    this.all = /* @__PURE__ */ Object.create(null);',
      'this.realtime = realtime; this.all = {};',
    ]);
    const { code, cwd } = await uts(['explore', '--sdk', sdk, '--walks', '12', '--deviations', baseline]);
    expect(code).to.equal(1);
    const crash = withStatus(resultsIn(cwd), 'fail').find(({ id }) => id.includes('no-crash'))!;
    expect(crash.warnings).to.equal(undefined);
    expect(readFileSync(join(cwd, 'uts-results', crash.file), 'utf8')).to.match(
      /channels.get\("(__proto__|constructor)"\)/,
    );
  });

  it('reports a walk that ends its worker as an error, and is not green', async () => {
    const sdk = plantedSdk(['  closeImpl() {', '  closeImpl() { for (;;);']);
    const cwd = project({ 'uts.config.json': '{"timeout": 500}' });
    const { code } = await uts(['explore', '--sdk', sdk, '--walks', '2', '--seed', '3', '--deviations', baseline], {
      cwd,
    });
    expect(code).to.equal(1);
    expect(withStatus(resultsIn(cwd), 'error')[0]!.reason).to.match(/could not be finished.*stuck/s);
  });

  it('keeps what it has found at Ctrl-C, and leaves the deviations file alone', async () => {
    const cwd = project();
    const args = ['explore', '--walks', '1000000', '--jobs', '1', '--deviations', 'known.md', '--update-deviations'];
    // A terminal would show progress at once; a log has it now and then.
    const child = spawn(process.execPath, [...cliArgs, ...args], { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
    let asked = false;
    child.stdout.on('data', (text) => {
      if (!asked && /\] walks, [1-9]/.test(String(text))) asked = child.kill('SIGINT');
    });
    const [code] = await once(child, 'close');
    expect(code).to.equal(130);
    const results = resultsIn(cwd);
    expect(results.complete).to.equal(false);
    expect(Object.keys(foundIn(cwd))).to.have.length(withStatus(results, 'fail').length).and.not.be.empty;
    expect(existsSync(join(cwd, 'known.md'))).to.equal(false);
  });

  it('exits 2 for a bad option', async () => {
    const refusals: [string[], string][] = [
      [['--walks', '0'], '--walks cannot be "0"'],
      [['--update-deviations'], 'needs a file'],
      [['--deviations', 'absent.md'], 'absent.md'],
    ];
    for (const [args, message] of refusals) {
      const { code, stderr } = await uts(['explore', ...args]);
      expect([code, stderr.includes(message)], stderr).to.deep.equal([2, true]);
    }
  });
});

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import type { run } from '../../runner/entry/index.js';
import { project, uts } from '../support/cli.js';
import { failing, moduleUrl, passing, resultsIn, runSpecs, spec, statusesOf } from '../support/runs.js';

const files = {
  'specs/a.md': spec({
    'rest/unit/RSA7/good-0': passing,
    'rest/unit/RSA7/bad-0': failing,
    'rest/unit/RSA8/unparsed-0': 'ASSERT ((',
  }),
};

describe('uts run', () => {
  it('keeps the last of a repeated flag or key, and says so', async () => {
    const cwd = project({ ...files, 'uts.config.json': '{"grep": "{", "lint": {}, "grep": "good"}' });
    const flags = '--seed 1 --seed 2 --deviations absent.md --deviations none';
    const { code, stderr } = await uts(['run', 'specs', ...flags.split(' ')], { cwd });
    expect(stderr)
      .to.include('--seed takes one value, so 2 replaces 1')
      .and.include('--deviations takes one value, so none replaces absent.md')
      .and.include('"grep" is there twice');
    expect(resultsIn(cwd).seed).to.equal(2);
    expect(code).to.equal(0);
  });

  it('exits 1 for a failure, and writes the reports', async () => {
    const { code, statuses, cwd } = await runSpecs(files);
    expect(statuses).to.deep.equal({ 'good-0': 'pass', 'bad-0': 'fail', 'unparsed-0': 'spec-error' });
    expect(code).to.equal(1);
    for (const name of ['junit.xml', 'index.html']) expect(existsSync(join(cwd, 'uts-results', name))).to.equal(true);
  });

  it('exits 1 for a spec error only with --strict', async () => {
    expect((await runSpecs(files, ['--grep', 'good|RSA8'])).code).to.equal(0);
    expect((await runSpecs(files, ['--grep', 'good|RSA8', '--strict'])).code).to.equal(1);
  });

  it('takes options from uts.config.json, however it was saved, and lets flags override them', async () => {
    const config = {
      $schema: 'x',
      sources: ['specs'],
      grep: 'bad',
      seed: 5,
      errata: false,
      tier: 'unit',
      out: 'my out',
    };
    const text = `\uFEFF${JSON.stringify(config, null, '\t').replaceAll('\n', '  \r\n')}`;
    const cwd = project({ ...files, 'uts.config.json': Buffer.from(text, 'utf16le') });
    expect((await uts(['run', '--grep', 'good'], { cwd })).code).to.equal(0);
    expect(resultsIn(cwd, 'my out')).to.deep.include({
      seed: 5,
      filters: { tiers: ['unit'], grep: 'good', errata: false },
    });
  });

  it('shows examples in its help, as every command does', async () => {
    const commands = [...(await uts(['--help'])).stdout.matchAll(/^ {2}(?!help|uts)([a-z]+) /gm)].map(
      ([, name]) => name!,
    );
    expect(commands).to.include.members(['run', 'adapter', 'sandbox']);
    for (const command of commands) {
      const { code, stdout } = await uts([command, '--help']);
      expect(code).to.equal(0);
      expect(stdout).to.include(`Examples:\n  uts ${command}`);
    }
  });

  const refusals: [args: string, message: RegExp, config?: string][] = [
    ['rnu', /Did you mean run\?/],
    ['run specs --gerp x', /Did you mean --grep\?/],
    ['run nowhere', /nowhere does not exist/],
    ['run rest/unit/RSA7/good-0', /use uts run --grep rest\/unit\/RSA7\/good-0/],
    ['run empty', /there is no Test ID in empty/],
    ['run specs --adapter ably-pyton', /Did you mean ably-python\?/],
    ['run specs --sdk empty', /empty is not the ably package/],
    ['run specs --tier unti', /--tier cannot be "unti"\. Did you mean unit\?/],
    ['run specs --tier proxy', /Every test in specs is unit/],
    ['run specs --grep RSA7/godo-0', /Did you mean RSA7\/good-0\?/],
    ['run specs --grep rest/unit/rsa7/good-0', /Did you mean rest\/unit\/RSA7\/good-0\?/],
    ['run specs --grep (', /--grep needs a regular expression/],
    ['run specs --jobs 0', /--jobs cannot be "0"/],
    ['run specs --seed 1.5', /--seed cannot be "1.5"/],
    ['run specs --timeout 99999999999', /--timeout cannot be/],
    ['run specs --shard 3/2', /--shard cannot be "3\/2".*1\/4/],
    ['run specs --no-errata --errata-dir empty', /--errata-dir has no effect/],
    ['run specs --adapter ably-js --adapter ably-go --sdk a --sdk b', /--sdk was given more than once/],
    ['run specs --sdk ably-go=a', /names ably-go, which is not an adapter of this run/],
    ['run specs --adapter ably-js --adapter ably-go --deviations a.md', /cannot serve ably-js and ably-go at once/],
    ['run specs --failed', /results\.json does not exist/],
    ['run specs/a.md:1', /a\.md:1 is in no test\. The nearest is rest\/unit\/RSA7\/good-0/],
    ['run specs --endpoint ftp://127.0.0.1', /--endpoint .* is not an endpoint/],
    ['run specs --deviations known.md', /known\.md does not exist.*--update-deviations/],
    ['run specs --update-deviations', /Add --deviations/],
    ['run specs --out specs/a.md', /results\.json cannot be written/],
    ['run specs', /uts\.config\.json is not valid JSON.*line 2/, '{\n"jobs": 1,}'],
    ['run specs', /uts\.config\.json: it must hold one object/, '[]'],
    ['run specs', /no option "update-deviations"\. Did you mean updateDeviations\?/, '{"update-deviations": true}'],
    ['run specs', /"jobs" cannot be "two"\. A valid value is 4/, '{"jobs": "two"}'],
    ['run specs', /uts\.config\.json: "shard" cannot be "half"/, '{"shard": "half"}'],
  ];
  for (const [args, message, config] of refusals) {
    it(`refuses ${args}${config ? ` with ${config.replace('\n', '')}` : ''}`, async () => {
      const cwd = project({ ...files, 'empty/notes.md': '# Notes', ...(config && { 'uts.config.json': config }) });
      const { code, stderr } = await uts(args.split(' '), { cwd });
      expect(stderr)
        .to.match(message)
        .and.not.match(/\n\s+at /);
      expect(code).to.equal(2);
    });
  }
});

describe('run()', () => {
  const load = async () => ((await import(moduleUrl('runner/entry/index'))) as { run: typeof run }).run;

  it('returns what it writes', async () => {
    const cwd = project(files);
    const { ok, results } = await (await load())({ cwd, sources: ['specs'], grep: 'RSA7' });
    expect(ok).to.equal(false);
    expect(statusesOf(results)).to.deep.equal({ 'good-0': 'pass', 'bad-0': 'fail' });
    expect(resultsIn(cwd)).to.deep.equal(JSON.parse(JSON.stringify(results)));
  });

  it('rejects for bad input', async () => {
    const error = await (await load())({ cwd: project(), sources: ['nowhere'] }).catch((error) => error);
    expect(error).to.include({ name: 'UsageError', code: 'NO_SUCH_PATH' });
  });

  it('rejects an option that it does not have, or of the wrong type', async () => {
    for (const [options, message] of [
      [{ gerp: 'x' }, /no option "gerp"\. Did you mean grep\?/],
      [{ strict: 'no' }, /"strict" cannot be "no"/],
    ] as const) {
      const error = await (await load())({ cwd: project(files), ...(options as object) }).catch((error) => error);
      expect(error.message).to.match(message);
    }
  });

  it('is not ok when it is interrupted before any test', async () => {
    const cwd = project(files);
    const { ok } = await (await load())({ cwd, sources: ['specs'], signal: AbortSignal.abort() });
    expect(ok).to.equal(false);
    expect(resultsIn(cwd)).to.deep.include({ complete: false, tests: [] });
  });
});

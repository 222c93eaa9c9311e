import { expect } from 'chai';
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeReports } from '../../runner/report/index.js';
import { statuses } from '../../runner/results/types.js';
import { project, uts } from '../support/cli.js';
import { audit, features, report, results, sdk, verdict } from './samples.js';

const everyStatus = results(statuses.map((status) => verdict(`KET1/${status}`, status)));
const passing = results([verdict('KET1/a', 'pass'), verdict('KET1b/old', 'pass'), verdict('XYZ9/typo', 'pass')]);

describe('uts report', () => {
  it('writes every report, and counts only pass as passing', async () => {
    const { code, stdout, out, read } = await report([everyStatus, { ...passing, ...sdk('ably-go') }]);
    expect(code).to.equal(0);
    expect(stdout).to.contain('ably-js 1.0.0: 7 tests, 1 pass, 1 fail, 1 deviation, 1 fixed');
    const files = ['badges', 'coverage.json', 'coverage.md', 'deviations.md', 'index.html', 'junit.xml'];
    expect(readdirSync(out)).to.have.members([...files, 'junit-jenkins.xml']);
    expect(read('badges/ably-js.svg')).to.contain('1/7 pass');
    expect(read('badges/ably-go.svg')).to.contain('3/3 pass');

    const junit = read('junit.xml');
    expect(junit).to.contain('<testsuite name="ably-js 1.0.0" tests="7" failures="2" errors="1" skipped="3"');
    const bare = [...junit.matchAll(/<testcase name="([^"]+)" classname="ably-js[^>]*\/>/g)].map(([, name]) => name);
    expect(bare).to.deep.equal(['rest/unit/KET1/pass']);

    for (const status of statuses.filter((each) => each !== 'pass')) {
      expect(read('deviations.md')).to.contain(`rest/unit/KET1/${status}`);
    }
    expect(read('deviations.md')).to.contain(
      '`uts run uts --adapter ably-js --grep "^rest/unit/KET1/fail$" --seed 1 --trace`',
    );
  });

  it('maps spec points to SDKs, with no clause text or path in the coverage files', async () => {
    const { cwd, read } = await report([passing]);
    const markdown = read('coverage.md');
    expect(markdown).to.contain('| features.md | 5 | 1 | 20% |');
    expect(markdown).to.contain('| KET1 | pass 1/1 |');
    expect(markdown).to.contain('| KET1b (retired; see KET1a) | pass 1/1 |');
    expect(markdown).to.contain('No test: TOA1, TOA2.');
    expect(markdown).to.match(/### Not in the features specs[^#]+XYZ9/);
    expect(markdown + read('coverage.json'))
      .not.to.contain('boils')
      .and.not.to.contain(cwd);
    expect(JSON.parse(read('coverage.json')).points[0]).to.deep.equal({
      id: 'KET1',
      area: 'Kitchen: Kettle',
      catalogued: true,
      retired: false,
      optional: false,
      successors: [],
      tests: ['rest/unit/KET1/a'],
      sdks: { 'ably-js': { status: 'pass', passed: 1 } },
    });
  });

  it('works without the features specs and says so, unless --features names them', async () => {
    const elsewhere = { ...passing, spec: { sources: ['/no/such/checkout'], revision: 'abc123' } };
    const without = await report([elsewhere]);
    expect(without.stderr).to.contain('The features specs were not found');
    expect(without.read('coverage.md')).to.contain('were not found').and.contain('| KET1 | pass 1/1 |');
    const given = await report([elsewhere], ['--features', 'other.md'], { 'other.md': features });
    expect(given.read('index.html')).to.contain('The kettle boils');
  });

  it('finds the features specs of a git URL in the cache, without fetching', async () => {
    const commit = 'c'.repeat(40);
    const fetched = { ...passing, spec: { sources: ['file:///no/such/repository.git'], revision: commit } };
    const cwd = project({
      'r.json': JSON.stringify(fetched),
      [`cache/git/x/${commit}/specifications/features.md`]: features,
    });
    await uts(['report', 'r.json', '--out', 'out'], { cwd, env: { UTS_CACHE_DIR: join(cwd, 'cache') } });
    expect(readFileSync(join(cwd, 'out/index.html'), 'utf8')).to.contain('The kettle boils');
  });

  it('shows a missing shard and an interruption in every report', async () => {
    const { stderr, read } = await report([{ ...passing, shard: { index: 1, count: 2 }, complete: false, planned: 9 }]);
    for (const text of [
      stderr,
      ...['coverage.md', 'coverage.json', 'deviations.md', 'junit.xml', 'index.html'].map(read),
    ]) {
      expect(text).to.contain('missing shard 2/2').and.contain('interrupted after 3 of 9 tests');
    }
    expect(read('junit.xml')).to.contain('errors="2"');
    expect(read('badges/ably-js.svg')).to.contain('3/3 pass, missing shards, interrupted');
  });

  it('says which service answered', async () => {
    const tests = [verdict('KET1/live', 'pass', { tier: 'integration' })];
    const remote = { ...sdk('ably-go'), service: { kind: 'endpoint' as const, endpoint: 'http://127.0.0.1:9' } };
    const { read } = await report([results(tests, { service: { kind: 'local' } }), results(tests, remote)]);
    for (const name of ['coverage.md', 'coverage.json', 'deviations.md', 'junit.xml', 'index.html']) {
      expect(read(name), name).to.contain('local sandbox').and.contain('endpoint http://127.0.0.1:9');
    }
    expect(read('coverage.md')).to.contain('tests of ably-js 1.0.0. A pass against it is weaker evidence');
  });

  it('shows an audited suite as translated, never as passing', async () => {
    const spec = (name: string) =>
      `## ${name}\n\n**Test ID**: \`rest/unit/${name}\`\n\n\`\`\`pseudo\nASSERT 1 == 1\n\`\`\`\n`;
    const cwd = project({
      'specifications/features.md': features,
      'uts/rest/unit/kitchen.md': `# Kitchen\n\n${spec('KET1/a-0')}\n${spec('KET2/b-0')}`,
      'ably-java/Test.java': '// UTS: rest/unit/KET1/a-0\n',
    });
    appendFileSync(
      join(cwd, 'audit.json'),
      (await uts(['audit', 'uts', '--derived', 'ably-java', '--format', 'json'], { cwd })).stdout,
    );
    expect((await uts(['report', 'audit.json', '--out', 'out'], { cwd })).stdout).to.contain('1 of 2 tests translated');
    const read = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8');
    expect(read('coverage.md')).to.contain('| KET1 | translated 1/1 |').and.contain('| KET2 | untranslated 0/1 |');
    expect(read('badges/ably-java-translated.svg')).to.contain('1/2 translated').and.not.to.contain('pass');
    expect(read('junit.xml')).not.to.contain('<testcase');
  });

  it('searches a folder for results', async () => {
    const part = (index: number) =>
      JSON.stringify(results([verdict(`KET${index}/a`, 'pass')], { shard: { index, count: 2 } }));
    const cwd = project({
      'shards/one/results.json': part(1),
      'shards/two/results.json': part(2),
      'shards/x.json': '[',
    });
    const { stdout } = await uts(['report', 'shards', '--out', 'out'], { cwd });
    expect(stdout).to.contain('ably-js 1.0.0: 2 tests, 2 pass\n');
  });

  const malformed: Record<string, [content: string, message: string]> = {
    'cut short': [JSON.stringify(passing).slice(0, 90), 'is not valid JSON'],
    'of another kind': ['null', 'is not a results.json'],
    'with an unknown status': [JSON.stringify(passing).replace('"pass"', '"ok"'), 'tests[0].status'],
    'from an impossible shard': [JSON.stringify({ ...passing, shard: { index: 3, count: 2 } }), 'shard 3/2'],
    'that is a broken audit': [JSON.stringify({ ...audit('java', {}), tests: 3 }), 'is not the output of `uts audit'],
  };
  for (const [name, [content, message]] of Object.entries(malformed)) {
    it(`names a file ${name}, and writes nothing`, async () => {
      const { code, stderr, out } = await report([passing], ['bad.json'], { 'bad.json': content });
      expect(code).to.equal(2);
      expect(stderr)
        .to.match(/^error: bad\.json [^\n]+\n$/)
        .and.contain(message);
      expect(existsSync(out)).to.equal(false);
    });
  }

  it('refuses a missing file, an empty folder, missing features and an --out that is a file', async () => {
    const refused = [
      [await report([], ['gone.json']), 'gone.json does not exist'],
      [await report([], ['uts']), 'uts holds no results.json'],
      [await report([passing], ['--features', 'gone.md']), 'gone.md does not exist'],
      [await report([passing], [], { out: '' }), 'cannot be written'],
    ] as const;
    for (const [{ code, stderr }, message] of refused)
      expect([code, stderr.includes(message)], stderr).to.deep.equal([2, true]);
  });
});

describe('writeReports', () => {
  const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

  it("does not put an error in one shard's own junit.xml", async () => {
    const out = project();
    await writeReports([{ ...passing, shard: { index: 1, count: 2 } }], out);
    expect(read(out, 'junit.xml')).to.contain('errors="0"').and.contain('missing shard 2/2');
  });

  it('only warns of a features spec that it cannot read', async () => {
    const out = project({ 'features.md': '# Nothing yet\n' });
    const warnings: string[] = [];
    await writeReports([passing], out, {
      features: ['features.md'],
      cwd: out,
      warn: (message) => warnings.push(message),
    });
    expect(warnings.join()).to.contain('features.md has no spec points');
    expect(read(out, 'coverage.md')).to.contain('| KET1 | pass 1/1 |');
  });

  it('replaces its own deviations.md, but not once someone has edited it', async () => {
    const out = project();
    await writeReports([passing], out);
    await writeReports([everyStatus], out);
    expect(read(out, 'deviations.md')).to.contain('KET1/fail');
    appendFileSync(join(out, 'deviations.md'), 'My notes\n');
    await writeReports([passing], out);
    expect(read(out, 'deviations.md')).to.contain('KET1/fail').and.contain('My notes');
  });

  it('leaves a baseline alone, and says where the report went', async () => {
    const out = project({ 'deviations.md': '# Ours\n' });
    const warnings: string[] = [];
    await writeReports([everyStatus], out, { warn: (message) => warnings.push(message) });
    expect(read(out, 'deviations.md')).to.equal('# Ours\n');
    expect(read(out, 'deviations-report.md')).to.contain('KET1/fail');
    expect(warnings.join()).to.contain('deviations-report.md');
  });

  it('does not take the name of a baseline that is yet to be written', async () => {
    const out = project();
    await writeReports([everyStatus], out, { baseline: join(out, 'deviations.md') });
    expect(existsSync(join(out, 'deviations.md'))).to.equal(false);
  });
});

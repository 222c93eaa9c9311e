import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../runner/support/package.js';
import { project, uts } from '../support/cli.js';

async function run(text, ...flags) {
  const cwd = project({ 'spec.md': text });
  const { code } = await uts(['run', 'spec.md', ...flags], { cwd });
  return { code, tests: JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8')).tests };
}

/** Each test of a fixture file, with the status, reason and line that it says it must end with. */
function expectations(text) {
  const tests = [];
  text.split('\n').forEach((line, index) => {
    const id = /^\*\*Test ID\*\*: `(.*)`/.exec(line)?.[1];
    const [, status, reason] = /^Expect: `(.*)`, `(.*)`/.exec(line) ?? [];
    if (id) tests.push({ id, status: 'pass' });
    if (status) Object.assign(tests.at(-1), { status, reason });
    if (line.endsWith('# here')) tests.at(-1).line = index + 1;
  });
  return tests;
}

const fixture = (name) => readFileSync(join(packageRoot, 'fixtures/verdicts', name), 'utf8');

for (const [name, exitCode] of Object.entries({
  'pass.md': 0,
  'fail.md': 1,
  'refuse.md': 1,
  'earned.md': 1,
  'idle-rest.md': 1,
  'idle-realtime.md': 1,
  'foregone.md': 1,
  'slips.md': 1,
})) {
  describe(`fixtures/verdicts/${name}`, () => {
    const expected = expectations(fixture(name));
    let result;
    before(async () => void (result = await run(fixture(name))));

    it(`reports every test and exits ${exitCode}`, () => {
      expect(result.tests.map(({ id }) => id)).to.have.members(expected.map(({ id }) => id));
      expect(result.code).to.equal(exitCode);
    });

    for (const { id, status, reason, line } of expected) {
      it(`${id.split('/').at(-1)} is ${status}`, () => {
        const test = result.tests.find((candidate) => candidate.id === id);
        expect(test.status, test.reason).to.equal(status);
        if (reason) expect(test.reason).to.contain(reason);
        if (line) expect(test.failure.line).to.equal(line);
      });
    }
  });
}

describe('verdicts', () => {
  const spec = (code) => `## T\n\n**Test ID**: \`rest/unit/RSL1/t-0\`\n\n\`\`\`pseudo\n${code}\n\`\`\`\n`;

  it('fail the run for a refused test only with --strict', async () => {
    const mixed = fixture('pass.md') + spec('ASSERT 1 == 1');
    expect((await run(mixed)).code).to.equal(0);
    expect((await run(mixed, '--strict')).code).to.equal(1);
  });

  it('give each row of a table its own status', async () => {
    const { tests } = await run(fixture('fail.md'), '--grep', 'one-failing-row');
    expect(tests[0].cases.map(({ status }) => status)).to.eql(['pass', 'fail', 'pass']);
    expect(tests[0].failure).to.include({ expected: '5', actual: '2' });
    expect(tests[0].assertions).to.equal(3);
  });

  it("take the SDK's random bytes and the spec's random names from the seed", async () => {
    const shown = spec(`http = MockHttpClient(onRequest: (req) => req.respond_with(201, {}))
AWAIT Rest(options: ClientOptions(key: "app.key:secret")).channels.get("c").publish("n", "d")
ASSERT [parse_json(http.captured_requests[0].body)[0]["id"], random_id()] == []`);
    const drawn = async (seed) => JSON.parse((await run(shown, '--seed', seed)).tests[0].failure.actual);
    const [first, again, other] = await Promise.all(['1', '1', '2'].map(drawn));
    expect(again).to.eql(first);
    expect(other[0]).not.to.equal(first[0]);
    expect(other[1]).not.to.equal(first[1]);
  });

  it('warn of a failure that nothing awaited', async () => {
    const { tests } = await run(
      spec(`MockHttpClient(onRequest: (req) => req.respond_with(404, {"error": {"code": 40400, "statusCode": 404, "message": "No"}}))
client = Rest(options: ClientOptions(key: "app.key:secret"))
client.time()
ASSERT client.auth.clientId IS null`),
    );
    expect(tests[0].warnings.map(({ rule, line }) => [rule, line])).to.have.deep.members([['unawaited-failure', 8]]);
  });

  it("do not take a crash of the adapter for the SDK's error", async () => {
    const { tests } = await run(spec('PresenceMap().get(1) FAILS WITH error'));
    expect(tests[0].status, tests[0].reason).to.equal('error');
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { fixtures } from '../spec/language/support.js';
import { project, uts } from '../support/cli.js';

const fenced = (code) => `\`\`\`pseudo\n${code.trim()}\n\`\`\`\n`;
const testOf = (name, code) => `## ${name}\n\n**Test ID**: \`rest/unit/RSC16/${name}-0\`\n\n${fenced(code)}\n`;

const setup = `
sent = []
install_mock(MockHttpClient(onRequest: (req) => {
  sent.append(req)
  IF req.url.path == "/stats":
    req.respond_with(400, { "error": { "code": 40011, "statusCode": 400, "message": "refused" } })
  ELSE:
    req.respond_with(200, [4000000000000] IF req.url.path == "/time" ELSE [])
}))
client = Rest(options: ClientOptions(key: "app.id:secret", useBinaryProtocol: false))
refused = () => client.stats()
time = AWAIT client.time()
ASSERT time > 0
numbers = [1, 2, 3]
nothing = null
person = { "name": "Ann" }
people = [{ "name": "Ann", "id": 1 }, { "name": "Bo", "id": 2 }]
`;

async function verdicts(files) {
  const cwd = project(files);
  await uts(['run', '.', '--jobs', '1', '--no-errata'], { cwd });
  const { tests } = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
  return { cwd, of: (name) => tests.find(({ id }) => id.endsWith(`/${name}-0`)) };
}

// Each case holds «right¦wrong»: it has to pass with the first, and fail with the second.
describe('the meaning of each form', () => {
  const choice = /«([^¦]*)¦([^»]*)»/;
  const cases = fixtures('meanings').flatMap(({ name, cases }) =>
    cases.map((code, index) => ({ name: `${name.replace('.pseudo', '')}${index}`, code })),
  );
  let results;
  before(async () => {
    const tests = cases.flatMap(({ name, code }) => [
      testOf(`${name}-right`, setup + code.replace(choice, '$1')),
      testOf(`${name}-wrong`, setup + code.replace(choice, '$2')),
    ]);
    results = await verdicts({ 'spec.md': tests.join('') });
  });

  for (const { name, code } of cases) {
    it(`${name}: ${code.split('\n')[0]}`, () => {
      const [right, wrong] = [results.of(`${name}-right`), results.of(`${name}-wrong`)];
      expect(right.status, right.reason).to.equal('pass');
      expect(wrong.status, wrong.reason).to.equal('fail');
    });
  }
});

describe('code with no one meaning', () => {
  const cases = {
    'name-of-both': ['name = "Bo"\nASSERT (people WHERE name == name).length == 2', 'both a variable and a field'],
    'unset-like-a-helper': ['ASSERT count != time', 'count is not defined'],
    'replace-twice': ['ASSERT "a.a".replace("a", "b") != ""', 'write replaceAll or replaceFirst'],
    'empty-branch': ['EITHER:\n  ASSERT time == 1\nOR:\n  PASS', 'would always hold'],
    'fault-in-a-branch': ['EITHER:\n  ASSERT tme == 1\nOR:\n  ASSERT time > 0', 'tme is not defined'],
    'fault-in-a-later-branch': ['EITHER:\n  ASSERT time > 0\nOR:\n  the time is right', 'If this is English'],
    'all-of-numbers': ['ASSERT all(numbers)', 'true or false'],
    'counting-loop': ['FOR (i = 0; i < 3; i++):\n  ASSERT i < time', 'FOR i IN 0..9'],
    'english-with-an-equals-sign': ['Check time = 5', 'ASSERT a == b'],
    'absent-action': ['ASSERT person.action IS NOT ABSENT', 'also a presence action'],
    'present-action': ['ASSERT person.action IS PRESENT', 'also a presence action'],
    'type-as-text': ['ASSERT typeof(time) == "number"', 'x IS String'],
    'type-with-fields': ['ASSERT person IS Map WITH name == "Ann"', 'a line of its own'],
    'is-a-member': ['ASSERT time IS CONNECTED', 'write == CONNECTED'],
    should: ['time SHOULD BE 5', 'ASSERT a == b'],
  };
  let results;
  before(async () => {
    const tests = Object.entries(cases).map(([name, [code]]) => testOf(name, setup + code));
    results = await verdicts({ 'spec.md': tests.join('') });
  });

  for (const [name, [, advice]] of Object.entries(cases)) {
    it(`is refused: ${name}`, () => {
      expect(results.of(name).status).to.equal('spec-error');
      expect(results.of(name).reason).to.contain(advice);
    });
  }
});

describe('a line of a shared block that does not parse', () => {
  const shared = `
FUNCTION sound():
  RETURN 1

FUNCTION broken():
  x = (1 +
  wait for “it”

FUNCTION indirect():
  RETURN broken()

FUNCTION cut_short():
  x = 1
then make sure of it
  ASSERT x == 2

FUNCTION also_sound():
  RETURN 2`;
  const helper = 'FUNCTION from_helper():\n  RETURN 3\n\nFUNCTION bad_helper():\n  do the needful';
  const uses = {
    sound: 'ASSERT sound() + also_sound() + from_helper() == 6',
    broken: 'broken()',
    indirect: 'IF time < 0:\n  indirect()',
    'cut-short': 'cut_short()',
    'bad-helper': 'bad_helper()',
  };
  const tests = Object.entries(uses).map(([name, code]) => testOf(name, setup + code));
  const spec = `# Shared\n\n${fenced(shared)}\n${tests.join('')}`;
  const lineOf = (text) => spec.split('\n').findIndex((line) => line.includes(text)) + 1;
  let results;
  before(async () => void (results = await verdicts({ 'spec.md': spec, 'helpers/more.md': fenced(helper) })));

  it('costs the other definitions nothing', () => expect(results.of('sound').status).to.equal('pass'));

  for (const [name, file, line] of [
    ['broken', 'spec.md', lineOf('wait for')],
    ['indirect', 'spec.md', lineOf('wait for')],
    ['cut-short', 'spec.md', lineOf('then make sure')],
    ['bad-helper', 'helpers/more.md', 6],
  ]) {
    it(`is the line that the test "${name}" reports`, () => {
      expect(results.of(name).status).to.equal('spec-error');
      expect(results.of(name).failure).to.include({ file, line });
    });
  }

  it('is the line that lint reports', async () => {
    const { stdout } = await uts(['lint', '.'], { cwd: results.cwd });
    const places = stdout.split('\n').flatMap((line) => /^(\S+?:\d+):.*\[syntax\]/.exec(line)?.[1] ?? []);
    expect(places).to.have.members([
      `spec.md:${lineOf('wait for')}`,
      `spec.md:${lineOf('then make sure')}`,
      'helpers/more.md:6',
    ]);
    expect(stdout).not.to.contain('not defined');
  });
});

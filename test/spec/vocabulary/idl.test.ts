import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { readFeatures } from '../../../runner/spec/vocabulary/idl/read-features.js';
import { apiType, apiTypeNames, enums, useVocabulary, wireNumber } from '../../../runner/spec/vocabulary/index.js';
import { loadVocabulary } from '../../../runner/spec/vocabulary/load-vocabulary.js';
import { shippedPath, shippedSource } from '../../../scripts/shipped-vocabulary.js';
import { upstream } from '../../../scripts/upstream.js';
import { project, uts } from '../../support/cli.js';

const markdown = (idl, clauses = '') =>
  `${clauses}\n\n## Interface Definition\n\nSome prose.\n\n${idl.replace(/^/gm, '    ')}\n`;
const read = (idl, clauses = '', protocol = '') =>
  readFeatures([{ file: 'features.md', text: markdown(idl, clauses) }], protocol);
const memberOf = (line) => Object.values(read(`class A:\n  ${line}`).types.A.members)[0];

async function use(files) {
  const root = project(files);
  const paths = Object.keys(files).filter((name) => name.includes('features'));
  useVocabulary(await loadVocabulary(paths.map((name) => join(root, name))));
}

describe('the IDL', () => {
  afterEach(() => useVocabulary(undefined));

  for (const [line, form] of Object.entries({
    'a: [String: Int?]? default nil': 'Json',
    'a: Dict<String, Boat>': 'Dict<Boat>',
    'a: (Boat | string)[]': '[Boat|String]',
    'a: .Up | .Down api-default .Up': 'String',
    'a: ((Boat, Int?) -> io String)?': 'Fn<Boat,Number>',
    'a(Int count, name String?, Boat, [Boat], (Boat) ->) => io [byte]': [
      '(count: Number, name?: String, boat: Boat, boats: [Boat], listener: Fn<Boat>) io Bytes',
    ],
    'a(when: Time default now(), String, String): Bool': ['(when?: Time, name: String, name3: String) Bool'],
    'static a(BoatOptions) -> Partial<Boat>': ['(*options: BoatOptions) Boat'],
    'a(\n    x: Int, // ZZ1a\n  ) => io // ZZ1': ['(x@ZZ1a: Number) io'],
  })) {
    it(`reads ${line.split('\n')[0]}`, () => expect(memberOf(line).form).to.eql(form));
  }

  it('gives a member its clauses and marks', () => {
    const marks = { nullable: true, readonly: true, optional: true };
    expect(memberOf('a: readonly Int? // ZZ1, ZZ2b (optional)')).to.eql({
      form: 'Number',
      clauses: ['ZZ1', 'ZZ2b'],
      ...marks,
    });
    expect(memberOf('a: Int // ZZ1 holds an optional count')).to.eql({ form: 'Number', clauses: ['ZZ1'] });
  });

  it('reads Textile as it does Markdown', () => {
    const idl = 'class A: // ZZ*\n  a(b: List<Int>) => io\n\nenum B: // ZZ2\n  ONE\n  TWO';
    const clause = '(ZZ2)` has the following values in order from zero: `ONE`, `TWO`';
    const text = `* @${clause.replaceAll('`', '@')}\n\nh2(#idl). Interface Definition\n\n<pre>\n${idl}\n</pre>\n`;
    expect(readFeatures([{ file: 'features.textile', text }], '')).to.eql(read(idl, `- \`${clause}`));
    expect(read(idl, `- \`${clause}`).enums.B).to.eql({ ONE: 0, TWO: 1 });
  });

  it('costs only the declarations at fault, each with its line', () => {
    const { types, faults } = read(
      'class A:\n  a(b: Int\n  c: Int\n  d: <\n  e()\nclas B:\n  f: Int\nclass C:\n  g: Int',
    );
    expect(Object.keys(types.A.members)).to.eql(['c', 'e']);
    expect(Object.keys(types)).to.eql(['A', 'C']);
    expect(faults.map(({ line }) => line)).to.eql([8, 10, 12]);
  });

  it('keeps the neighbours of any line whatever', () => {
    const pieces = fc.array(fc.constantFrom(...'( ) [ ] < > { } , : ? | => -> io a B " / . + default'.split(' '), ' '));
    fc.assert(
      fc.property(pieces, (parts) => {
        const { types } = read(`class A:\n  first: Int\n  x${parts.join('')}\n  last() => io`);
        expect(types.A.members).to.include.keys('first', 'last');
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('takes actions from the protocol spec, and has PING, PONG and message action 6 without one', async () => {
    expect(['PING', 'PONG'].map((name) => wireNumber('ProtocolMessageAction', name))).to.eql([22, 23]);
    expect(Object.values(enums.get('MessageAction') ?? {})).to.include(6);
    await use({ 'features.md': markdown('class A:'), 'protocol.md': '- WAVE (24) := Hello.\n\n`MESSAGE_MEND` (6)' });
    expect(wireNumber('ProtocolMessageAction', 'WAVE')).to.equal(24);
    expect(wireNumber('ProtocolMessageAction', 'ATTACH')).to.equal(10);
    expect(Object.keys(enums.get('MessageAction') ?? {}).slice(6)).to.eql(['MESSAGE_MEND']);
  });

  it('adds a parameter to a method that has an entry by hand, and a field to the queries', async () => {
    const idl =
      'class RestChannel:\n  getMessage(serial: String, fresh?: Bool) => io Message\n  history(tide: Int) => io';
    await use({ 'boat-features.md': markdown(idl) });
    const member = apiType('RestChannel')?.members.get('getMessage');
    const signatures = member?.kind === 'method' ? member.signatures : [];
    expect(signatures.map(({ parameters }) => parameters.map(({ name }) => name))).to.eql([
      ['serial'],
      ['serial', 'fresh'],
    ]);
    expect([...(apiType('QueryParams')?.members.keys() ?? [])]).to.include.members(['tide', 'limit']);
  });

  it('survives types that extend or embed each other', async () => {
    await use({ 'features.md': markdown('class Ark extends Boat:\n  a: Int\nclass Boat:\n  embeds Ark\n  b: Int') });
    expect([...(apiType('Ark')?.members.keys() ?? [])]).to.have.members(['a', 'b']);
  });

  it('names the line at fault in a run, and in the verdict of a test that needs it', async () => {
    const test = (name, code) =>
      `## ${name}\n\n**Test ID**: \`rest/unit/ZZ1/${name}-0\`\n\n\`\`\`pseudo\n${code}\n\`\`\`\n`;
    const client = 'client = Rest(options: ClientOptions(key: "a.b:c", clientId: "me"))\n';
    const cwd = project({
      'specifications/features.md': markdown('class RestClient:\n  tide(at: => io Int'),
      'uts/rest/unit/a.md':
        test('a', `${client}ASSERT client.auth.clientId == "me"`) + test('b', `${client}ASSERT client.tide() == 1`),
    });
    const { stdout, stderr } = await uts(['run', 'uts', '--no-errata'], { cwd });
    const { tests } = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
    expect(stdout + stderr).to.contain('features.md:8:');
    expect(tests.map(({ status }) => status)).to.eql(['pass', 'spec-error']);
    expect(tests[1].reason).to.contain('features.md:8');
  });
});

describe('the shipped vocabulary', () => {
  it('builds every type', () => {
    for (const name of apiTypeNames()) expect(apiType(name), name).to.not.equal(undefined);
  });

  it('is current (left out without UTS_UPSTREAM)', async function () {
    if (!existsSync(upstream)) this.skip();
    expect(readFileSync(shippedPath, 'utf8'), 'run: npm run vocabulary').to.equal(await shippedSource(upstream));
  });
});

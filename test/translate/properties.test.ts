import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { project, uts } from '../support/cli.js';

const setUp = `server = MockHttpClient(onRequest: (req) => req.respond_with(200, [7000]))
client = Rest(options: ClientOptions(key: "app.key:secret"))
time = AWAIT client.time()
sent = server.captured_requests
ASSERT time == 7000`;

/** Runs all the programs in one process, and gives the status of each. */
async function statuses(programs) {
  const id = (index) => `rest/unit/RSC16/generated-${index}`;
  const text = programs.map(
    (code, i) => `## T\n\n**Test ID**: \`${id(i)}\`\n\n\`\`\`pseudo\n${setUp}\n${code}\n\`\`\`\n`,
  );
  const cwd = project({ 'spec.md': text.join('\n') });
  await uts(['run', 'spec.md', '--jobs', '1'], { cwd });
  const { tests } = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
  const byId = new Map(tests.map((test) => [test.id, test.status]));
  return programs.map((_, index) => byId.get(id(index)));
}

const values = fc.constantFrom(
  ...['time', 'sent', 'sent.length', 'sent[0].method', 'sent[3]', 'sent[0].headers', 'client.auth.clientId'],
  ...['7000', '1', '"GET"', '""', '[]', '[1, "GET"]', 'null', 'true', 'ATTACHED', 'client.time'],
);
const comparisons = fc
  .tuple(values, fc.constantFrom('==', '!=', '<', '>=', 'IN', 'NOT IN', 'CONTAINS', 'STARTS WITH'), values)
  .map((parts) => parts.join(' '));
const joinedBy = (word, a, b) => fc.tuple(a, b).map(([left, right]) => `(${left}) ${word} (${right})`);
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 2 },
    comparisons,
    values.map((value) => `${value} IS null`),
    joinedBy('AND', tie('condition'), tie('condition')),
    joinedBy('OR', tie('condition'), fc.oneof(values, tie('condition'))),
    fc.tuple(fc.constantFrom('ALL', 'ANY'), values, tie('condition')).map(([q, xs, c]) => `${q} x IN ${xs}: (${c})`),
  ),
}));

const indented = (code) => code.replace(/^/gm, '  ');
const places = [
  (code) => `IF time == 7000:\n${indented(code)}`,
  (code) => `FOR each IN sent:\n${indented(code)}`,
  (code) => `TRY:\n${indented(code)}\nCATCH problem:\n  PASS`,
  (code, n) => `function f${n}():\n${indented(code)}\nf${n}()`,
  (code) => `sent.map((each) => {\n${indented(code)}\n})`,
  (code) => `AWAIT client.time().then((t) => {\n${indented(code)}\n})`,
  (code) => `SCHEDULE_AFTER(10ms):\n${indented(code)}\nADVANCE_TIME(100)`,
];
const checks = [(c) => `ASSERT ${c}`, (c) => `AWAIT UNTIL ${c}`, (c) => `poll_until(() => ${c})`];

describe('generated checks', () => {
  it('never pass together with their negation', async () => {
    const conditions = fc.sample(condition, { seed: 1, numRuns: 300 });
    const got = await statuses(conditions.flatMap((each) => [`ASSERT (${each})`, `ASSERT NOT (${each})`]));
    const passes = conditions.map((_, i) => got.slice(2 * i, 2 * i + 2).filter((status) => status === 'pass').length);
    expect(conditions.filter((_, index) => passes[index] === 2)).to.eql([]);
    expect(passes.filter((count) => count === 1).length).to.be.above(60);
    expect(got).not.to.include('error');
  });

  it('fail their test when false and pass it when true, wherever they are put', async () => {
    const placing = fc.tuple(fc.constantFrom(...checks), fc.array(fc.constantFrom(...places), { maxLength: 3 }));
    const samples = fc.sample(placing, { seed: 1, numRuns: 80 });
    const placed = (claim) =>
      samples.map(([check, nest]) => nest.reduce((code, place, n) => place(code, n), check(claim)));
    const [wrong, right] = [placed('time == 1'), placed('time == 7000')];
    const got = await statuses([...wrong, ...right]);
    expect(wrong.filter((_, index) => got[index] !== 'fail')).to.eql([]);
    expect(right.filter((_, index) => got[wrong.length + index] !== 'pass')).to.eql([]);
  });
});

import { expect } from 'chai';
import { judge } from '../../../runner/results/deviations/judge.js';
import { deviationsIn } from '../../../runner/results/deviations/read-deviations.js';
import type { CaseResult, Status, TestResult } from '../../../runner/results/types.js';

const id = 'rest/unit/RSA7/sample-0';
const at = (check: string, occurrence?: number) => ({ message: 'no', file: 'a.md', line: 1, check, occurrence });
const inCase = (name: string, status: Status, check = 'A'): CaseResult => ({
  name,
  status,
  assertions: 1,
  failure: at(check),
});
const file = (...lines: string[]) => deviationsIn(['## Failing Tests', '### Cause', ...lines].join('\n'), 'd.md');

function judged(listings: string[], verdict: Partial<TestResult>) {
  const test = { id, file: 'a.md', line: 1, tier: 'unit', specPoints: [], errata: [], assertions: 1, status: 'fail' };
  const deviations = file(...listings.map((listing) => `- \`${id}\` ${listing}`));
  return judge({ ...test, failure: at('A'), ...verdict } as TestResult, deviations, { runDeviations: false });
}

describe('judging a verdict by the deviations file', () => {
  const json = 'in case `json` fails at `A`';
  const msgpack = 'in case `msgpack` fails at `A`';
  const rows: [what: string, listings: string[], verdict: Partial<TestResult>, status: Status][] = [
    ['the listed check', ['fails at `A`'], {}, 'deviation'],
    ['the listed check, spaced otherwise', ['fails at `A  ==\t1`'], { failure: at('A == 1') }, 'deviation'],
    ['another check', ['fails at `B`'], {}, 'fail'],
    ['a longer check', ['fails at `A`'], { failure: at('A AND B') }, 'fail'],
    ['a later occurrence', ['fails at `A`'], { failure: at('A', 2) }, 'fail'],
    ['an earlier occurrence', ['fails at `A` (occurrence 2)'], {}, 'fail'],
    ['the listed occurrence', ['fails at `A` (occurrence 2)'], { failure: at('A', 2) }, 'deviation'],
    ['a pass', ['fails at `A`'], { status: 'pass' }, 'fixed'],
    ['an error at the listed check', ['fails at `A`'], { status: 'error' }, 'error'],
    ['a spec error at the listed check', ['fails at `A`'], { status: 'spec-error' }, 'spec-error'],
    ['a failure of a listed spec error', ['is a spec error'], {}, 'fail'],
    ['a listed unsupported test', ['is unsupported'], { status: 'unsupported' }, 'unsupported'],
    ['the listed case', [json], { cases: [inCase('json', 'fail'), inCase('msgpack', 'pass')] }, 'deviation'],
    ['one more case', [json], { cases: [inCase('json', 'fail'), inCase('msgpack', 'fail')] }, 'fail'],
    ['a second case of one name', [json], { cases: [inCase('json', 'fail'), inCase('json', 'fail')] }, 'fail'],
    ['a case at another check', [json], { cases: [inCase('json', 'fail', 'B')] }, 'fail'],
    ['an error in another case', [json], { cases: [inCase('json', 'fail'), inCase('msgpack', 'error')] }, 'fail'],
    ['cases, when none is listed', ['fails at `A`'], { cases: [inCase('json', 'fail')] }, 'fail'],
  ];
  for (const [what, listings, verdict, status] of rows) {
    it(`calls ${what} ${status}`, () => expect(judged(listings, verdict).status).to.equal(status));
  }

  it('warns when only some listed cases still fail', () => {
    const result = judged([json, msgpack], { cases: [inCase('json', 'fail'), inCase('msgpack', 'pass')] });
    expect(result).to.include({ status: 'deviation', deviation: 'Cause' });
    expect(result.cases!.map(({ status }) => status)).to.deep.equal(['deviation', 'pass']);
    expect(result.warnings![0]!.message).to.include('msgpack');
  });
});

describe('reading a deviations file', () => {
  const listing = `- \`${id}\` fails at \`A\``;

  it('reads no listing in a fence, a comment or a sentence', () => {
    const lines = ['~~~', listing, '~~~', '<!--', listing, '-->', `See \`${id}\`.`, `- \`${id}\` is similar`];
    expect(file(...lines).tests.size).to.equal(0);
  });

  const faults: [what: string, lines: string[], message: RegExp][] = [
    ['a listing with no check', ['- **Test impact:**', `  - \`${id}\``], /d\.md:4: list each test/],
    ['a check outside backticks', [`- \`${id}\` fails at ASSERT x`], /d\.md:3: list each test/],
    ['a listing beside its field', [`- **Test impact:** ${listing.slice(2)}`], /d\.md:3: list each test/],
    ['a listing outside the sections', ['## Notes', listing], /d\.md:4: .* outside the sections/],
    ['a test listed twice', [listing, listing.replace('`A`', '`B`')], /d\.md:4: .* already listed on line 3/],
    ['an unclosed fence', ['```js'], /d\.md:3: this code fence is never closed/],
    ['an unclosed comment', ['<!-- later'], /d\.md:3: this comment is never closed/],
    ['a merge conflict', ['<<<<<<< HEAD'], /d\.md:3: .*merge conflict/],
    ['a later format', ['<!-- uts-deviations: 3 -->'], /format 3.*Upgrade/],
  ];
  for (const [what, lines, message] of faults)
    it(`refuses ${what}`, () => expect(() => file(...lines)).to.throw(message));
});

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { validateXML } from 'xmllint-wasm';
import { statuses } from '../../runner/results/index.js';
import { upstream } from '../../scripts/upstream.js';
import { hostileResults, report, results, verdict } from './samples.js';

const jenkinsSchema = join(upstream, '../samples/junit-10.xsd');
const everyKind = results(
  statuses.map((status) => verdict(`KET1/${status}`, status, { durationMs: 1_234_567 })),
  { complete: false },
);

describe('the JUnit files', () => {
  let read: (name: string) => string;
  before(async () => ({ read } = await report([everyKind, hostileResults()])));

  it('differ only in the attributes that Jenkins forbids', () => {
    expect(read('junit.xml')).to.contain('file="uts/rest/unit/kitchen.md" line="5" assertions="1"');
    const stripped = read('junit.xml')
      .replace(/ file="[^"]*" line="\d+" assertions="\d+"/g, '')
      .replace(/(<testsuites [^>]*) skipped="\d+"/, '$1');
    expect(read('junit-jenkins.xml')).to.equal(stripped);
  });

  it("include one that is valid under Jenkins's schema", async function () {
    if (!existsSync(jenkinsSchema)) this.skip();
    const errorsIn = async (name: string) =>
      (await validateXML({ xml: read(name), schema: readFileSync(jenkinsSchema, 'utf8') })).errors;
    expect(await errorsIn('junit-jenkins.xml')).to.deep.equal([]);
    expect(await errorsIn('junit.xml')).not.to.deep.equal([]);
  });
});

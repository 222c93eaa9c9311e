import { existsSync } from 'node:fs';
import { expect } from 'chai';
import { loadSpecs } from '../../../runner/spec/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { refusalOf } from './support.js';
import { upstream } from '../../../scripts/upstream.js';

describe('the upstream specs, without errata (left out without UTS_UPSTREAM)', () => {
  it('parse, apart from the tests that hold English', async function () {
    if (!existsSync(upstream)) this.skip();
    const { files } = await loadSpecs([upstream], { cwd: packageRoot, errata: false });
    const tests = files.flatMap((file) => file.tests);
    const refusals = tests.flatMap(({ blocks }) => blocks.flatMap((block) => refusalOf(block.text, block) ?? []));
    const phrases = refusals.filter(({ message }) => !message.includes('Given/When/Then'));
    expect(tests).to.have.length(1446);
    expect(refusals.length - phrases.length).to.equal(31);
    expect(phrases.map(({ file, line }) => `${file}:${line}`)).to.have.members([
      'uts/realtime/integration/delta_decoding_test.md:389',
      'uts/realtime/integration/proxy/connection_resume.md:970',
    ]);
  });
});

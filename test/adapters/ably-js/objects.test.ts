import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../../runner/support/package.js';
import { uts } from '../../support/cli.js';
import { installed, modules, replaced, sdkCopy } from './support.js';

const spec = join(packageRoot, 'fixtures/verdicts/objects.md');

async function run(...flags) {
  const { cwd } = await uts(['run', spec, '--jobs', '1', ...flags]);
  const { tests } = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
  expect(tests).to.have.length(7);
  return tests;
}

/** A copy of the SDK whose plugin has these replacements, or that has no plugin. */
function sdkWith(replacements?) {
  if (!replacements) return sdkCopy();
  const exports = { '.': './build/ably-node.js', './liveobjects': './build/liveobjects.js' };
  return sdkCopy(
    [],
    { exports },
    { 'build/liveobjects.js': replaced(installed('build/liveobjects.js'), replacements) },
  );
}

/** For each test, a fault in the plugin and the check that has to meet it. */
const faults = {
  'wire-forms-0': ['JSON.stringify(data.json)', 'String(data.json)', 'mapSet.value.json'],
  'cycle-0': ['result[key] = visited.get(value.getObjectId());', 'result[key] = {};', 'IS tree'],
  'subscription-0': ['this._subscriptions.delete(subscriptionId);', '', 'heard =='],
  'emitted-0': ['update: { amount: op.number }', 'update: { amount: 0 }', 'emittedUpdate.update'],
  'references-0': ['newReferencedObject.addParentReference(this, op.key);', '', 'parentReferences'],
  'applied-serials-0': ['this._appliedOnAckSerials.clear();', '', 'appliedOnAckSerials == {}'],
  'evaluate-0': ['client.getTimestamp(true)', 'client.getTimestamp(false)', 'ENDS WITH'],
};

describe('the ably-js adapter, with LiveObjects', () => {
  it('passes on the real plugin', async () => {
    for (const { id, status, reason } of await run()) expect(status, `${id}: ${reason}`).to.equal('pass');
  });

  it('hides no fault of the plugin', async () => {
    for (const { id, status, failure } of await run('--sdk', sdkWith(Object.values(faults)))) {
      expect(status, id).to.equal('fail');
      expect(failure.check).to.contain(faults[id.split('/').at(-1)][2]);
    }
  });

  it('does not read a private member that is gone as an absent value', async () => {
    const tests = await run('--sdk', sdkWith([['_parentReferences', '_parents']]));
    const others = tests.filter(({ status }) => status !== 'pass');
    expect(others.map(({ id, status }) => [id, status])).to.eql([['objects/unit/RTLM7/references-0', 'unsupported']]);
  });

  for (const [name, sdk, reason] of [
    ['no plugin', () => sdkWith(), 'no LiveObjects plugin'],
    ['an earlier protocol', () => join(modules, 'ably-2.17'), 'protocol version 5'],
  ] as const) {
    it(`is unsupported by an SDK with ${name}`, async () => {
      for (const test of await run('--sdk', sdk())) {
        expect(test.status, test.id).to.equal('unsupported');
        expect(test.reason).to.contain(reason);
      }
    });
  }
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parse } from 'yaml';
import { readDeviations } from '../../../runner/results/index.js';
import { loadCatalogue, loadSpecs } from '../../../runner/spec/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { describeUpstream, upstream } from '../../spec/support.js';

/** Whether the test reaches a verdict on its own clauses, on Node or in a browser. */
function decider() {
  const builds = ['ably-js', 'ably-js-browser'].map((sdk) =>
    ['deviations.md', 'bundled-deviations.md'].map((name) => readDeviations(join(packageRoot, 'reports', sdk, name))),
  );
  const decides = ({ listing, section }) => section === 'Failing Tests' && listing.kind === 'fail' && !listing.blocked;
  return ({ id }) => builds.some((files) => files.flatMap(({ tests }) => tests.get(id) ?? []).every(decides));
}

describeUpstream('the connection, channel, presence and auth clauses', () => {
  it('each have a test that gives a verdict, or else a stated reason', async function () {
    this.timeout(120_000);
    const { points } = await loadCatalogue([join(upstream, 'specifications/features.md')]);
    const { files } = await loadSpecs([join(upstream, 'uts'), 'specs'], { cwd: packageRoot, errata: true });
    const deciding = files.flatMap(({ tests }) => tests).filter(decider());
    const tested = new Set(deciding.flatMap(({ specPoints }) => specPoints));
    const live = points.filter(({ id, retired }) => !retired && /^(RTN|RTL|RTP|RSA)\d/.test(id));
    // A clause with clauses under it is held through them.
    const leaves = live.filter(({ id }) => !live.some(({ parent }) => parent === id));
    const reasons = parse(readFileSync(join(packageRoot, 'scripts/mutation/untested-clauses.yaml'), 'utf8'));

    expect(leaves.length).to.be.above(300);
    expect(leaves.map(({ id }) => id).filter((id) => !tested.has(id))).to.have.members(Object.keys(reasons));
    for (const [id, reason] of Object.entries(reasons)) expect(reason, id).to.match(/\w.+\.$/);
  });
});

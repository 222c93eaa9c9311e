import { expect } from 'chai';
import { shrink } from '../../../runner/run/explore/found/shrink.js';
import { plainSetup, type Walk } from '../../../runner/run/explore/walk/walk.js';

describe('shrinking a walk', () => {
  it('keeps only the steps, variants and set-up that the finding needs', async () => {
    const names = 'connect time attach publish dropped publish time close heal'.split(' ');
    const start: Walk = {
      setup: { ...plainSetup, client: 'realtime', binary: true, channel: '__proto__', auth: 'url' },
      steps: names.map((name) => ({ do: name, channel: 0, picks: [1, 2], backToBack: true })),
    };
    const shows = ({ setup, steps }: Walk) =>
      setup.binary && /connect.*dropped 2.*close/.test(steps.map((step) => `${step.do} ${step.picks[1]}`).join());
    const { setup, steps } = await shrink(start, async (walk) => (shows(walk) ? walk : undefined));
    expect(setup).to.deep.equal({ ...plainSetup, client: 'realtime', binary: true });
    expect(steps.map((step) => `${step.do} ${step.picks} ${step.backToBack}`)).to.deep.equal([
      'connect 0,0 false',
      'dropped 0,2 false',
      'close 0,0 false',
    ]);
  });
});

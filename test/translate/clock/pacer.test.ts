import { expect } from 'chai';
import type { Session } from '../../../runner/sdk/index.js';
import { Pacer } from '../../../runner/translate/clock/pacer.js';
import { World } from '../../../runner/translate/clock/world.js';

/** Whether the event loop gets a turn when a test settles after it has blocked the thread for a while. */
async function letsOthersIn(wallClock: boolean): Promise<boolean> {
  const world = new World(Date.now());
  world.session = { step: () => true, advance: (ms: number) => ms } as unknown as Session;
  const pacer = new Pacer(world, wallClock, () => {});
  let turned = false;
  setImmediate(() => (turned = true));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  await pacer.settle();
  return turned;
}

describe('a test that keeps its worker busy', () => {
  it('lets the sockets of other tests in, on the wall clock', async () => {
    expect(await letsOthersIn(true)).to.equal(true);
  });

  it('is not interrupted on the virtual clock', async () => {
    expect(await letsOthersIn(false)).to.equal(false);
  });
});

import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { workerFlags } from '../../runner/support/engine.js';

describe("a worker's engine flags", () => {
  it('are all known to this Node.js', () => {
    const { status, stderr } = spawnSync(process.execPath, [...workerFlags(), '--eval', ''], { encoding: 'utf8' });
    expect({ status, stderr }).to.deep.equal({ status: 0, stderr: '' });
  });

  it('leave out the flag that V8 12 dropped', () => {
    expect(workerFlags('11.3.244.8').join()).to.include('--interrupt-budget');
    expect(workerFlags('12.4.254.21').join()).not.to.include('--interrupt-budget');
  });

  it('are none on a version that has not been tried', () => {
    expect(workerFlags('99.0.1')).to.deep.equal([]);
  });
});

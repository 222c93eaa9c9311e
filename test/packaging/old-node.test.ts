import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../runner/support/package.js';
import { cliArgs, project } from '../support/cli.js';
import { moduleUrl } from '../support/runs.js';

const { bin, engines } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
const least = Number(/\d+/.exec(engines.node)![0]);

function onNode(version: string, ...args: string[]) {
  const pretend = `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '${version}' })`;
  return spawnSync(process.execPath, ['--import', pretend, ...args], { cwd: project(), encoding: 'utf8' });
}

describe('an old Node', () => {
  const message = `uts needs Node.js ${least} or later, and this is ${least - 1}.9.0.`;

  it('is told the version that `engines` asks for', () => {
    for (const entry of [join(packageRoot, bin.uts), ...cliArgs]) {
      const { status, stderr } = onNode(`${least - 1}.9.0`, entry, 'list');
      expect([status, stderr.split(' Install')[0]]).to.deep.equal([2, `error: ${message}`]);
    }
    expect(onNode(`${least}.0.0`, join(packageRoot, bin.uts), '--version').status).to.equal(0);
  });

  it('is told so by the library too', () => {
    expect(onNode(`${least - 1}.9.0`, '--import', moduleUrl('runner/entry/index'), '-e', '').stderr).to.contain(
      message,
    );
  });
});

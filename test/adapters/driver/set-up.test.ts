import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { findToolchain, runTool, setUpOnce } from '../../../adapters/driver/index.js';
import { project } from '../../support/cli.js';

describe('driver set-up', () => {
  const original = process.env.UTS_CACHE_DIR;
  beforeEach(() => void (process.env.UTS_CACHE_DIR = project()));
  after(
    () => void (original === undefined ? delete process.env.UTS_CACHE_DIR : (process.env.UTS_CACHE_DIR = original)),
  );
  const cached = () => readdirSync(join(process.env.UTS_CACHE_DIR!, 'drivers'));

  it('gives runs that start together one whole folder, and later runs the same', async () => {
    let builds = 0;
    const build = async (folder: string) => writeFileSync(join(folder, 'built'), `build ${++builds}`);
    const setUp = () => setUpOnce({ name: 'toy', key: 'k', build });
    const folders = await Promise.all([setUp(), setUp(), setUp()]);
    const before = builds;
    expect(new Set([...folders, await setUp()]).size).to.equal(1);
    expect(builds).to.equal(before);
    expect(readFileSync(join(folders[0], 'built'), 'utf8')).to.match(/^build \d$/);
    expect(cached()).to.deep.equal(['toy-k']);
  });

  it("keeps nothing of a failed build, and shows the tool's output", async () => {
    const command = [process.execPath, '-e', 'console.error(6 * 7); process.exit(1)'];
    const build = async () => void (await runTool(command, { failure: 'Could not build' }));
    const error = await setUpOnce({ name: 'toy', key: 'k', build }).catch((error) => error);
    expect(error.message).to.match(/^Could not build[^]*\n42$/);
    expect(cached()).to.deep.equal([]);
  });

  it('says what to install, and what it found instead', async () => {
    const candidates = ['uts-no-such-tool', process.execPath];
    const toolchain = { candidates, versionArgs: ['--version'], accepts: () => false, missing: 'Install Toy 2' };
    const error = await findToolchain(toolchain).catch((error) => error);
    expect(error).to.include({
      code: 'MISSING_TOOLCHAIN',
      message: `Install Toy 2 (${process.execPath} is ${process.version})`,
    });
  });
});

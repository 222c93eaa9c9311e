import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { Probe } from '../../../runner/run/adapter-check/probe.js';
import { resolveAdapter } from '../../../runner/run/resolve-adapter.js';
import { project } from '../../support/cli.js';
import { toyDriver } from './support.js';

const manifest = () => project({ 'toy.json': JSON.stringify({ command: toyDriver }) });

async function prepare(path: string, cwd: string, sdkPath?: string) {
  return (await resolveAdapter(path, cwd)).prepare({ sdkPath, cwd, progress() {} });
}

describe('--adapter', () => {
  it("starts a manifest's command, and tells it of --sdk", async () => {
    const cwd = manifest();
    const prepared = await prepare('toy.json', cwd, cwd);
    expect(prepared).to.include({ name: 'toy', version: '1.2.3' });
    const sdk = await (await resolveAdapter('toy.json', cwd)).load(prepared, { timeoutMs: 30_000 });
    const outcome = new Probe(sdk).session.call({ target: null, type: 'Toy', name: 'sdk' }, {});
    await sdk.close();
    expect(outcome).to.deep.equal({ kind: 'value', value: cwd });
  });

  it('starts an executable', async () => {
    const cwd = project({ driver: `#!/bin/sh\nexec "${toyDriver.join('" "')}"\n` });
    chmodSync(join(cwd, 'driver'), 0o755);
    expect(await prepare('./driver', cwd)).to.include({ name: 'toy' });
  });

  it("takes a module's default export", async () => {
    const cwd = project({ 'mine.mjs': 'export default { name: "mine", prepare() {}, load() {} };' });
    expect((await resolveAdapter('mine.mjs', cwd)).name).to.equal('mine');
  });

  const files = {
    'empty.mjs': '',
    'throws.mjs': 'throw new Error("no luck");',
    'text.json': '{',
    'typo.json': '{"comand": ["x"]}',
    'absent.json': '{"command": ["./absent"]}',
    'future.json': JSON.stringify({ command: toyDriver, env: { TOY_VERSION: '2' } }),
    'notes.txt': '',
  };
  for (const [path, message] of [
    ['python', 'Did you mean ably-python?'],
    ['ably-pyhton', 'Did you mean ably-python?'],
    ['./nowhere.js', 'nowhere.js does not exist'],
    ['.', 'is not a file'],
    ['empty.mjs', 'must have a default export'],
    ['throws.mjs', 'could not be loaded: no luck'],
    ['text.json', 'could not be read as JSON'],
    ['typo.json', '"comand"'],
    ['absent.json', 'could not be started'],
    ['future.json', 'speaks protocol version 2, and this uts speaks version 1'],
    ['notes.txt', 'is not executable'],
  ]) {
    it(`refuses ${path}`, async () => {
      const error = await prepare(path, project(files)).catch((error) => error);
      expect(error.name).to.equal('UsageError');
      expect(error.message).to.include(message);
    });
  }
});

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'chai';
import { projectSdk } from '../../adapters/ably-go/locate.js';
import { locateSdk } from '../../adapters/ably-python/locate.js';
import { readBindingTable } from '../../adapters/driver/index.js';
import { packageRoot } from '../../runner/support/package.js';
import { project } from '../support/cli.js';

const table = (name: string) => readBindingTable(join(packageRoot, 'adapters', name, 'binding.yaml'));

describe("finding a project's ably-python", () => {
  const sdk = 'class AblyRest: ...\nclass AblyRealtime: ...\nclass ConnectionManager: ...\n';
  const active = process.env.VIRTUAL_ENV;
  const find = async (files: Record<string, string>) =>
    locateSdk(undefined, join(project({ ...files, 'a/b/c': '' }), 'a/b'), await table('ably-python'));
  before(() => void delete process.env.VIRTUAL_ENV);
  after(() => void (active && (process.env.VIRTUAL_ENV = active)));

  for (const [kind, files, requirement] of [
    ['checkout', { 'ably/x.py': sdk }],
    ['checkout', { 'src/ably/x.py': sdk }],
    ['dependency', { '.venv/pyvenv.cfg': '', '.venv/lib/python3.12/site-packages/ably/x.py': sdk }],
    [
      'dependency',
      { 'requirements.txt': 'six\r\nably[crypto] >=2.0, <3 # pinned\r\n' },
      'ably[crypto,vcdiff]>=2.0, <3',
    ],
    [
      'dependency',
      { 'pyproject.toml': 'dependencies = [\n "x[y]",\n "ably==3.0.0",\n]' },
      'ably[crypto,vcdiff]==3.0.0',
    ],
    [
      'dependency',
      { 'uv.lock': 'name = "ably-pubsub-server"\nversion = "4.0.0"' },
      'ably-pubsub-server[crypto,vcdiff]==4.0.0',
    ],
    ['pinned', { 'ably/client.py': 'from ably import AblyRest', 'requirements.txt': 'ably-tools==1\n' }],
  ] as const) {
    it(`takes ${Object.keys(files).at(-1)} as ${kind}`, async () => {
      const found = await find(files);
      expect([found.origin.kind, found.requirement]).to.deep.equal([kind, requirement]);
    });
  }

  it('refuses a version with no realtime client, in one line', async () => {
    const message = await find({ 'ably/x.py': 'class AblyRest: ...' }).catch((error) => error.message);
    expect(message).to.match(
      /^.*has no create_realtime_client or AblyRealtime.*Supported: ably-python 2.0 and later\.$/,
    );
  });
});

describe("finding a project's ably-go", () => {
  const clients = 'package ably\nfunc NewREST() {}\nfunc NewRealtime() {}\n';

  it('takes a checkout above, whatever its module is called', async () => {
    const root = project({ 'go.mod': 'module example.com/fork/v2\n', 'ably/a.go': clients });
    const { origin, module } = await projectSdk(join(root, 'ably'), await table('ably-go'));
    expect([origin, module]).to.deep.equal([{ kind: 'checkout', path: root }, 'example.com/fork/v2']);
  });

  it("follows a project's replacement", async function () {
    if (spawnSync('go', ['version']).status !== 0) this.skip();
    const module = 'github.com/ably/ably-go';
    const root = project({
      'go.mod': `module app\n\ngo 1.22\n\nrequire ${module} v1.3.0\n\nreplace ${module} => ./sdk\n`,
      'sdk/go.mod': `module ${module}\n\ngo 1.22\n`,
    });
    expect((await projectSdk(root, await table('ably-go'))).origin).to.deep.equal({
      kind: 'dependency',
      path: join(root, 'sdk'),
    });
  });
});

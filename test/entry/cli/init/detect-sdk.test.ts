import { join } from 'node:path';
import { expect } from 'chai';
import { adapterFor, detectSdk } from '../../../../runner/entry/cli/init/detect-sdk.js';
import { project } from '../../../support/cli.js';
import { usageError } from '../../../spec/support.js';

const js = { 'package.json': '{"dependencies": {"ably": "*"}}' };
const gradle = { 'build.gradle': "dependencies { implementation 'io.ably:ably-java:1.5.0' }" };
const go = { 'go.mod': 'module github.com/ably/ably-go\n', 'ably/x.go': '' };

describe("detecting a project's SDK", () => {
  it('prefers a checkout to the dependency of its tools, and finds its root', async () => {
    const root = project({ ...js, ...go });
    expect(await detectSdk(join(root, 'ably'), undefined)).to.eql({
      adapter: 'ably-go',
      root,
      checkout: root,
      sdk: root,
    });
    expect(await adapterFor(root)).to.equal('ably-go');
  });

  it('takes the nearer of two checkouts', async () => {
    const root = project({ ...go, 'vendor/js/package.json': '{"name": "ably"}' });
    expect(await detectSdk(join(root, 'vendor/js'), undefined)).to.include({
      adapter: 'ably-js',
      root: join(root, 'vendor/js'),
    });
  });

  it('takes a dependency, or a jar in the folder', async () => {
    expect(await detectSdk(project(gradle), undefined)).to.include({ adapter: 'ably-java', sdk: undefined });
    const root = project({ 'ably-java-1.5.0.jar': '', 'ably-java-1.5.0-sources.jar': '' });
    expect(await detectSdk(root, undefined)).to.include({
      adapter: 'ably-java',
      sdk: join(root, 'ably-java-1.5.0.jar'),
    });
  });

  it('does not guess between two', async () => {
    const root = project({ ...js, ...gradle });
    expect(await usageError(detectSdk(root, undefined))).to.match(/has ably-js and .*ably-java\. Choose one/);
    expect(await detectSdk(root, 'ably-js-browser')).to.include({ adapter: 'ably-js-browser', root });
  });
});

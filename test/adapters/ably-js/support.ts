import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../../runner/support/package.js';
import { project, uts } from '../../support/cli.js';

export const modules = join(packageRoot, 'node_modules');
export const installed = (file) => readFileSync(join(modules, 'ably', file), 'utf8');

export function replaced(text, replacements) {
  return replacements.reduce((edited, [from, to]) => {
    expect(edited.replaceAll(from, to), String(from)).not.to.equal(edited);
    return edited.replaceAll(from, to);
  }, text);
}

/** A copy of the Node build with these replacements, which exports no plugin unless `manifest` says so. */
export function sdkCopy(replacements = [], manifest = {}, files = {}) {
  const folder = project({
    'package.json': JSON.stringify({ name: 'ably', version: '2.28.0', exports: './build/ably-node.js', ...manifest }),
    'build/ably-node.js': replaced(installed('build/ably-node.js'), replacements),
    ...files,
  });
  symlinkSync(modules, join(folder, 'node_modules'), 'junction');
  return folder;
}

/** Runs one test for each piece of pseudocode, and gives the verdicts under the same names. */
export const verdicts = (tests, ...flags) => verdictsIn(project(), tests, ...flags);

export async function verdictsIn(cwd, tests: Record<string, string>, ...flags) {
  const sections = Object.entries(tests).map(
    ([name, code]) =>
      `## RSC1 - ${name}\n\n**Test ID**: \`rest/unit/RSC1/${name}-0\`\n\n\`\`\`pseudo\n${code}\n\`\`\`\n`,
  );
  mkdirSync(join(cwd, 'uts'));
  writeFileSync(join(cwd, 'uts/a.md'), `# Tests\n\n${sections.join('\n')}`);
  const { stderr } = await uts(['run', 'uts', '--jobs', '1', ...flags], { cwd });
  const results = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
  expect(results.tests, stderr).to.have.length(sections.length);
  return Object.fromEntries(results.tests.map((test) => [test.id.split('/').at(-1).slice(0, -2), test]));
}

export const statuses = (tests) =>
  Object.fromEntries(Object.entries<{ status: string }>(tests).map(([name, { status }]) => [name, status]));

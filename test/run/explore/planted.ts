import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../runner/support/package.js';
import { project } from '../../support/cli.js';

/** A copy of ably-js, with each piece of text replaced once. */
export function plantedSdk(...edits: [from: string, to: string][]) {
  const folder = project();
  const installed = join(packageRoot, 'node_modules/ably');
  cpSync(join(installed, 'build'), join(folder, 'build'), { recursive: true });
  cpSync(join(installed, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(packageRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const path = join(folder, 'build/ably-node.js');
  let bundle = readFileSync(path, 'utf8');
  for (const [from, to] of edits) {
    if (bundle.split(from).length !== 2) throw new Error(`ably-js does not have exactly one ${from}`);
    bundle = bundle.replace(from, () => to);
  }
  writeFileSync(path, bundle);
  return folder;
}

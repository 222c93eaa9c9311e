import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { isInside, relativeName } from '../../spec/index.js';

/**
 * Results name a spec relative to its checkout, but an annotation must name it relative to the workspace.
 * Undefined for a spec that is elsewhere, such as one fetched from a git URL.
 */
export function workspacePath(file: string, roots: string[]): string | undefined {
  const workspace = realpathSync(process.env.GITHUB_WORKSPACE ?? '.');
  const path = roots.map((root) => resolve(root, file)).find((each) => existsSync(each));
  return path && isInside(workspace, realpathSync(path)) ? relativeName(workspace, realpathSync(path)) : undefined;
}

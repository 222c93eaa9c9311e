import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { SdkOrigin } from '../../runner/sdk/index.js';
import { UsageError } from '../../runner/support/index.js';
import { type BindingTable, runTool, textOf, upwards } from '../driver/index.js';

/** The module that the driver's own go.mod pins. */
export const pinnedModule = 'github.com/ably/ably-go';

/** With neither `checkout` nor `release`, the pinned release. */
export interface Located {
  origin: SdkOrigin;
  /** The path by which the SDK is imported. */
  module: string;
  checkout?: string;
  /** `path@version`. The path differs from `module` when a project replaces the SDK with a fork. */
  release?: string;
}

/** The module at `root`, if it is the SDK: one that the table names, or whose package `ably` makes the clients. */
function moduleAt(root: string, { modules = [], requires }: BindingTable): string | undefined {
  const module = /^module\s+"?([^\s"]+)/m.exec(textOf(join(root, 'go.mod')))?.[1];
  const folder = join(root, 'ably');
  if (module === undefined || !existsSync(join(folder, '/'))) return undefined;
  if (modules.includes(module)) return module;
  const code = readdirSync(folder).map((file) => (file.endsWith('.go') ? textOf(join(folder, file)) : ''));
  const clients = requires?.exports.flat().filter((name) => name.startsWith('New')) ?? [];
  return clients.every((name) => code.some((text) => text.includes(`\nfunc ${name}(`))) ? module : undefined;
}

interface Listed {
  Path: string;
  Version?: string;
  Dir?: string;
  Replace?: Listed;
}

/** The version that Go itself chooses for the project, after its replacements and its workspace. */
async function dependencyOf(project: string, { modules = [] }: BindingTable): Promise<Located | undefined> {
  const path = join(project, 'go.mod');
  const required = [...textOf(path).matchAll(/^\s*(?:require\s+)?"?([^\s"]+)"?\s+v\d/gm)].map(
    (match) => match[1] ?? '',
  );
  const module = required.find((name) => modules.includes(name.replace(/\/v\d+$/, '')));
  if (module === undefined) return undefined;
  const failure = `Could not tell which ${module} ${path} uses. Give --sdk a checkout, or mend the project`;
  const listed = JSON.parse(await runTool(['go', 'list', '-m', '-json', module], { cwd: project, failure })) as Listed;
  const { Path, Version, Dir } = listed.Replace ?? listed;
  if (Version === undefined && Dir) return { origin: { kind: 'dependency', path: Dir }, module, checkout: Dir };
  return { origin: { kind: 'dependency', path }, module, release: `${Path}@${Version}` };
}

/** The checkout that `--sdk` names, given its root or its `ably` package. */
export function namedSdk(sdkPath: string, table: BindingTable): Located {
  for (const checkout of [sdkPath, dirname(sdkPath)]) {
    const module = moduleAt(checkout, table);
    if (module) return { origin: { kind: 'option', path: checkout }, module, checkout };
  }
  const fix = 'Give the folder that holds its go.mod and its ably package.';
  throw new UsageError('BAD_SDK', `--sdk: ${sdkPath} is not a checkout of ably-go. ${fix}`);
}

/** The nearest checkout or dependency at or above `cwd`, else the pinned release. */
export async function projectSdk(cwd: string, table: BindingTable): Promise<Located> {
  for (const folder of upwards(cwd)) {
    const module = moduleAt(folder, table);
    if (module) return { origin: { kind: 'checkout', path: folder }, module, checkout: folder };
    const dependency = await dependencyOf(folder, table);
    if (dependency) return dependency;
  }
  return { origin: { kind: 'pinned' }, module: pinnedModule };
}

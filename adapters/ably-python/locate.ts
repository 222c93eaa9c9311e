import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';
import type { SdkOrigin } from '../../runner/sdk/index.js';
import { UsageError } from '../../runner/support/index.js';
import { type BindingTable, requireExports, textOf, upwards } from '../driver/index.js';

/** Source that is already on disk. */
export interface Source {
  /** Where its dependencies are declared: a checkout, or a folder of installed packages. */
  root: string;
  /** The folder that holds its top-level packages, and those packages. */
  importFrom: string;
  packages: string[];
}

/** With neither `source` nor `requirement`, the pinned release. */
export interface Located {
  origin: SdkOrigin;
  source?: Source;
  /** What pip is to install. */
  requirement?: string;
}

/** The SDK in a folder, known by its defining the first export that the table requires. */
function sourceIn(root: string, table: BindingTable): Source | undefined {
  const tops = [...new Set(table.modules?.map((name) => name.replace(/\..*/, '')))];
  for (const importFrom of [root, join(root, 'src')]) {
    const packages = tops.map((top) => join(importFrom, top)).filter((folder) => existsSync(folder));
    const code = packages
      .flatMap((cwd) => globSync('**/*.py', { cwd, absolute: true, deep: 4 }).map(textOf))
      .join('\n');
    const defines = (name: string): boolean => new RegExp(`^(class|def|async def) ${name}\\b`, 'm').test(code);
    if (![table.requires?.exports[0] ?? []].flat().some(defines)) continue;
    requireExports(table, `The ably-python in ${root}`, defines);
    return { root, importFrom, packages };
  }
  return undefined;
}

/** The SDK in a virtual environment, or the checkout that it was installed from with `-e`. */
function installedIn(environment: string, table: BindingTable): Source | undefined {
  if (!existsSync(join(environment, 'pyvenv.cfg'))) return undefined;
  const found = { cwd: environment, absolute: true, expandDirectories: false };
  const sites = globSync(['lib/*/site-packages', 'Lib/site-packages'], { ...found, onlyDirectories: true });
  const editable = sites
    .flatMap((cwd) => globSync('ably*.dist-info/direct_url.json', { cwd, absolute: true }))
    .flatMap((file) => /"(file:[^"]+)"/.exec(textOf(file))?.[1] ?? [])
    .map((url) => fileURLToPath(url));
  return [...sites, ...editable].map((folder) => sourceIn(join(folder, '.'), table)).find(Boolean);
}

/** The release that a project's lock file pins, or else that its requirements ask for. */
function declaredIn(project: string, table: BindingTable): Located | undefined {
  const name = `(${table.modules?.map((module) => module.replaceAll('.', '[-_.]')).join('|')})`;
  const locked = new RegExp(`^name = "${name}"\\s+version = "([^"]+)"`, 'mi');
  const versions = String.raw`(?:\[[^\]]*\])? *((?:[<>=!~]=?=? *[\w.*+!]+ *,? *)*|@ *[^\s"']+)`;
  const listed = new RegExp(String.raw`^\uFEFF?${name}${versions}\s*(?:[;#\\]|$)`, 'mi');
  const quoted = new RegExp(
    String.raw`(?:dependencies|install_requires) *= *\[(?:[^\]"']|"[^"]*"|'[^']*')*?["']${name}${versions}["';]`,
    'i',
  );
  const files: [string, RegExp][] = [
    ...['uv.lock', 'poetry.lock', 'pdm.lock'].map((file): [string, RegExp] => [file, locked]),
    ['requirements.txt', listed],
    ['pyproject.toml', quoted],
    ['setup.py', quoted],
  ];
  for (const [file, pattern] of files) {
    const path = join(project, file);
    const [, distribution, wanted = ''] = pattern.exec(textOf(path)) ?? [];
    if (!distribution) continue;
    const requirement = `${distribution}[crypto,vcdiff]${pattern === locked ? '==' : ''}${wanted.trim()}`;
    return { origin: { kind: 'dependency', path }, requirement };
  }
  return undefined;
}

/** The SDK that `--sdk` names, else the nearest checkout or dependency at or above `cwd`, else the pinned release. */
export function locateSdk(sdkPath: string | undefined, cwd: string, table: BindingTable): Located {
  const at = (kind: SdkOrigin['kind'], source: Source | undefined): Located | undefined =>
    source && { origin: { kind, path: source.root }, source };
  if (sdkPath !== undefined) {
    const named = at(
      'option',
      sourceIn(sdkPath, table) ?? installedIn(sdkPath, table) ?? sourceIn(dirname(sdkPath), table),
    );
    if (named) return named;
    const fix = 'Give the folder that holds the ably package.';
    throw new UsageError('BAD_SDK', `--sdk: ${sdkPath} is not a checkout of ably-python. ${fix}`);
  }
  const folders = upwards(cwd);
  for (const folder of folders) {
    const checkout = at('checkout', sourceIn(folder, table));
    if (checkout) return checkout;
  }
  const active = process.env.VIRTUAL_ENV ? at('dependency', installedIn(process.env.VIRTUAL_ENV, table)) : undefined;
  if (active) return active;
  for (const folder of folders) {
    const installed = ['.venv', 'venv'].map((name) => installedIn(join(folder, name), table)).find(Boolean);
    const dependency = at('dependency', installed) ?? declaredIn(folder, table);
    if (dependency) return dependency;
  }
  return { origin: { kind: 'pinned' } };
}

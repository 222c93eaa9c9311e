import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { packageRoot } from '../../support/index.js';

/** A tree of specs, and what lies beside them. Paths are absolute. */
export interface Checkout {
  root: string;
  /** The features specs: features.md and each NAME-features.md, or their Textile forms. */
  features: string[];
  /** The ably-common folder, which holds `test-resources/`. */
  ablyCommon?: string;
}

export const bundledSpecs = join(packageRoot, 'specs');

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export const relativeName = (root: string, path: string): string => relative(root, path).split(sep).join('/');

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** `folder` and the folders above it, nearest first. */
export function ancestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];
}

/** The root of the checkout that holds `path`. Loose specs have the working folder, else their own. */
export function findRoot(path: string, cwd: string): string {
  if (isInside(bundledSpecs, path)) return packageRoot;
  const start = isFolder(path) ? path : dirname(path);
  for (const folder of ancestors(start)) {
    if (featuresIn(folder).length > 0 || existsSync(join(folder, '.git'))) return folder;
    if (isSpecTree(join(folder, 'uts')) && (folder === start || isInside(join(folder, 'uts'), path))) return folder;
  }
  const here = realpathSync(cwd);
  if (isInside(here, start) && dirname(here) !== here) return here;
  return ancestors(start).find((folder) => isSpecTree(folder) && holdsArea(folder, start)) ?? start;
}

const areas = ['rest', 'realtime', 'objects'];
const isSpecTree = (folder: string): boolean => areas.some((area) => isFolder(join(folder, area)));
const holdsArea = (folder: string, path: string): boolean => areas.some((area) => isInside(join(folder, area), path));

export const ablyCommonPaths = ['submodules/ably-common', 'ably-common', 'common'];

export function describeCheckout(root: string): Checkout {
  const ablyCommon = ablyCommonPaths
    .map((name) => join(root, name))
    .find((folder) => isFolder(join(folder, 'test-resources')));
  return { root, features: featuresIn(root), ...(ablyCommon && { ablyCommon }) };
}

function featuresIn(root: string): string[] {
  const others = ['specifications', 'textile']
    .flatMap((folder) => (isFolder(join(root, folder)) ? readdirSync(join(root, folder)) : []))
    .flatMap((name) => /^(.+-features)\.(?:md|textile)$/.exec(name)?.[1] ?? []);
  return [...new Set(['features', 'objects-features', ...others.sort()])].flatMap(
    (name) =>
      [`specifications/${name}.md`, `specifications/${name}.textile`, `textile/${name}.textile`]
        .map((file) => join(root, file))
        .find(existsSync) ?? [],
  );
}

/** Whether a file explains or supports specs, rather than being one. `name` is relative to the folder searched. */
export function isGuide(name: string): boolean {
  return /(?:^|\/)(?:docs|helpers)\//.test(name) || /^readme\./i.test(basename(name));
}

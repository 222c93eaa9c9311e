import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText, readText, UsageError } from '../support/index.js';
import { refuseDuplicates, shareFixtures } from './load-specs.js';
import {
  ancestors,
  bundledSpecs,
  type Checkout,
  describeCheckout,
  findRoot,
  isFolder,
  isGuide,
  isInside,
  relativeName,
} from './sources/checkout.js';
import { markdownFiles } from './sources/markdown-files.js';
import { SpecReader } from './spec-reader.js';
import type { SpecFile } from './types.js';
import type { Vocabulary } from './vocabulary/declarations.js';
import { loadVocabulary } from './vocabulary/load-vocabulary.js';

/** One Markdown file as it stands in an editor. */
export interface Draft {
  path: string;
  text: string;
  checkout: Checkout;
  vocabulary?: Vocabulary;
  /** Absent for a guide, a helper or a file with no test. */
  spec?: SpecFile;
  /** Whether it is a spec, or lies among specs. */
  relevant: boolean;
}

/** Reads a file as written, with `unsaved` in place of what is on disk. The file need not exist yet. */
export async function readDraft(path: string, unsaved: ReadonlyMap<string, string>, cwd: string): Promise<Draft> {
  const root = findRoot(ancestors(dirname(path)).find(isFolder) ?? dirname(path), cwd);
  const checkout = describeCheckout(root);
  const typed = unsaved.get(path);
  const text = typed === undefined ? readText(path) : decodeText(Buffer.from(typed), path);
  const file = await new SpecReader(unsaved).specFile(root, path);
  const vocabulary = await loadVocabulary(checkout.features, isInside(bundledSpecs, path));
  const tree = [join(root, 'uts'), bundledSpecs].find((folder) => isInside(folder, path) && isFolder(folder));
  const isSpec = !isGuide(file.file) && file.tests.length + (file.unnamed?.length ?? 0) > 0;
  if (!isSpec) return { path, text, checkout, vocabulary, relevant: tree !== undefined };

  shareFixtures([file], [checkout]);
  refuseDuplicates([file], tree === undefined ? undefined : await idsBeside(path, root, tree));
  return { path, text, checkout, vocabulary, spec: { ...file, vocabulary }, relevant: true };
}

const savedIds = new Map<string, { modified: number; ids: [id: string, place: string][] }>();

/** The place of each Test ID in the tree's other files, as saved. */
async function idsBeside(own: string, root: string, tree: string): Promise<Map<string, string>> {
  const paths = markdownFiles(tree).filter((path) => path !== own && !isGuide(relativeName(root, path)));
  for (const path of paths) {
    const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (savedIds.get(path)?.modified === modified) continue;
    try {
      const { tests } = await new SpecReader().document(root, path);
      savedIds.set(path, { modified, ids: tests.map(({ id, file, line }) => [id, `${file}:${line}`]) });
    } catch (error) {
      // A file that cannot be read is no fault of this one.
      if (!(error instanceof UsageError)) throw error;
      savedIds.delete(path);
    }
  }
  return new Map(paths.flatMap((path) => savedIds.get(path)?.ids ?? []));
}

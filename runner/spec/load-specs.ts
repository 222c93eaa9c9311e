import { join } from 'node:path';
import { UsageError } from '../support/index.js';
import { applyErrata, type ErrataSet, type Erratum, loadErrata, type StaleErratum } from './errata/index.js';
import {
  bundledSpecs,
  type Checkout,
  describeCheckout,
  isFolder,
  isGuide,
  isInside,
  relativeName,
} from './sources/checkout.js';
import { markdownFiles } from './sources/markdown-files.js';
import { resolveSources, type Source } from './sources/resolve-source.js';
import { revisionOf } from './sources/revision.js';
import { SpecReader } from './spec-reader.js';
import type { SpecFile, SpecTest } from './types.js';
import { describeIdlFault, loadVocabulary } from './vocabulary/load-vocabulary.js';

export interface LoadedSpecs {
  /** In the order of the sources, each once. A file with no test, named or not, is left out. */
  files: SpecFile[];
  revision: string;
  /** The sources as given, fit to record. */
  sources: string[];
  /** The absolute path of each source. */
  paths: string[];
  checkouts: Checkout[];
  warnings: string[];
  /** Every known erratum, whether or not it names any of these tests. Empty when errata are off. */
  errata: Erratum[];
  /** Errata that name these specs but no longer fit them. */
  staleErrata: StaleErratum[];
  /** The errata whose correction these specs already have, in some place at least. */
  adoptedErrata: string[];
  /** The same errata as `errata`, by folder. */
  errataSets: ErrataSet[];
}

export interface LoadOptions {
  cwd: string;
  /** False reads the specs as written. A list applies only the errata of those names. */
  errata: boolean | string[];
  /** Folders of errata to apply as well as the bundled ones. */
  errataDirs?: string[];
}

/** Reads the specs in files, folders and git URLs; with no source, the bundled ones. */
export async function loadSpecs(names: string[], options: LoadOptions): Promise<LoadedSpecs> {
  const warnings: string[] = [];
  const sources = await resolveSources(names, options.cwd, warnings);
  const reader = new SpecReader();
  const found = findFiles(sources);

  const files: SpecFile[] = [];
  for (const { root, path, guide } of found) {
    const document = await reader.document(root, path);
    if (guide) {
      const ignored = document.tests.map(({ file, line, id }) => `${file}:${line}: ${id} is in a guide or helper`);
      warnings.push(...ignored.map((text) => `${text}, so it does not run.`));
      continue;
    }
    warnings.push(...document.warnings);
    if (document.tests.length + document.unnamed.length > 0) files.push(await reader.specFile(root, path));
  }
  const { cwd, errata: wanted, errataDirs = [] } = options;
  const errataSets = wanted ? await loadErrata(errataDirs, cwd, warnings) : [];
  if (Array.isArray(wanted))
    for (const set of errataSets) set.errata = set.errata.filter(({ name }) => wanted.includes(name));
  const { stale, adopted } = await applyErrata(errataSets, files, {
    digestOfReading: () => reader.digestOfAll(),
    allTests: (root) => upstreamTests(root, reader),
    read: (root, file) => reader.specFile(root, join(root, file)),
    complete: sources.some(({ root, path }) => path === join(root, 'uts')),
  });
  refuseDuplicates(files);
  warnings.push(...files.flatMap(unnamedWarning));

  const roots = [...new Set(sources.map(({ root }) => root))];
  const checkouts = roots.map(describeCheckout);
  shareFixtures(files, checkouts);
  const bundled = sources.some(({ path }) => isInside(bundledSpecs, path));
  const vocabulary = await loadVocabulary(
    checkouts.flatMap(({ features }) => features),
    bundled,
  );
  if (vocabulary) for (const file of files) file.vocabulary = vocabulary;
  warnings.push(...(vocabulary?.faults.map(describeIdlFault) ?? []));
  const pathsIn = (root: string): string[] => found.filter((each) => each.root === root).map(({ path }) => path);
  const revisions = await Promise.all(roots.map((root) => revisionOf(root, pathsIn(root), reader)));
  return {
    files,
    revision: revisions.join(', '),
    sources: sources.map(({ name }) => name),
    paths: sources.map(({ path }) => path),
    checkouts,
    warnings,
    errata: errataSets.flatMap(({ errata }) => errata),
    staleErrata: stale,
    adoptedErrata: adopted,
    errataSets,
  };
}

/** A file that cannot be read is no concern of a run that did not ask for it. */
async function upstreamTests(root: string, reader: SpecReader): Promise<SpecTest[]> {
  const tests: SpecTest[] = [];
  for (const path of isFolder(join(root, 'uts')) ? markdownFiles(join(root, 'uts')) : []) {
    try {
      const document = await reader.document(root, path);
      if (!isGuide(relativeName(root, path))) tests.push(...document.tests);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
    }
  }
  return tests;
}

function findFiles(sources: Source[]): { root: string; path: string; guide: boolean }[] {
  const found = new Map<string, { root: string; path: string; guide: boolean }>();
  for (const source of sources) {
    const searched = isFolder(source.path);
    for (const path of searched ? markdownFiles(source.path) : [source.path]) {
      const name = relativeName(source.root, path);
      const guide = name.startsWith('uts/') ? isGuide(name) : searched && isGuide(relativeName(source.path, path));
      if (found.get(path)?.guide !== false) found.set(path, { root: source.root, path, guide });
    }
  }
  return [...found.values()];
}

export function shareFixtures(files: SpecFile[], checkouts: Checkout[]): void {
  const suppliers = checkouts.flatMap(({ root, ablyCommon }) => (ablyCommon ? [{ root, ablyCommon }] : []));
  for (const file of files) file.fixtures = suppliers.find(({ root }) => root === file.root) ?? suppliers[0];
}

/** `first` holds the place of each Test ID that is already taken. */
export function refuseDuplicates(files: SpecFile[], first = new Map<string, string>()): void {
  for (const test of files.flatMap(({ tests }) => tests)) {
    const place = first.get(test.id);
    if (place) test.refusal = { reason: `Duplicate Test ID: ${place} already uses it.`, line: test.line };
    else first.set(test.id, `${test.file}:${test.line}`);
  }
}

function unnamedWarning({ file, unnamed = [] }: SpecFile): string[] {
  if (unnamed.length === 0) return [];
  const lines = unnamed.map(({ line }) => line).join(', ');
  return unnamed.length === 1
    ? [`${file}: the test on line ${lines} has no Test ID, so it does not run.`]
    : [`${file}: the tests on lines ${lines} have no Test ID, so they do not run.`];
}

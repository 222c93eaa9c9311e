import { join } from 'node:path';
import {
  type Draft,
  isFolder,
  isInside,
  loadCatalogue,
  type LoadedSpecs,
  markdownFiles,
  pointsIn,
  prepare,
  relativeName,
  type SpecTest,
} from '../../spec/index.js';
import { readText } from '../../support/index.js';
import type { Document, Extent, Line } from './types.js';

/** Every Markdown file of the sources. `features` stands in for the features specs of each checkout. */
export async function readDocuments(specs: LoadedSpecs, features: string[] | undefined): Promise<Document[]> {
  const unread = new Set(specs.paths.flatMap((path) => (isFolder(path) ? markdownFiles(path) : [path])));
  const specsByPath = new Map(specs.files.map((spec) => [join(spec.root, spec.file), spec]));
  const documents: Document[] = [];
  for (const checkout of specs.checkouts) {
    const known = await pointsOf(features ?? checkout.features);
    for (const path of unread) {
      const spec = specsByPath.get(path);
      if (spec ? spec.root !== checkout.root : !isInside(checkout.root, path)) continue;
      unread.delete(path);
      documents.push({ ...documentOf({ path, text: readText(path), checkout, spec }), ...known });
    }
  }
  return documents;
}

export async function draftDocument(draft: Draft): Promise<Document> {
  return { ...documentOf(draft), ...(await pointsOf(draft.checkout.features)) };
}

type Points = Pick<Document, 'catalogue' | 'idlPoints'>;

async function pointsOf(features: string[]): Promise<Points> {
  const catalogue = await loadCatalogue(features);
  const source = catalogue.files.map((path) => readText(path)).join('\n');
  return { catalogue, idlPoints: new Set(source.match(/ \/\/ .*/g)?.flatMap(pointsIn)) };
}

function documentOf({ path, text, checkout, spec }: Omit<Draft, 'relevant'>): Omit<Document, keyof Points> {
  const lines = linesOf(text);
  const extents = extentsOf(spec?.tests ?? [], lines.prose);
  return { file: relativeName(checkout.root, path), checkout, spec, extents, ...lines };
}

function linesOf(source: string): Pick<Document, 'lines' | 'prose' | 'unclosed'> {
  const { lines: texts, code, unclosed } = prepare(source);
  const lines = texts.map((text, index) => ({ line: index + 1, text }));
  const fenced = new Set([...code].flatMap(([fence, text]) => text.split('\n').map((_, index) => fence + 1 + index)));
  return { lines, prose: lines.filter(({ line }) => !fenced.has(line)), unclosed };
}

function extentsOf(tests: SpecTest[], prose: Line[]): Extent[] {
  const headings = prose.filter(({ text }) => /^ {0,3}#{1,6}\s/.test(text)).map(({ line }) => line);
  const starts = tests.map((test, index) => {
    const title = headings.findLast((line) => line <= test.line) ?? 0;
    return title > (tests[index - 1]?.line ?? 0) ? title : test.line;
  });
  return tests.map((test, index) => {
    const next = headings.find((line) => line > (test.endLine ?? test.line)) ?? Infinity;
    return { test, from: starts[index] ?? test.line, to: Math.min(next, starts[index + 1] ?? Infinity) - 1 };
  });
}

export const extentAt = ({ extents }: Document, line: number): Extent | undefined =>
  extents.find(({ from, to }) => from <= line && line <= to);

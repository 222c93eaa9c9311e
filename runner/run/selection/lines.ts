import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isFolder, isGitUrl, isInside, type LoadedSpecs, type SpecFile, type SpecTest } from '../../spec/index.js';
import { readText, UsageError } from '../../support/index.js';

/** A `FILE:LINE` among the sources. */
export interface Place {
  /** Which of the sources is its file. */
  source: number;
  line: number;
}

/** Takes the line, and any column that an editor added, off each source that has one. */
export function splitSources(given: string[], cwd: string): { sources: string[]; places: Place[] } {
  const places: Place[] = [];
  const sources = given.map((name, source) => {
    const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(name) ?? [];
    if (file === undefined || isGitUrl(name) || existsSync(resolve(cwd, name))) return name;
    if (isFolder(resolve(cwd, file))) throw new UsageError('BAD_OPTION', `${name}: a folder has no lines.`);
    places.push({ source, line: Number(line) });
    return file;
  });
  return { sources, places };
}

/** The test at each place, and those of the sources that were given whole. */
export function testsAt(places: Place[], { files, paths, sources }: LoadedSpecs): [SpecTest[], SpecTest[]] {
  const pathOf = ({ root, file }: SpecFile): string => realpathSync(join(root, file));
  const named = places.map(({ source, line }) => {
    const tests = files.find((file) => pathOf(file) === paths[source])?.tests ?? [];
    const lines = readText(paths[source]!).split(/\r\n?|\n/);
    const spans = tests.map((test, index) => spanOf(test, tests[index - 1], lines));
    const test = tests[spans.findLastIndex(([first, last]) => first <= line && line <= last)];
    if (test) return test;
    const [nearest] = tests.toSorted((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line));
    const hint = nearest ? `The nearest is ${nearest.id}, on line ${nearest.line}.` : 'The file has none that runs.';
    throw new UsageError('NO_TESTS', `${sources[source]}:${line} is in no test. ${hint}`);
  });
  const whole = paths.filter((_, index) => !places.some(({ source }) => source === index));
  const others = files.filter((file) => whole.some((path) => isInside(path, pathOf(file))));
  return [named, others.flatMap(({ tests }) => tests)];
}

/** From the heading above its Test ID to the blank lines and rules after its last words. */
function spanOf(test: SpecTest, previous: SpecTest | undefined, lines: string[]): [number, number] {
  const isHeading = (line: number): boolean =>
    /^ {0,3}#{1,6}\s/.test(lines[line - 1]!) || (/\w/.test(lines[line - 1]!) && /^(=+|-+)\s*$/.test(lines[line] ?? ''));
  const floor = previous ? (previous.endLine ?? previous.line) : 0;
  let first = test.line;
  while (first > floor && !isHeading(first)) first--;
  let last = test.endLine ?? test.line;
  while (last < lines.length && /^[\s`~*_-]*$/.test(lines[last]!)) last++;
  return [first > floor ? first : test.line, last];
}

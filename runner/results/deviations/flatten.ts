import { dirname, resolve } from 'node:path';
import { readText } from '../../support/index.js';
import { extendedPath } from './extends.js';
import { type Entry, type ListedLine, parseDeviations, sections, versionMarker } from './parse-deviations.js';
import { readDeviations } from './read-deviations.js';

const draftSeal = /^\s*<!-- draft \w+ -->/;

/**
 * One file that stands alone, with the listings in force in these files and in those that they extend, each in its
 * entry. Of two files that list a test, the first stands.
 */
export function flatten(paths: string[], preface: string): string {
  const bySection = new Map<string, string[]>(sections.map((name) => [name, []]));
  const taken = new Set<string>();
  for (const top of paths) {
    const { tests } = readDeviations(top);
    for (const path of chainOf(top)) {
      const inForce = ({ listing: { id } }: ListedLine): boolean =>
        !taken.has(id) && tests.get(id)?.some((placed) => (placed.path ?? top) === path) === true;
      const lines = keeping(readText(path).split('\n'), path, inForce);
      for (const { name, start, end } of parseDeviations(lines, path).sections) {
        bySection.get(name)!.push(
          lines
            .slice(start + 1, end)
            .join('\n')
            .trim(),
        );
      }
    }
    for (const id of tests.keys()) taken.add(id);
  }
  const body = [...bySection].flatMap(([name, parts]) => [`## ${name}`, ...parts.filter(Boolean)]);
  return `${['# Deviations', versionMarker, preface, ...body].join('\n\n')}\n`;
}

/** A file less the listings of these tests, and less the entries that list none. */
export function without(text: string, ids: string[]): string {
  return `${keeping(text.split('\n'), '', ({ listing }) => !ids.includes(listing.id))
    .join('\n')
    .trimEnd()}\n`;
}

/** The tests in entries that an update drafted. */
export function draftedTests(text: string): string[] {
  const lines = text.split('\n');
  const drafted = parseDeviations(lines, '').listed.filter(({ entry }) => entry && isDraft(entry, lines));
  return [...new Set(drafted.map(({ listing }) => listing.id))];
}

const isDraft = ({ start, end }: Entry, lines: string[]): boolean =>
  lines.slice(start, end).some((line) => draftSeal.test(line));

function chainOf(path: string): string[] {
  const base = extendedPath(readText(path));
  return base === undefined ? [path] : [path, ...chainOf(resolve(dirname(path), base))];
}

function keeping(before: string[], name: string, wanted: (line: ListedLine) => boolean): string[] {
  const { listed, entries } = parseDeviations(before, name);
  const lines: (string | undefined)[] = [...before];
  const kept = listed.filter(wanted);
  for (const line of listed) if (!kept.includes(line)) lines[line.index] = undefined;
  for (const entry of entries) {
    const ids = kept.filter((line) => line.entry === entry).map(({ listing }) => listing.id);
    if (ids.length === 0) lines.fill(undefined, entry.start, entry.end);
    else if (!isDraft(entry, before)) {
      for (const { index } of entry.fields.filter((field) => field.name.startsWith('reproduce'))) {
        lines[index] = lines[index]!.replace(/(?<=`RUN_DEVIATIONS=1 )[^`]*/, (command) =>
          fromConfig(command, ids),
        ).replace(/`npx uts run [^`]*?(?=--grep )/, '`uts run ');
      }
    }
  }
  return lines.filter((line) => line !== undefined);
}

/** An entry's command for a project whose config names the specs and the SDK. It runs one of the entry's tests. */
function fromConfig(command: string, ids: string[]): string {
  const pattern = / --grep (\S+)/.exec(command)?.[1] ?? '';
  const named = ids.find((id) => `/${id}`.endsWith(`/${pattern}`));
  const id = named ?? ids[0]!;
  const tier = /\/(integration|proxy)\//.exec(id)?.[1];
  return `uts run ${tier ? `--tier ${tier} ` : ''}--grep ${named ? pattern : id} --trace`;
}

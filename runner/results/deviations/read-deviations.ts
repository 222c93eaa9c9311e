import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readText, UsageError } from '../../support/index.js';
import type { Blocker } from '../types.js';
import { extendedPath, withBase } from './extends.js';
import type { Listing } from './listing.js';
import { type Entry, formatVersion, parseDeviations, type Section } from './parse-deviations.js';
import { needsPoints, pointsOf, type Workaround, workaroundIn } from './workaround.js';

/** A listing, with what its place in the file says of it. */
export interface Placed {
  listing: Listing;
  /** The file, when the listing is one of a file that this one extends. */
  path?: string;
  /** From 1. */
  line: number;
  /** The heading above it. */
  entry: string | undefined;
  section: Section;
  fingerprint: string | undefined;
  blocker?: Blocker;
  workaround?: Workaround;
}

export interface DeviationsFile {
  path: string;
  version: number;
  /** By Test ID. */
  tests: Map<string, Placed[]>;
}

export function readDeviations(path: string, { mayBeMissing = false } = {}): DeviationsFile {
  if (existsSync(path)) return extended(path, []);
  if (mayBeMissing) return { path, version: formatVersion, tests: new Map() };
  throw new UsageError('NO_SUCH_PATH', `--deviations: ${path} does not exist. Add --update-deviations to create it.`);
}

function extended(path: string, extending: string[]): DeviationsFile {
  const text = readText(path);
  const own = deviationsIn(text, path);
  const base = baseOf(text, path, extending);
  return base ? withBase(own, text, base) : own;
}

/** The file that this text extends, with all that it extends in turn. */
export function baseOf(text: string, path: string, extending: string[] = []): DeviationsFile | undefined {
  const written = extendedPath(text);
  if (written === undefined) return undefined;
  const base = resolve(dirname(path), written);
  const chain = [...extending, resolve(path)];
  const refuse = (problem: string): UsageError =>
    new UsageError('BAD_DEVIATIONS', `${path} extends "${written}", which ${problem}.`);
  if (!statSync(base, { throwIfNoEntry: false })?.isFile())
    throw refuse('is not a file. The path starts at its folder');
  if (chain.includes(base)) throw refuse('leads back to it');
  return extended(base, chain);
}

export function deviationsIn(text: string, path: string): DeviationsFile {
  const { listed, version } = parseDeviations(text.split('\n'), path);
  const refuse = (index: number, problem: string): UsageError =>
    new UsageError('BAD_DEVIATIONS', `${path}:${index + 1}: ${problem}`);
  const workarounds = new Map<Entry, Workaround>();
  const workaroundOf = (entry: Entry): Workaround => {
    if (workarounds.has(entry)) return workarounds.get(entry)!;
    if ([...workarounds.keys()].some(({ title }) => title === entry.title)) {
      throw refuse(entry.start, 'another workaround has this heading, which is its name. Change one.');
    }
    return workarounds.set(entry, workaroundIn(entry, refuse)).get(entry)!;
  };

  const tests: DeviationsFile['tests'] = new Map();
  for (const { listing, index, entry, section, fingerprint } of listed) {
    const placed: Placed = { listing, line: index + 1, entry: entry?.title, section, fingerprint };
    if (listing.kind === 'adapted') {
      if (!entry || section !== 'Adapted Tests') {
        throw refuse(
          index,
          `${listing.id} is adapted, so it belongs in a workaround's entry under "## Adapted Tests".`,
        );
      }
      placed.workaround = workaroundOf(entry);
    } else if (listing.kind === 'fail' && listing.blocked) {
      const specPoints = entry ? pointsOf(entry) : [];
      if (!entry || specPoints.length === 0)
        throw refuse(index, `${listing.id} is blocked, so its entry ${needsPoints}`);
      placed.blocker = { cause: entry.title, specPoints };
    }
    tests.set(listing.id, [...(tests.get(listing.id) ?? []), placed]);
  }
  return { path, version, tests };
}

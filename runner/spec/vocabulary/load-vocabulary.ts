import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { readText } from '../../support/index.js';
import { cached, digest } from '../cache.js';
import type { Declarations, IdlFault, Vocabulary } from './declarations.js';
import { shipped } from './shipped.js';

/** What the features specs at `paths` declare, with the actions of the protocol spec that lies beside them. */
export async function readDeclarations(paths: string[]): Promise<Declarations & { faults: IdlFault[] }> {
  const sources = paths.map((path) => ({ file: basename(path), text: readText(path) }));
  const beside = new Set(paths.map((path) => join(dirname(path), `protocol${extname(path)}`)));
  const protocol = [...beside].filter(existsSync).map((path) => readText(path));
  return cached(['idl', ...sources.flatMap(({ file, text }) => [file, text]), ...protocol], async () =>
    (await import('./idl/read-features.js')).readFeatures(sources, protocol.join('\n')),
  );
}

/**
 * The vocabulary of the features specs at `paths`. What they declare replaces the shipped type of that name, unless
 * `keepShipped` is set or they hold only an excerpt of the IDL: then the shipped members stay too.
 */
export async function loadVocabulary(paths: string[], keepShipped = false): Promise<Vocabulary | undefined> {
  if (paths.length === 0) return undefined;
  const declared = await readDeclarations([...new Set(paths)]);
  const names = Object.keys(shipped.types);
  const adds = keepShipped || names.filter((name) => name in declared.types).length < names.length / 2;
  const types = differing(declared.types, shipped.types, (type, known) =>
    adds ? { ...known, ...type, members: { ...known.members, ...type.members } } : type,
  );
  // The harness itself sends these values, so none is ever dropped or loses its number.
  const enums = differing(declared.enums, shipped.enums, (members, known) => ({
    ...known,
    ...Object.fromEntries(Object.entries(members).map(([name, number]) => [name, number ?? known[name] ?? null])),
  }));
  const changes = { types, enums, faults: declared.faults };
  return { key: digest(JSON.stringify(changes)), ...changes };
}

function differing<T>(
  declared: Record<string, T>,
  known: Record<string, T>,
  merge: (declared: T, known: T) => T,
): Record<string, T> {
  const merged = Object.entries(declared).map(([name, each]): [string, T] => [
    name,
    Object.hasOwn(known, name) ? merge(each, known[name]!) : each,
  ]);
  return Object.fromEntries(merged.filter(([name, each]) => !isDeepStrictEqual(each, known[name])));
}

export const describeIdlFault = ({ file, line, message }: IdlFault): string =>
  `${file}:${line}: this declaration of the IDL cannot be read, so it declares nothing. ${message}`;

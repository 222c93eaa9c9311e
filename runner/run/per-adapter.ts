import { join, parse } from 'node:path';
import { builtInAdapters } from '../sdk/index.js';
import type { UsageError } from '../support/index.js';

const placeholder = '{adapter}';

/** What an adapter is called among others: its name, or the name of its file where that tells it apart. */
export function labelOf(adapter: string, all: string[]): string {
  const short = (each: string): string => parse(each).name.replace(/^\.+/, '') || 'adapter';
  if (builtInAdapters.includes(adapter)) return adapter;
  const alike = all.filter((each) => short(each).toLowerCase() === short(adapter).toLowerCase());
  return alike.length > 1 ? `${short(adapter)}-${alike.indexOf(adapter) + 1}` : short(adapter);
}

export function outFolderOf(adapter: string, all: string[], out: string): string {
  return all.length > 1 ? join(out, labelOf(adapter, all)) : out;
}

interface Sharing {
  /** Whether one plain path can serve all these adapters. */
  shared: boolean;
  /** A config file may provide for adapters that a flag has left out. */
  mayBeIdle: boolean;
  refuse(problem: string): UsageError;
}

/** One adapter's path, from values that are each `ADAPTER=PATH`, or a `PATH` that may hold `{adapter}`. */
export function pathFor(adapter: string, all: string[], values: string[], sharing: Sharing): string | undefined {
  const { shared, mayBeIdle, refuse } = sharing;
  const names = [...all, ...all.map((each) => labelOf(each, all)), ...builtInAdapters];
  const entries = [...new Set(values)].map((value) => {
    const owner = names.find((name) => value.startsWith(`${name}=`));
    return { owner, path: owner === undefined ? value : value.slice(owner.length + 1) };
  });
  const ownedBy = (each: string): typeof entries =>
    entries.filter(({ owner }) => owner === each || owner === labelOf(each, all));
  const plain = entries.filter(({ owner }) => owner === undefined);
  const served = all.filter((each) => ownedBy(each).length === 0);
  const idle = entries.find((entry) => entry.owner && !all.some((each) => ownedBy(each).includes(entry)));

  if (entries.some(({ path }) => path === '')) throw refuse('cannot be empty.');
  if (idle && !mayBeIdle) throw refuse(`names ${idle.owner}, which is not an adapter of this run.`);
  if (plain.length > 1 || ownedBy(adapter).length > 1) {
    throw refuse('was given more than once. With several adapters, write each as ADAPTER=PATH.');
  }
  if (plain[0] && served.length === 0 && !mayBeIdle) throw refuse(`${plain[0].path} is left for no adapter.`);
  if (plain[0] && served.length > 1 && !shared && plain[0].path !== 'none' && !plain[0].path.includes(placeholder)) {
    const example = `${labelOf(served[0]!, all)}=${plain[0].path}`;
    throw refuse(`cannot serve ${served.join(' and ')} at once. Write ${example}, or put ${placeholder} in the path.`);
  }
  return (ownedBy(adapter)[0] ?? plain[0])?.path.replaceAll(placeholder, labelOf(adapter, all));
}

import { join } from 'node:path';
import { isInside, type LoadedSpecs } from '../spec/index.js';
import { portablePath, quote } from '../support/index.js';
import { defaultAdapter, type Settings } from './settings.js';

/** Writes the command lines that run one test again. */
export class Rerun {
  readonly #ids: string[];

  constructor(
    private readonly settings: Settings,
    private readonly specs: LoadedSpecs,
    /** The tests that need the deviations file, for its workarounds. */
    private readonly adapted = new Set<string>(),
  ) {
    this.#ids = specs.files.flatMap(({ tests }) => tests.map(({ id }) => id));
  }

  /** A quoted `--grep` value that matches this test alone: its last two parts, where they are enough. */
  pattern(id: string): string {
    const short = id.split('/').slice(-2).join('/');
    const unique = [short, id].find((part) => this.#ids.every((other) => other === id || !other.includes(part)));
    const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return quote(unique ? escape(unique) : `^${escape(id)}$`);
  }

  /** `portable` is for a command that is checked in: it suits any test of the run. */
  command(id: string, { portable = false } = {}): string {
    const { adapter, configured, cwd, endpoint, errata, sdk, seed, timeout } = this.settings;
    const path = (given: string): string => quote(portablePath(given, cwd));
    return [
      'uts run',
      ...this.#sources(portable ? undefined : id).map(path),
      (adapter !== defaultAdapter || configured) && `--adapter ${path(adapter)}`,
      sdk !== undefined && `--sdk ${path(sdk)}`,
      endpoint !== undefined && `--endpoint ${quote(endpoint)}`,
      !errata && '--no-errata',
      ...this.settings.errataDirs.map((folder) => `--errata-dir ${path(folder)}`),
      this.adapted.has(id) && `--deviations ${path(this.settings.deviations!)}`,
      timeout !== undefined && !portable && `--timeout ${timeout}`,
      `--grep ${this.pattern(id)} --seed ${seed} --trace`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  /** The source that holds a test and any that lends it fixtures, or with no `id` all of them. */
  #sources(id: string | undefined): string[] {
    const { files, paths, sources } = this.specs;
    if (this.settings.sources.length === 0) return [];
    const holder = files.find(({ tests }) => tests.some((test) => test.id === id));
    const source = holder && sources[paths.findIndex((path) => isInside(path, join(holder.root, holder.file)))];
    if (!source) return sources;
    const lender = holder.fixtures?.root ?? holder.root;
    const lending = lender === holder.root ? undefined : sources[paths.findIndex((path) => isInside(lender, path))];
    return lending ? [source, lending] : [source];
  }
}

/** Runs again what these runs failed. `--failed` reads the rest of their options from their results. */
export function failedCommand(runs: Settings[]): string {
  const { cwd, sharedOut, configured, given, runDeviations } = runs[0]!;
  const path = (each: string): string => quote(portablePath(each, cwd));
  const namesAdapters = given.includes('adapter') && (runs.length > 1 || configured);
  return [
    ...(runDeviations ? ['RUN_DEVIATIONS=1'] : []),
    'uts run --failed',
    ...(namesAdapters ? runs.map(({ adapter }) => `--adapter ${path(adapter)}`) : []),
    ...(given.includes('out') ? [`--out ${path(sharedOut)}`] : []),
  ].join(' ');
}

import type { Tier } from '../spec/index.js';

/** The options of `uts run`. Whatever is left out comes from uts.config.json, and then from the defaults. */
export interface RunOptions {
  /** Spec files, `FILE:LINE`s, folders and git URLs. By default the bundled specs. */
  sources?: string[];
  /** A built-in adapter, such as `ably-js` (the default) or `ably-java`, or a path. Several run in turn. */
  adapter?: string | string[];
  /** The SDK's package folder or checkout. With several adapters, `ADAPTER=PATH` for each. */
  sdk?: string | string[];
  tier?: Tier | Tier[];
  /** Regular expressions, one of which a Test ID must match. */
  grep?: string | string[];
  /** Clauses such as `RTL4`, each with its sub-clauses. */
  point?: string | string[];
  /** Only the spec files that differ from this git ref, and those whose helpers do. */
  changed?: string;
  /** Only the tests that failed the last run in `out`. */
  failed?: boolean;
  /** How many more times to try a test of the integration or proxy tier that fails. By default 0. */
  retry?: number;
  /** The deviations file, or `none` (the default). With several adapters, `ADAPTER=FILE` for each. */
  deviations?: string | string[];
  updateDeviations?: boolean;
  /** False runs the specs exactly as written. */
  errata?: boolean;
  /** Folders of errata to apply as well as the bundled ones. */
  errataDir?: string | string[];
  /** Count `spec-error` and `unsupported` as failures. */
  strict?: boolean;
  seed?: number;
  jobs?: number;
  /** Such as `1/4`. */
  shard?: string;
  /** The real-time limit on a test in milliseconds, or 0 for none. */
  timeout?: number;
  trace?: boolean;
  /** A real service for the integration and proxy tiers. */
  endpoint?: string;
  /** The folder for results.json and the reports. By default `uts-results`. */
  out?: string;
  /** What paths are relative to, and where uts.config.json is. By default the working folder. */
  cwd?: string;
}

/** Options as they come from a command line or a config file, before their values are checked. */
export type GivenOptions = Omit<RunOptions, 'tier' | 'seed' | 'jobs' | 'timeout' | 'retry'> & {
  retry?: number | string;
  verbose?: boolean;
  tier?: string | string[];
  seed?: number | string;
  jobs?: number | string;
  timeout?: number | string;
  watch?: boolean;
  /** Read by `uts lint` alone. */
  lint?: { disable?: string[]; baseline?: string };
};

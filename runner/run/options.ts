import type { Tier } from '../spec/index.js';

/** The options of `uts run`. Whatever is left out comes from uts.config.json, and then from the defaults. */
export interface RunOptions {
  /** Spec files, folders and git URLs. By default the bundled specs. */
  sources?: string[];
  /** `ably-js` (the default), `ably-python`, `ably-go` or a path. */
  adapter?: string;
  /** The SDK's package folder or checkout. */
  sdk?: string;
  tier?: Tier | Tier[];
  /** A regular expression for Test IDs. */
  grep?: string;
  /** The deviations file, or `none` (the default). */
  deviations?: string;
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
export type GivenOptions = Omit<RunOptions, 'tier' | 'seed' | 'jobs' | 'timeout'> & {
  tier?: string | string[];
  seed?: number | string;
  jobs?: number | string;
  timeout?: number | string;
  watch?: boolean;
  /** Read by `uts lint` alone. */
  lint?: { disable?: string[]; baseline?: string };
};

import { join, resolve } from 'node:path';
import type { PreparedSdk } from '../../../sdk/index.js';
import { configName, type OpenRun } from '../../../run/index.js';
import type { Target } from './snapshot.js';

export interface Targets {
  /** A change here shows in the specs as they are read, or only in how verdicts are judged. */
  specs: Target[];
  /** A change here may alter any verdict. */
  everything: Target[];
}

export function targetsOf({ settings, specs, deviations }: OpenRun, sdk: PreparedSdk): Targets {
  const { cwd, adapter } = settings;
  const helpers = new Set(specs.files.flatMap(({ root, helpers }) => helpers.map(({ file }) => join(root, file))));
  const errata = specs.errataSets.map(({ folder }) => folder);
  const commons = specs.checkouts.flatMap(({ ablyCommon }) => (ablyCommon ? [join(ablyCommon, 'test-resources')] : []));
  const whole = (path: string): Target => ({ path });
  return {
    specs: [
      ...specs.paths.map((path) => ({ path, only: /\.(md|markdown)$/i })),
      ...[...helpers, ...errata, ...(deviations ? [deviations.path] : [])].map(whole),
    ],
    everything: [
      ...[...sdk.watch, ...commons, resolve(cwd, adapter), join(cwd, configName)].map(whole),
      ...specs.paths.filter((path) => !/\.(md|markdown)$/i.test(path)).map((path) => ({ path, only: /\.json$/ })),
    ],
  };
}

import { runColumns } from './columns.js';
import { builtInAdapters } from '../../sdk/index.js';
import { isFailure } from './statuses.js';
import type { KnownTest, Report } from './types.js';

export interface Suspect {
  test: KnownTest;
  /** Whether every SDK stopped at the same line. */
  sameLine: boolean;
}

/** A build is named after its SDK, as `ably-js-browser` is, and shares its faults. */
function codeBaseOf(name: string): string {
  return builtInAdapters.find((adapter) => name.startsWith(`${adapter}-`)) ?? name;
}

/** Tests that fail on every SDK that can run them, and on two at least: likelier a fault of the spec than of each SDK. */
export function findSuspects({ tests, columns }: Report): Suspect[] {
  const runs = runColumns(columns).map((column) => column.run);
  return tests.flatMap((test) => {
    const tried = runs.flatMap((run) => {
      const result = run.outcomes.get(test.id)?.test;
      return result && result.status !== 'unsupported' && !result.blockedBy
        ? { sdk: codeBaseOf(run.name), result }
        : [];
    });
    if (!tried.every(({ result }) => isFailure(result.status))) return [];
    if (new Set(tried.map(({ sdk }) => sdk)).size < 2) return [];
    const lines = new Set(tried.map(({ result }) => result.failure?.line));
    return { test, sameLine: lines.size === 1 && !lines.has(undefined) };
  });
}

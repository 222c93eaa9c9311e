import { readdirSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';

/** A file, or the files of a folder whose names match `only`. */
export interface Target {
  path: string;
  only?: RegExp;
}

/** When each file last changed, by path. */
export type Snapshot = Map<string, { changedAt: number; size: number }>;

const ignored = /^(\..*|node_modules|__pycache__|.*~)$/;

/**
 * Comparing snapshots sees every way of saving a file, on every kind of file system, which `fs.watch` does not.
 * The folder `except` is left out.
 */
export function takeSnapshot(targets: Target[], except: string): Snapshot {
  const snapshot: Snapshot = new Map();
  for (const { path: top, only } of targets) {
    const seen = new Set<string>();
    const visit = (path: string): void => {
      const stats = attempt<Stats>(() => statSync(path));
      if (stats?.isFile() && (path === top || !only || only.test(path))) {
        snapshot.set(path, { changedAt: stats.ctimeMs, size: stats.size });
      }
      // A symbolic link may lead back to a folder above it.
      if (!stats?.isDirectory() || (path === except && path !== top) || seen.has(`${stats.dev}:${stats.ino}`)) return;
      seen.add(`${stats.dev}:${stats.ino}`);
      for (const name of attempt(() => readdirSync(path)) ?? []) if (!ignored.test(name)) visit(join(path, name));
    };
    visit(top);
  }
  return snapshot;
}

export function changedPaths(before: Snapshot, after: Snapshot): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((path) => {
    const [was, is] = [before.get(path), after.get(path)];
    return was?.changedAt !== is?.changedAt || was?.size !== is?.size;
  });
}

/** Files come and go while they are being looked at. */
function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

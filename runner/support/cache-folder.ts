import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** Where `uts` keeps what it can make again: `UTS_CACHE_DIR`, else the user's cache folder. It may not exist or be writable. */
export function cacheFolder(): string {
  const { UTS_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (UTS_CACHE_DIR) return resolve(UTS_CACHE_DIR);
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'), 'uts', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'uts');
  return join(XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), '.cache'), 'uts');
}

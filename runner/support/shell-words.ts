import { isAbsolute, relative, sep } from 'node:path';

/** What sh, cmd or PowerShell would act on between double quotes. */
const liveInDoubleQuotes = /["`!%\n]|\$(?!$)|\\(?=[\\$]|$)/;

/** One word of a command line, written so that sh, cmd and PowerShell all read it, where that can be done. */
export function quote(word: string): string {
  if (/^[\w+=:./-][\w@+=:./#-]*$/.test(word)) return word;
  return liveInDoubleQuotes.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}

/** A path that holds in another checkout of the project at `cwd`. Names and URLs are left alone. */
export function portablePath(given: string, cwd: string): string {
  const path = (isAbsolute(given) ? relative(cwd, given) || '.' : given).replaceAll(sep, '/');
  return path.startsWith('-') ? `./${path}` : path;
}

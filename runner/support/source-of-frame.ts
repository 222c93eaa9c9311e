import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { memoize } from './memoize.js';
import { packageRoot } from './package.js';

const sourceMapOf = memoize((file: string): SourceMap | undefined =>
  file.startsWith(join(packageRoot, 'dist', sep)) && existsSync(`${file}.map`)
    ? new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')))
    : undefined,
);

/**
 * The file that a line of a stack trace was written in, from this package's root and with `/`. The build joins
 * modules, so the path in the line does not say.
 */
export function sourceOfFrame(frame: string): string | undefined {
  const [, place, line, column] = /^\s+at (?:async )?(?:.*? \()?(.*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
  if (place === undefined) return undefined;
  const file = place.startsWith('file:') ? fileURLToPath(place) : place;
  const entry = sourceMapOf(file)?.findEntry(Number(line) - 1, Number(column) - 1);
  const source = entry && 'originalSource' in entry ? join(dirname(file), entry.originalSource) : file;
  return relative(packageRoot, source).replaceAll(sep, '/');
}

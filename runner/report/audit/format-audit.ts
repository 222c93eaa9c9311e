import { plural } from '../../support/index.js';
import type { Audit, Place } from './types.js';

const where = (places: Place[]): string => places.map(({ file, line }) => `${file}:${line}`).join(', ');

export function formatAudit({ tests, missing, unknown, duplicated, outside }: Audit): string {
  const untranslated = tests.filter(({ places }) => places.length === 0);
  const lists = {
    Missing: untranslated.map((test) => `${test.id}  ${where([test])}`),
    Unknown: unknown.map(({ id, places, suggestion }) => {
      return `${id}  ${where(places)}${suggestion ? `  (did you mean ${suggestion}?)` : ''}`;
    }),
    Duplicated: duplicated.map(({ id, places }) => `${id}  ${where(places)}`),
  };
  const sections = Object.entries(lists).flatMap(([title, lines]) =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`), ''] : [],
  );
  const counts = `${missing.length} missing, ${unknown.length} unknown, ${duplicated.length} duplicated`;
  return [
    ...sections,
    `${tests.length - untranslated.length} of ${plural(tests.length, 'test')} translated: ${counts}.`,
    ...(outside.length > 0 ? [`The suite also claims ${plural(outside.length, 'test')} outside these sources.`] : []),
    '',
  ].join('\n');
}

import { type Tier, tiers } from './types.js';

const label = /^[ \t]*(?:[-*+][ \t]+|#{1,6}[ \t]+)?([*_]{0,3})Test[ \u00a0_-]?ID[ \t]*(:?)[*_]{0,3}[ \t]*(:?)(.*)$/i;

/** The ID on a `**Test ID**:` line, however its label is spelled; `undefined` for any other line. */
export function testIdOn(line: string): string | undefined {
  const [, emphasis, colonInside, colonOutside, rest] = label.exec(line) ?? [];
  if (rest === undefined) return undefined;
  const value = rest.trim();
  if (!colonInside && !colonOutside && !(emphasis && /^[-–—=]?\s*`|^\S+\/\S+$/.test(value))) return undefined;
  return (/`([^`]*)`/.exec(value)?.[1] ?? value.replace(/[*`]/g, '')).trim();
}

/** The tier that the ID names. Failing that, the tier of the file's folder, and last the sealed unit tier. */
export function tierOf(id: string, file: string): Tier {
  const names = [...id.split('/').slice(0, 2), ...file.split('/').reverse()];
  return names.find((name): name is Tier => tiers.includes(name as Tier)) ?? 'unit';
}

/** For someone whose sources hold no test. */
export const whatATestIs =
  'A test is a Markdown section with a line such as **Test ID**: `rest/unit/RSC16/server-time-0`.';

import { ServiceError } from '../errors.js';

/** How much of `yyyy-mm-dd:hh:mm` identifies an interval. */
export const units = { minute: 16, hour: 13, day: 10, month: 7 } as const;

export type Unit = keyof typeof units;

export function minuteId(time: number): string {
  return new Date(Math.min(time, Date.UTC(9999, 0))).toISOString().slice(0, units.minute).replace('T', ':');
}

export function isIntervalId(text: string): boolean {
  if (!/^\d{4}-\d\d(-\d\d(:\d\d){0,2})?$/.test(text)) return false;
  const time = Date.parse(`${firstMinute(text).replace(':', 'T')}Z`);
  return !Number.isNaN(time) && minuteId(time).startsWith(text);
}

/** The ids of the first and last minute that a query asks for. Each end is a time or the id of an interval. */
export function minuteRange(query: URLSearchParams): [first: string, last: string] {
  const bound = (name: string, fallback: number, widen: (id: string) => string): string => {
    const value = query.get(name) || String(fallback);
    if (/^\d+$/.test(value)) return minuteId(Number(value));
    if (isIntervalId(value)) return widen(value);
    throw new ServiceError(
      'invalidParameter',
      `The ${name} must be milliseconds since 1970 or an interval id such as 2025-02-03:15:03, not "${value}"`,
    );
  };
  const [first, last] = [bound('start', 0, firstMinute), bound('end', Date.now(), lastMinute)];
  if (query.get('end') && (first > last || Number(query.get('start')) > Number(query.get('end')))) {
    throw new ServiceError('invalidParameter', 'The start must not be after the end');
  }
  return [first, last];
}

function firstMinute(id: string): string {
  return id + '0000-01-01:00:00'.slice(id.length);
}

/** Ids are only compared, so every month may have a 31st. */
function lastMinute(id: string): string {
  return id + '0000-12-31:23:59'.slice(id.length);
}

import { didYouMean } from './suggest.js';
import { UsageError } from './usage-error.js';

/** For an object of options from a program, in which a misspelt key would otherwise do nothing. */
export function refuseUnknownKeys(options: unknown, known: readonly string[], owner: string): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new UsageError('BAD_OPTION', `${owner} takes an object. Its options are ${known.join(', ')}.`);
  }
  const key = Object.keys(options).find((each) => !known.includes(each));
  if (key === undefined) return;
  const hint = `${didYouMean(key, known)} Its options are ${known.join(', ')}.`;
  throw new UsageError('BAD_OPTION', `${owner} has no option "${key}".${hint}`);
}

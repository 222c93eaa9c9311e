import { flagsFor } from '../inputs.js';
import { runForResults } from '../run-for-results.js';

export function explore(): Promise<number> {
  return runForResults('explore', flagsFor(['adapter', 'sdk', 'walks', 'seed', 'jobs', 'deviations']));
}

import { runForResults, valueFlags } from '../run-for-results.js';

export function explore(): Promise<number> {
  return runForResults(['explore', ...valueFlags(['adapter', 'sdk', 'walks', 'seed', 'jobs', 'deviations'])]);
}

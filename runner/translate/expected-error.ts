import { stopFor } from './fibers.js';
import { fail, Thrown } from './stop.js';
import type { Value } from './values/value.js';

/**
 * The rule for every place that catches an error. Only one that the SDK meant to raise will do, and none that the lack
 * of a mock caused. Anything else is thrown on.
 */
export function expectedError(problem: unknown, unanswered?: () => string | undefined): Value {
  if (!(problem instanceof Thrown) || problem.origin !== 'sdk') throw problem;
  if (problem.crash) throw stopFor(problem);
  const request = problem.unanswered ?? unanswered?.();
  if (request === undefined) return problem.error;
  const stop = fail(`failed only after ${request}, which the test has no answer for`);
  throw Object.assign(stop, { span: problem.span });
}

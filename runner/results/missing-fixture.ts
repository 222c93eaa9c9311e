import type { Verdict } from './types.js';

const advice =
  "is in none of the run's sources. Add a checkout of ably/specification, with its submodules, as another SOURCE";

export function missingFixtureReason(path: string): string {
  return `${path} ${advice}`;
}

/** Such a verdict describes how the run was started, and says nothing of the SDK. */
export function lackedFixture({ status, reason }: Verdict): boolean {
  return status === 'unsupported' && reason !== undefined && reason.includes(advice);
}

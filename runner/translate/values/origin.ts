/**
 * Where a value came from: the SDK (or something that it could have changed), the test itself (undefined), or data
 * that only stands in for the SDK's, with the reason that the real thing is out of sight.
 */
export type Origin = 'sdk' | { hollow: string; status?: 'spec-error' } | undefined;

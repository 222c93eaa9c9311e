import type { TestResult } from './types.js';

/** What a reader needs besides the verdict, to know whose move it is. */
export function blameText({ status, unlisted, blockedBy, adapted, staleErrata }: TestResult): string[] {
  const charged = blockedBy?.specPoints.join(', ') || "not the SDK's fault";
  return [
    unlisted && `No deviations file lists it as ${status}, so it fails the run.`,
    blockedBy && `Blocked by: ${blockedBy.cause} (${charged})`,
    adapted && `Workarounds: ${adapted.join(', ')}`,
    staleErrata && `Stale errata: ${staleErrata.join(', ')}`,
  ].flatMap((line) => line || []);
}

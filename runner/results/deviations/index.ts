export { type Baseline, followRenames } from './follow-renames.js';
export { judge } from './judge.js';
export { judgeRun } from './judge-run.js';
export { listingsOf, tidy } from './listing.js';
export { readDeviations, type DeviationsFile } from './read-deviations.js';
export type { Change, Workaround } from './workaround.js';

export { blameText } from './blame-text.js';
export * from './deviations/index.js';
export { failsRun, isUndecided } from './fails-run.js';
export { lackedFixture, missingFixtureReason } from './missing-fixture.js';
export { clausesOverlap, holdsClause } from './overlapping-clauses.js';
export { type Cause, causesOf, type Standing, standingOf, standings } from './standing.js';
export {
  type Blocker,
  type CaseResult,
  type Flake,
  type Failure,
  type Results,
  type Status,
  statuses,
  type TestResult,
  type TraceEntry,
  type Verdict,
  type Warning,
} from './types.js';
export { writeResults } from './write.js';
export { listsUndecided } from './deviations/judge.js';
export { likelyCause } from './deviations/likely-cause.js';

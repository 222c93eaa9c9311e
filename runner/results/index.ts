export { type DeviationsFile, judge, readDeviations } from './deviations/index.js';
export { unknownTests } from './deviations/unknown-tests.js';
export { failsRun } from './fails-run.js';
export { missingFixtureReason } from './missing-fixture.js';
export {
  type CaseResult,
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

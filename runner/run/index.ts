export { conduct, type Conducted, type ConductOptions, type Observer } from './conduct.js';
export { testResult } from './describe-results.js';
export { forgetEarlierRun, settingsOfRun } from './forget-earlier-run.js';
export { openRun, type OpenRun } from './open-run.js';
export type { GivenOptions, RunOptions } from './options.js';
export { configName, resolveSettings, type Settings } from './settings.js';
export { Executor } from './workers/executor.js';
export type { TimedVerdict } from './workers/messages.js';
export type { Job } from './workers/plan.js';

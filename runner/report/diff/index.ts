export { compareRuns, type Diff } from './compare-runs.js';
export { diffJson, diffMarkdown, diffText } from './format-diff.js';
export { readRun } from './read-run.js';

export { buildCoverage } from './build-coverage.js';
export { completionStatus } from './completion-status.js';
export { coverageJson } from './coverage-json.js';
export { coverageMarkdown } from './coverage-markdown.js';
export { coverageText } from './coverage-text.js';
export { buildVerdicts, verdictsMarkdown, verdictsText } from './coverage-verdicts.js';

export type { Located } from './apply-rules.js';
export { readBaseline } from './baseline/baseline-file.js';
export { type DraftOptions, lintDraft } from './lint-draft.js';
export { requireRules } from './lint.js';
export type { Finding } from './types.js';

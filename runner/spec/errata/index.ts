export { applyErrata } from './apply-errata.js';
export { loadErrata } from './load-errata.js';
export type { ErrataSet, Erratum, StaleErratum } from './types.js';
export type { CodeEdit } from './compile-edit.js';
export { editCode } from './edit-blocks.js';
export { Misfit } from './types.js';

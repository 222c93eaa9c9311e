export { applyErrata } from './apply-errata.js';
export { loadErrata } from './load-errata.js';
export type { Erratum, StaleErratum } from './types.js';

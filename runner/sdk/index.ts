export type * from './adapter.js';
export type * from './datum.js';
export type * from './transport.js';
export { builtInAdapters } from './built-in-adapters.js';

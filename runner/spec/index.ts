export { type LoadedSpecs, loadSpecs } from './load-specs.js';
export type { Checkout } from './sources/checkout.js';
export * from './types.js';

export { loadCatalogue } from './load-catalogue.js';
export type { Catalogue, SpecPoint } from './types.js';

export { judge } from './judge.js';
export { readDeviations, type DeviationsFile } from './read-deviations.js';

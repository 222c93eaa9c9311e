export { explore, type Explored, type ExploreOptions, sdkFlags } from './explore.js';
export type { Search } from './search.js';

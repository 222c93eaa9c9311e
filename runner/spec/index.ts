export { digest } from './cache.js';
export { type Catalogue, loadCatalogue, type SpecPoint } from './catalogue/index.js';
export { type CodeEdit, editCode, Misfit, type StaleErratum } from './errata/index.js';
export { type Edit, editedTests } from './edited-tests.js';
export { partsOf } from './fingerprint.js';
export { followTests, type KnownTest } from './follow-tests.js';
export * from './language/index.js';
export { type LoadedSpecs, loadSpecs } from './load-specs.js';
export { prepare } from './markdown/prepare.js';
export { type Draft, readDraft } from './read-draft.js';
export {
  ancestors,
  bundledSpecs,
  type Checkout,
  describeCheckout,
  findRoot,
  isFolder,
  isGuide,
  isInside,
  relativeName,
} from './sources/checkout.js';
export { git, withoutPassword } from './sources/git.js';
export { isGitUrl } from './sources/resolve-source.js';
export { isMarkdown, markdownFiles } from './sources/markdown-files.js';
export { pointsIn } from './spec-points.js';
export { testIdOn, whatATestIs } from './test-id.js';
export * from './types.js';
export * from './vocabulary/index.js';
export { declaredNames } from './vocabulary/declared-names.js';
export { describeIdlFault, loadVocabulary } from './vocabulary/load-vocabulary.js';

export { parseBlock } from './parse-block.js';
export { ParseError } from './parse-error.js';
export { parseShared, type SharedCode, type Unparsed } from './parse-shared.js';
export type * from './syntax.js';
export { children, sourceOf, walk } from './walk.js';
export { hasEffect } from './simple-statements.js';

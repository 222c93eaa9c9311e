import type { TypeTable } from './notation.js';

/** LiveObjects, from objects-features.md. */
export const objectsTypes: TypeTable = {};

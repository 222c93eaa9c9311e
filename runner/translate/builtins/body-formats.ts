import type { Format } from '../../network/index.js';

/** The format that a captured body's own Content-Type states. */
export const bodyFormats = new WeakMap<Uint8Array, Format>();

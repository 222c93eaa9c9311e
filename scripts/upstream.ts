import { resolve } from 'node:path';
import { packageRoot } from '../runner/support/index.js';

/** The checkout of ably/specification that tests and scripts read. `.ci/run` has the same fallback. */
export const upstream = resolve(packageRoot, process.env.UTS_UPSTREAM || '../shared/upstream');

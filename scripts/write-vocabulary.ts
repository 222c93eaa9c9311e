// Writes the declarations that ship in the package, from the features specs of upstream's checkout.
import { writeFileSync } from 'node:fs';
import { shippedPath, shippedSource } from './shipped-vocabulary.js';
import { upstream } from './upstream.js';

writeFileSync(shippedPath, await shippedSource(upstream));

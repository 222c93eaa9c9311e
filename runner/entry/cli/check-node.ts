import { oldNode } from '../old-node.js';

if (oldNode) {
  console.error(`error: ${oldNode}`);
  process.exit(2);
}

import { oldNode } from './old-node.js';

if (oldNode) throw new Error(oldNode);

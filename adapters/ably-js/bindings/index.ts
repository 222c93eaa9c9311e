import type { Binding } from '../binding.js';
import { clientBindings } from './clients.js';
import { messageBindings } from './messages.js';
import { objectsBindings } from './objects/index.js';
import { presenceMapBindings } from './presence-maps.js';
import { pushBindings } from './push.js';

export const bindings = new Map<string, Binding>(
  Object.entries({
    ...clientBindings,
    ...messageBindings,
    ...presenceMapBindings,
    ...pushBindings,
    ...objectsBindings,
  }),
);

import type { Bindings } from '../../binding.js';
import { liveObjectBindings } from './live-objects.js';
import { objectMessageBindings } from './messages.js';
import { poolBindings } from './pool.js';
import { viewBindings } from './views.js';

export const objectsBindings: Bindings = {
  ...viewBindings,
  ...objectMessageBindings,
  ...liveObjectBindings,
  ...poolBindings,
};

/** The plugin's subscriptions have no class. Each is known by its one method. */
export const objectsMethodTypes = { unsubscribe: 'Subscription', off: 'StatusSubscription' };

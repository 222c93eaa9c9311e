import type { Binding } from '../binding.js';
import { clientBindings } from './clients.js';
import { messageBindings } from './messages.js';
import { objectsBindings, objectsClassTypes } from './objects/index.js';
import { presenceMapBindings } from './presence-maps.js';

export const bindings = new Map<string, Binding>(
  Object.entries({ ...clientBindings, ...messageBindings, ...presenceMapBindings, ...objectsBindings }),
);

/** The features spec's names for the classes that ably-js names differently. */
export const classTypes = new Map<string, string[]>(
  Object.entries({
    ...objectsClassTypes,
    DefaultRest: ['RestClient'],
    DefaultRealtime: ['RealtimeClient'],
    PartialErrorInfo: ['ErrorInfo'],
    Admin: ['PushAdmin'],
    DeviceRegistrations: ['PushDeviceRegistrations'],
    ChannelSubscriptions: ['PushChannelSubscriptions'],
  }),
);

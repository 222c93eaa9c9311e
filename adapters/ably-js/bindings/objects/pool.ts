import type { Bindings, Instance, Js } from '../../binding.js';
import { callInner, inner, newOwner, owner, renamed } from './reach.js';

/** The SDK's own reading of a message's flags. */
function hasObjects({ action, flags }: Js, { Ably }: Instance): boolean {
  return callInner(Ably, 'makeProtocolMessageFromDeserialized')({ action, flags }).hasFlag('HAS_OBJECTS');
}

/** Each of these is what RealtimeChannel calls when such a message arrives. */
export const poolBindings: Bindings = {
  ObjectsPool: {
    construct: (_, sdk) => callInner(newOwner(sdk), 'getPool'),
    get: { syncState: (pool, sdk) => inner(owner(sdk, pool), '_state') },
    set: { syncState: (pool, state, sdk) => void (owner(sdk, pool)._state = state) },
    call: {
      put: (pool, { key, value }) => callInner(pool, 'set', key, value),
      keys: (pool) => [...inner(pool, '_pool').keys()],
      processAttached: (pool, { message }, sdk) => callInner(owner(sdk, pool), 'onAttached', hasObjects(message, sdk)),
      processObjectSync: (pool, { message }, sdk) =>
        callInner(owner(sdk, pool), 'handleObjectSyncMessages', message.state, message.channelSerial),
      processObjectMessage: (pool, { message }, sdk) =>
        callInner(owner(sdk, pool), 'handleObjectMessages', message.state),
      applyObjectMessages: (pool, { messages, source }, sdk) =>
        callInner(owner(sdk, pool), '_applyObjectMessages', messages, source),
    },
  },
  RealtimeObject: {
    construct: ({ pool }, sdk) => owner(sdk, pool),
    get: renamed({
      pool: '_objectsPool',
      appliedOnAckSerials: '_appliedOnAckSerials',
      bufferedObjectOperations: '_bufferedObjectOperations',
    }).get,
    set: {
      appliedOnAckSerials: (self, serials) => {
        const stored = inner(self, '_appliedOnAckSerials');
        stored.clear();
        for (const serial of serials) stored.add(serial);
      },
    },
  },
};

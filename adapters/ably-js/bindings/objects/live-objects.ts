import { unsupported, type Bindings, type Instance, type Js } from '../../binding.js';
import { callInner, inner, owner, renamed } from './reach.js';

const emitted = new WeakMap<object, Js>();
/** The maps that a test made, which need not be in any pool. */
const madeMaps = new WeakMap<Instance, Map<string, Js>>();

const poolOf = (realtimeObject: Js): Js => callInner(realtimeObject, 'getPool');
const rootOf = (realtimeObject: Js): Js => callInner(poolOf(realtimeObject), 'getRoot');
const mapData = (entries: Js): Js => ({ data: new Map(Object.entries(entries)) });

/** ably-js has one type for an update and another for a no-op, where the specs have a flag. */
function asUpdate(object: Js, update: Js): Js {
  return update && { ...update, noop: callInner(object, '_isNoopUpdate', update) };
}

function newCounter({ objectId, pool }: Js, sdk: Instance): Js {
  const realtimeObject = owner(sdk, pool);
  const spare = new (poolOf(realtimeObject).constructor)(realtimeObject);
  const type = callInner(spare, 'createZeroValueObjectIfNotExists', 'counter:sample@0').constructor;
  return callInner(type, 'zeroValue', realtimeObject, objectId);
}

function newMap({ objectId, semantics, pool }: Js, sdk: Instance): Js {
  const realtimeObject = owner(sdk, pool);
  const type = rootOf(realtimeObject).constructor;
  const map =
    semantics === undefined
      ? callInner(type, 'zeroValue', realtimeObject, objectId)
      : new type(realtimeObject, semantics, objectId);
  madeMaps.set(sdk, (madeMaps.get(sdk) ?? new Map()).set(objectId, map));
  return map;
}

function applyOperation(self: Js, { message, source }: Js): boolean {
  const notify = inner(self, 'notifyUpdated');
  emitted.delete(self);
  self.notifyUpdated = (update: Js): void => {
    // Listeners are given only the message, so the update counts once one of them has been called for it.
    let heard = false;
    const subscription = callInner(self, 'subscribe', () => (heard = true));
    notify.call(self, update);
    subscription.unsubscribe();
    if (heard !== Boolean(update.noop)) emitted.set(self, update);
  };
  try {
    return callInner(self, 'applyOperation', message.operation, message, source);
  } finally {
    delete self.notifyUpdated;
  }
}

/** ably-js keys these by the parent itself, and the specs by its ID. */
function parentReferences(self: Js): Map<string, string[]> {
  const byId = new Map<string, string[]>();
  for (const [parent, keys] of inner(self, '_parentReferences')) {
    const id = callInner(parent, 'getObjectId');
    byId.set(id, [...(byId.get(id) ?? []), ...keys]);
  }
  return byId;
}

function setParentReferences(self: Js, references: Record<string, string[]>, sdk: Instance): void {
  const parent = (id: string): Js =>
    madeMaps.get(sdk)?.get(id) ??
    poolOf(inner(self, '_realtimeObject')).get(id) ??
    unsupported(`ably-js refers to a parent by the map itself, and the test has made no ${id}`);
  const stored = inner(self, '_parentReferences');
  stored.clear();
  for (const [id, keys] of Object.entries(references)) stored.set(parent(id), new Set(keys));
}

/** The field exists only once it has been set, so a method stands witness that this version has it. */
function withClearTimeserial(self: Js): Js {
  inner(self, '_applyMapClear');
  return self;
}

const fields = renamed({
  objectId: '_objectId',
  siteTimeserials: '_siteTimeserials',
  createOperationIsMerged: '_createOperationIsMerged',
  isTombstone: '_tombstone',
});

export const liveObjectBindings: Bindings = {
  LiveObject: {
    get: {
      ...fields.get,
      parentReferences,
      pool: (self) => poolOf(inner(self, '_realtimeObject')),
      tombstonedAt: (self) => callInner(self, 'tombstonedAt'),
      emittedUpdate: (self) => asUpdate(self, emitted.get(self)),
    },
    set: {
      ...fields.set,
      parentReferences: setParentReferences,
      tombstonedAt: (self, time) => void (self._tombstonedAt = time),
    },
    call: {
      applyOperation,
      replaceData: (self, { message }) => asUpdate(self, callInner(self, 'overrideWithObjectState', message)),
    },
  },
  InternalLiveCounter: {
    construct: newCounter,
    get: { data: (self) => inner(self, '_dataRef').data },
    set: { data: (self, count) => void (inner(self, '_dataRef').data = count) },
  },
  InternalLiveMap: {
    construct: newMap,
    statics: (sdk) => rootOf(owner(sdk)),
    get: {
      data: (self) => inner(self, '_dataRef').data,
      semantics: (self) => inner(self, '_semantics'),
      clearTimeserial: (self) => withClearTimeserial(self)._clearTimeserial,
    },
    set: {
      data: (self, entries) => void Object.assign(inner(self, '_dataRef'), mapData(entries)),
      clearTimeserial: (self, serial) => void (withClearTimeserial(self)._clearTimeserial = serial),
    },
    call: {
      isEntryTombstoned: (self, { entry }) => callInner(self, '_isMapEntryTombstoned', entry),
      gcTombstonedEntries: (self, { gracePeriod }) => {
        inner(self, '_realtimeObject').gcGracePeriod = gracePeriod;
        callInner(self, 'onGCInterval');
      },
      diff: (map, { previousData, newData }) =>
        asUpdate(map, callInner(map, '_updateFromDataDiff', mapData(previousData), mapData(newData))),
    },
  },
};

import { all, type TypeTable } from './notation.js';

const entries = 'Dict<ObjectsMapEntry>';

/** The internal classes of LiveObjects. One that is made without a `pool` uses the pool that the test made last. */
export const objectInternalTypes: TypeTable = {
  LiveObject: {
    internal: true,
    members: {
      ...all('Bool', '~createOperationIsMerged ~isTombstone'),
      '~objectId': 'String',
      '~pool': 'ObjectsPool',
      '~siteTimeserials': 'Dict<String>',
      '~tombstonedAt': 'Time',
      '~parentReferences': 'Dict<Set<String>>',
      '~applyOperation': '(message: ObjectMessage, source: ObjectsOperationSource) Bool',
      // What the last `applyOperation` emitted (RTLO4b4), even a no-op. Absent if it emitted nothing.
      '~emittedUpdate': 'LiveObjectUpdate',
      '~replaceData': '(message: ObjectMessage) LiveObjectUpdate',
      '~getFullPaths': '() [[String]]',
      '~addParentReference': '(parent: InternalLiveMap, key: String)',
      '~removeParentReference': '(parent: InternalLiveMap, key: String)',
      '~subscribe': '(listener: Fn<LiveObjectUpdate>) Subscription',
    },
  },
  LiveObjectUpdate: { members: { ...all('Bool', 'noop tombstone'), update: 'Json', objectMessage: 'ObjectMessage' } },
  InternalLiveCounter: { internal: true, extends: 'LiveObject', members: { '~data': 'Number', '~value': '() Number' } },
  InternalLiveMap: {
    internal: true,
    extends: 'LiveObject',
    members: {
      '~data': entries,
      '~semantics': 'ObjectsMapSemantics',
      '~clearTimeserial': 'String',
      '~get': '(key: String) Any',
      '~size': '() Number',
      '~isEntryTombstoned': '(entry: ObjectsMapEntry) Bool',
      '~gcTombstonedEntries': '(gracePeriod: Duration)',
      '+~diff': `(previousData: ${entries}, newData: ${entries}) LiveObjectUpdate`,
    },
  },
  // The specs' pool also runs the sync, which the features spec gives to RealtimeObject.
  ObjectsPool: {
    internal: true,
    members: {
      '~get': '(key: String) LiveObject',
      '~put': '(key: String, value: LiveObject)',
      '~keys': '() [String]',
      '~syncState': 'ObjectsSyncState',
      '~processAttached': '(message: ProtocolMessage)',
      '~processObjectSync': '(message: ProtocolMessage)',
      '~processObjectMessage': '(message: ProtocolMessage)',
      '~applyObjectMessages': '(messages: [ObjectMessage], source: ObjectsOperationSource)',
    },
  },
  ObjectId: {
    members: { '+~generate': '(type: String, initialValue: String, nonce: String, timestamp: Time) String' },
  },
};

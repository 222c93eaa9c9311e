import { type Addition, all } from '../notation.js';

const entries = 'Dict<ObjectsMapEntry>';

export const objectsAdditions: Addition[] = [
  {
    reason: 'The IDL names the listener `callback`, and gives `off` no event, which specs pass (RTO19).',
    types: {
      RealtimeObject: {
        members: {
          on: '(event: ObjectsEvent, listener: Fn) StatusSubscription',
          off: '(event: ObjectsEvent, listener: Fn)',
        },
      },
    },
  },
  {
    reason: 'Specs hold these as an SDK does, where the IDL has the form on the wire (OD2d, OD2g, OOP3o, OOP3r).',
    types: {
      ObjectData: { members: { bytes: 'Bytes', json: 'Json' } },
      ObjectOperation: { members: all('Json', 'objectDelete mapClear') },
      PublicObjectOperation: { members: all('Json', 'objectDelete mapClear') },
    },
  },
  {
    reason: 'Clauses describe this internal state (RTLMV4j5, RTLCV4g5, RTLM3a1), and the IDL leaves it out.',
    types: {
      // In an operation that the SDK made, the payloads that it retains are `mapCreate` and `counterCreate`.
      MapCreateWithObjectId: { members: { '~derivedFrom': 'MapCreate' } },
      CounterCreateWithObjectId: { members: { '~derivedFrom': 'CounterCreate' } },
      ObjectsMapEntry: { members: { tombstonedAt: 'Time' } },
    },
  },
  {
    reason: 'Adapters convert each of these pairs in one way.',
    types: { ObjectsMap: { extends: 'MapCreate' }, PublicObjectOperation: { extends: 'ObjectOperation' } },
  },
  {
    reason: 'Specs of the internals make and inspect these, by names of their own for steps that clauses describe.',
    types: {
      // One that is made from a `pool` is the RealtimeObject which owns the pool.
      RealtimeObject: {
        internal: true,
        members: {
          '~pool': 'ObjectsPool',
          '~appliedOnAckSerials': 'Set<String>',
          '~bufferedObjectOperations': '[ObjectMessage]',
        },
      },
      // One that is made without a `pool` uses the pool that the test made last.
      LiveObject: {
        members: {
          '~pool': 'ObjectsPool',
          '~applyOperation': '(message: ObjectMessage, source: ObjectsOperationSource) Bool',
          // What the last `applyOperation` emitted (RTLO4b4), even a no-op. Absent if it emitted nothing.
          '~emittedUpdate': 'LiveObjectUpdate',
          '~replaceData': '(message: ObjectMessage) LiveObjectUpdate',
        },
      },
      InternalLiveCounter: { members: { '~data': 'Number' } },
      InternalLiveMap: {
        members: {
          '~data': entries,
          '~semantics': 'ObjectsMapSemantics',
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
      // `evaluate` gives the messages that would create the object, the nested ones first (RTLCV4, RTLMV4).
      LiveCounter: { members: { '~count': 'Any', '~evaluate': '() [ObjectMessage]' } },
      LiveMap: { members: { '~evaluate': '() [ObjectMessage]' } },
      PublicObjectMessage: {
        data: true,
        members: { '+~fromObjectMessage': '(message: ObjectMessage, channel: Json) PublicObjectMessage' },
      },
      PublicObjectOperation: {
        members: { '+~fromObjectOperation': '(operation: ObjectOperation) PublicObjectOperation' },
      },
    },
  },
  {
    reason: 'LiveObjects is a plugin, which an SDK need not have (RTL27b).',
    types: { LiveCounter: { optional: 'create' }, LiveMap: { optional: 'create' } },
  },
  {
    reason: 'Values that specs need and that are no type of an SDK.',
    types: {
      // A result of `compact` that leads back to itself. A record cannot, so it stays in the SDK and is read by key.
      CyclicMap: { internal: true, members: { '~get': '(key: String) Any' } },
      // The language's own kind of unique token, where it has one: a value that no map can hold.
      Symbol: { data: true },
    },
  },
];

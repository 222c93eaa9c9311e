import { all, type TypeTable } from './notation.js';

/** What a PathObject and an Instance have in common. A collection is a list, whatever the SDK iterates with. */
function view(type: string): Record<string, string> {
  return {
    get: `(key: String) ${type}`,
    value: '() Any',
    entries: `() [[${type}]]`,
    keys: '() [String]',
    values: `() [${type}]`,
    size: '() Number',
    compact: '() Any',
    compactJson: '() Any',
    set: '(key: String, value: Any) io',
    remove: '(key: String) io',
    increment: '(amount: Number) io',
    decrement: '(amount: Number) io',
  };
}

/** The public API of LiveObjects, from objects-features.md. */
export const objectsTypes: TypeTable = {
  // Specs of the internals construct one from a `pool`: that is the RealtimeObject which owns the pool.
  RealtimeObject: {
    internal: true,
    members: {
      get: '() io PathObject',
      on: '(event: ObjectsEvent, listener: Fn) StatusSubscription',
      off: '(event: ObjectsEvent, listener: Fn)',
      '~pool': 'ObjectsPool',
      '~appliedOnAckSerials': 'Set<String>',
      '~bufferedObjectOperations': '[ObjectMessage]',
    },
  },
  StatusSubscription: { members: { off: '()' } },
  Subscription: { members: { unsubscribe: '()' } },
  PathObject: {
    members: {
      ...view('PathObject'),
      path: '() String',
      at: '(path: String) PathObject',
      instance: '() Instance',
      subscribe: '(listener: Fn<PathObjectSubscriptionEvent>, options: PathObjectSubscriptionOptions) Subscription',
    },
  },
  Instance: {
    members: { ...view('Instance'), id: 'String', subscribe: '(listener: Fn<InstanceSubscriptionEvent>) Subscription' },
  },
  PathObjectSubscriptionOptions: { data: true, members: { depth: 'Number' } },
  PathObjectSubscriptionEvent: { members: { '!object': 'PathObject', message: 'PublicObjectMessage' } },
  InstanceSubscriptionEvent: { members: { '!object': 'Instance', message: 'PublicObjectMessage' } },
  // A result of `compact` that leads back to itself. A record cannot, so it stays in the SDK and is read by key.
  CyclicMap: { internal: true, members: { '~get': '(key: String) Any' } },
  // `evaluate` gives the messages that would create the object, the nested ones first (RTLCV4, RTLMV4).
  LiveCounter: {
    members: { '+~create': '(initialCount: Number) LiveCounter', '~count': 'Any', '~evaluate': '() [ObjectMessage]' },
  },
  LiveMap: {
    members: { '+~create': '(entries: Json) LiveMap', '~entries': 'Json', '~evaluate': '() [ObjectMessage]' },
  },
  PublicObjectMessage: {
    data: true,
    members: {
      ...all('String', 'id clientId connectionId !channel serial siteCode'),
      ...all('Time', 'timestamp serialTimestamp'),
      '!operation': 'PublicObjectOperation',
      extras: 'Json',
      '+~fromObjectMessage': '(message: ObjectMessage, channel: Json) PublicObjectMessage',
    },
  },
  PublicObjectOperation: {
    extends: 'ObjectOperation',
    members: { '+~fromObjectOperation': '(operation: ObjectOperation) PublicObjectOperation' },
  },
  // The language's own kind of unique token, where it has one: a value that no map can hold.
  Symbol: { data: true, members: {} },
};

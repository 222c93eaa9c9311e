import { memoize } from '../../support/index.js';

const connectionStates = 'INITIALIZED CONNECTING CONNECTED DISCONNECTED SUSPENDED CLOSING CLOSED FAILED';
const channelStates = 'INITIALIZED ATTACHING ATTACHED DETACHING DETACHED SUSPENDED FAILED';

type Members = Record<string, number | null>;

const named = (names: string): Members => Object.fromEntries(names.split(' ').map((name) => [name, null]));
const numbered = (names: string): Members => Object.fromEntries(names.split(' ').map((name, index) => [name, index]));

const modeFlags = {
  PRESENCE: 1 << 16,
  PUBLISH: 1 << 17,
  SUBSCRIBE: 1 << 18,
  MESSAGE_SUBSCRIBE: 1 << 18,
  PRESENCE_SUBSCRIBE: 1 << 19,
  ANNOTATION_PUBLISH: 1 << 21,
  ANNOTATION_SUBSCRIBE: 1 << 22,
  OBJECT_SUBSCRIBE: 1 << 24,
  OBJECT_PUBLISH: 1 << 25,
};

/** Every enumeration that specs name, with each member's number on the wire where it has one. */
export const enums = new Map<string, Members>(
  Object.entries({
    ProtocolMessageAction: numbered(
      'HEARTBEAT ACK NACK CONNECT CONNECTED DISCONNECT DISCONNECTED CLOSE CLOSED ERROR ATTACH ATTACHED DETACH ' +
        'DETACHED PRESENCE MESSAGE SYNC AUTH ACTIVATE OBJECT OBJECT_SYNC ANNOTATION PING PONG',
    ),
    PresenceAction: numbered('ABSENT PRESENT ENTER LEAVE UPDATE'),
    MessageAction: numbered('MESSAGE_CREATE MESSAGE_UPDATE MESSAGE_DELETE META MESSAGE_SUMMARY MESSAGE_APPEND'),
    AnnotationAction: numbered('ANNOTATION_CREATE ANNOTATION_DELETE'),
    ObjectOperationAction: numbered('MAP_CREATE MAP_SET MAP_REMOVE COUNTER_CREATE COUNTER_INC OBJECT_DELETE MAP_CLEAR'),
    ObjectsMapSemantics: numbered('LWW'),
    Flag: {
      HAS_PRESENCE: 1,
      HAS_BACKLOG: 2,
      RESUMED: 4,
      TRANSIENT: 16,
      ATTACH_RESUME: 32,
      HAS_OBJECTS: 128,
      ...modeFlags,
    },
    ChannelMode: modeFlags,
    ConnectionState: named(connectionStates),
    ConnectionEvent: named(`${connectionStates} UPDATE`),
    ChannelState: named(channelStates),
    ChannelEvent: named(`${channelStates} UPDATE`),
    ObjectsSyncState: named('INITIALIZED SYNCING SYNCED'),
    ObjectsEvent: named('SYNCING SYNCED'),
    ObjectsOperationSource: named('LOCAL CHANNEL'),
    LogLevel: named('NONE ERROR WARN INFO DEBUG VERBOSE'),
    MockEventType: named(
      'CONNECTION_ATTEMPT CONNECTION_SUCCESS CONNECTION_FAILURE MESSAGE_FROM_CLIENT MESSAGE_TO_CLIENT PING_FRAME ' +
        'SERVER_DISCONNECT CLIENT_CLOSE',
    ),
  }),
);

/** A member's name without its case or punctuation: `message.create` and `MESSAGE_CREATE` have one key. */
export const enumKey = memoize((name) => name.replace(/[._\- ]/g, '').toLowerCase());

const byKey = new Map(
  [...enums].map(([type, members]) => [type, new Map(Object.keys(members).map((name) => [enumKey(name), name]))]),
);

/** The member of `type` that `name` spells, in any case. */
export function enumMember(type: string, name: string): string | undefined {
  return byKey.get(type)?.get(enumKey(name));
}

/** The enumerations that have such a member, wire actions first. */
export const enumsWith = memoize((name): readonly string[] =>
  [...enums.keys()].filter((type) => enumMember(type, name) !== undefined),
);

export function wireNumber(type: string, name: string): number | null {
  const member = enumMember(type, name);
  return member === undefined ? null : (enums.get(type)?.[member] ?? null);
}

export function memberNumbered(type: string, wire: number): string | undefined {
  return Object.entries(enums.get(type) ?? {}).find(([, number]) => number === wire)?.[0];
}

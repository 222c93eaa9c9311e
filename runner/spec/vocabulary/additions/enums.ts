import type { EnumMembers } from '../declarations.js';

const named = (names: string): EnumMembers => Object.fromEntries(names.split(' ').map((name) => [name, null]));

/** Values that no features spec need declare. A checkout's own name or number comes first. */
export const addedEnums: Record<string, EnumMembers> = {
  // The service has these, and specs name them, before the features spec does.
  ProtocolMessageAction: { PING: 22, PONG: 23 },
  MessageAction: { MESSAGE_PATCH: 6 },
  // The IDL leaves log levels to the platform (TO3b). These are the specs'.
  LogLevel: named('NONE ERROR WARN INFO DEBUG VERBOSE'),
  // The events of the mock WebSocket, which is no part of an SDK.
  MockEventType: named(
    'CONNECTION_ATTEMPT CONNECTION_SUCCESS CONNECTION_FAILURE MESSAGE_FROM_CLIENT MESSAGE_TO_CLIENT PING_FRAME ' +
      'SERVER_DISCONNECT CLIENT_CLOSE',
  ),
};

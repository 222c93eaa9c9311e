import { wireNumber } from '../../../spec/index.js';

function members<const Name extends string>(type: string, ...names: Name[]): Record<Name, number> {
  const entries = names.map((name) => {
    const number = wireNumber(type, name);
    if (number === null) throw new Error(`${type}.${name} has no number on the wire`);
    return [name, number];
  });
  return Object.fromEntries(entries) as Record<Name, number>;
}

// prettier-ignore
export const Action = members(
  'ProtocolMessageAction', 'HEARTBEAT', 'ACK', 'NACK', 'CONNECTED', 'DISCONNECT', 'DISCONNECTED', 'CLOSE', 'CLOSED',
  'ERROR', 'ATTACH', 'ATTACHED', 'DETACH', 'DETACHED', 'PRESENCE', 'MESSAGE', 'SYNC', 'AUTH', 'OBJECT', 'OBJECT_SYNC',
  'ANNOTATION', 'PING', 'PONG',
);
// prettier-ignore
export const MessageAction = members(
  'MessageAction', 'MESSAGE_CREATE', 'MESSAGE_UPDATE', 'MESSAGE_DELETE', 'META', 'MESSAGE_SUMMARY', 'MESSAGE_APPEND',
);
// prettier-ignore
export const ObjectAction = members(
  'ObjectOperationAction', 'MAP_CREATE', 'MAP_SET', 'MAP_REMOVE', 'COUNTER_CREATE', 'COUNTER_INC', 'OBJECT_DELETE',
  'MAP_CLEAR',
);
// prettier-ignore
export const Mode = members(
  'ChannelMode', 'PRESENCE', 'PUBLISH', 'SUBSCRIBE', 'PRESENCE_SUBSCRIBE', 'ANNOTATION_PUBLISH', 'ANNOTATION_SUBSCRIBE',
  'OBJECT_SUBSCRIBE', 'OBJECT_PUBLISH',
);
export const PresenceAction = members('PresenceAction', 'PRESENT', 'ENTER', 'LEAVE', 'UPDATE');
export const AnnotationAction = members('AnnotationAction', 'ANNOTATION_CREATE', 'ANNOTATION_DELETE');
export const Flag = members('Flag', 'HAS_PRESENCE', 'HAS_BACKLOG', 'RESUMED', 'ATTACH_RESUME', 'HAS_OBJECTS');

export type ModeName = keyof typeof Mode;

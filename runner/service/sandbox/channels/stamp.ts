import { authorOf, withUserClaim } from '../auth/principal.js';
import { ServiceError } from '../errors.js';
import type { Draft, Item } from '../wire/items.js';
import type { ChannelContext } from './context.js';
import type { Origin } from './events.js';

/** The fields that the service decides for every published item. Throws if the publisher claims what it may not. */
export function stamp(channel: ChannelContext, draft: Draft, origin: Origin, index: number): Omit<Item, 'action'> {
  return {
    id: draft.id || `${origin.id}:${index}`,
    timestamp: Date.now(),
    clientId: authorOf(origin.principal, draft.clientId),
    connectionId: draft.connectionKey ? connectionIdOf(channel, draft.connectionKey) : origin.connectionId,
    data: draft.data,
    encoding: draft.encoding,
    extras: withUserClaim(origin.principal, channel.name, draft.extras),
  };
}

/** TM2h: publishing on behalf of a connection. */
function connectionIdOf(channel: ChannelContext, key: string): string {
  const connection = channel.app.connectionWithKey(key);
  if (!connection) throw new ServiceError('invalidConnectionKey', 'No connection has the connectionKey of the message');
  return connection.id;
}

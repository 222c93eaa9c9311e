import { authorOf, identityOf, type Principal } from '../auth/principal.js';
import { ServiceError } from '../errors.js';
import { itemSerial } from '../identifiers.js';
import { MessageAction } from '../wire/constants.js';
import { checkPublishSize, type Draft, type Message, type Payload, sizeOf } from '../wire/items.js';
import { type ChannelDirectory, channelFor, permits } from './access.js';
import type { Origin, PublishResult } from './events.js';
import { stamp } from './stamp.js';

const rights = new Map<number | undefined, 'message-update' | 'message-delete'>([
  [MessageAction.MESSAGE_UPDATE, 'message-update'],
  [MessageAction.MESSAGE_APPEND, 'message-update'],
  [MessageAction.MESSAGE_DELETE, 'message-delete'],
]);

/** Updates, deletes or appends to a message. The fields that the draft leaves out stay as they were. */
export function editMessage(channelName: string, draft: Draft, origin: Origin<ChannelDirectory>): PublishResult {
  const { principal, connectionId } = origin;
  const { action } = draft;
  const right = rights.get(action);
  if (!right || action === undefined) {
    throw new ServiceError('badRequest', `The message action ${action} is not an update, a delete or an append`);
  }
  const channel = channelFor(principal, channelName, `${right}-any`, `${right}-own`);
  const stored = channel.messages.mutable(draft.serial);
  const { latest } = stored;
  if (!permits(principal, `${right}-any`, channel.name)) checkOwnership(principal, latest);

  // A draft is often a copy of the received message, so its id and clientId are the original's and claim nothing.
  const { id, timestamp, extras } = stamp(channel, { extras: draft.extras ?? latest.extras }, origin, 0);
  const channelSerial = channel.app.serials.next();
  const clientId = authorOf(principal, draft.version?.clientId);
  const version = { ...draft.version, clientId, serial: itemSerial(channelSerial, 0), timestamp };
  const payload = draft.data === undefined ? {} : { data: draft.data, encoding: draft.encoding };
  const edit: Message = { ...latest, ...payload, id, action, name: draft.name ?? latest.name, extras, version };
  const appending = action === MessageAction.MESSAGE_APPEND;
  const next = appending ? { ...edit, ...concatenate(latest, draft), action: MessageAction.MESSAGE_UPDATE } : edit;
  checkPublishSize(1, sizeOf(next));

  channel.messages.addVersion(stored, next);
  channel.app.stats.traffic(connectionId ? 'inbound.realtime' : 'inbound.rest', 'messages', [sizeOf(edit)]);
  const append = appending ? { whole: next, after: latest.version.serial } : undefined;
  channel.broadcast({ kind: 'message', serial: channelSerial, connectionId, items: [edit], append });
  return { id: origin.id, serials: [version.serial] };
}

function checkOwnership(principal: Principal, message: Message): void {
  const editor = identityOf(principal);
  if (editor === undefined) throw new ServiceError('unidentifiedEditor', 'A client without a clientId owns no message');
  if (editor !== message.clientId) throw new ServiceError('notPermitted', `The message does not belong to "${editor}"`);
}

function concatenate(head: Payload, tail: Payload): Payload {
  if (tail.data !== undefined && head.data === undefined) return { data: tail.data, encoding: tail.encoding };
  if (!head.encoding && !tail.encoding) {
    if (typeof head.data === 'string' && typeof tail.data === 'string') return { data: head.data + tail.data };
    if (Buffer.isBuffer(head.data) && Buffer.isBuffer(tail.data))
      return { data: Buffer.concat([head.data, tail.data]) };
  }
  throw new ServiceError('invalidData', 'An append adds plain text to plain text, or plain bytes to plain bytes');
}

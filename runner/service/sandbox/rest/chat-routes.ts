import { z } from 'zod';
import type { Operation } from '../auth/capability.js';
import { identityOf } from '../auth/principal.js';
import { channelFor } from '../channels/access.js';
import { publishAnnotations } from '../channels/annotations.js';
import type { Channel } from '../channels/channel.js';
import { editMessage } from '../channels/edits.js';
import { CHAT_SUFFIX } from '../channels/names.js';
import { occupancyOf } from '../channels/occupancy.js';
import { CHAT_MESSAGE, chatContent, chatDraft, reactionsOf, renderChatMessage } from '../chat/messages.js';
import { ServiceError } from '../errors.js';
import { AnnotationAction, MessageAction } from '../wire/constants.js';
import { type Message, parseDrafts } from '../wire/items.js';
import { optional, text, validate } from '../wire/validate.js';
import { history } from './channel-routes.js';
import { page } from './pagination.js';
import { type Call, created, originOf, type Reply, type Routes } from './route.js';

const editDetails = z.object({ description: text, metadata: optional(z.record(z.string(), z.string())) });
const update = editDetails.extend({ message: chatContent });
const reaction = z.object({
  type: z
    .string()
    .transform((type) => /^(?:reaction:)?(unique|distinct|multiple)(?:\.v1)?$/.exec(type)?.[1])
    .pipe(z.string('expected unique, distinct or multiple')),
  name: text,
  count: optional(z.int().positive()),
});

/** Version 4 of Ably Chat's REST API: a view of the messages and annotations on each room's channel. */
export const chatRoutes: Routes = {
  'POST /chat/v4/rooms/:room/messages'(call, room) {
    const { messages } = channelOf(call, room, 'publish');
    const draft = { ...chatDraft(validate(chatContent, call.body, 'chat message')), id: idempotencyKey(call) };
    const { serials } = messages.publish(parseDrafts([draft], 'chat message'), originOf(call));
    return created(renderChatMessage(messages.mutable(serials[0]).latest));
  },
  'GET /chat/v4/rooms/:room/messages'(call, room) {
    const entries = channelOf(call, room, 'history')
      .messages.history.values()
      .filter(({ latest }) => latest.name === CHAT_MESSAGE)
      .map(({ latest }) => ({ serial: latest.serial, message: latest }));
    return history(call, entries, renderChatMessage);
  },
  'GET /chat/v4/rooms/:room/messages/:serial': (call, room, serial) => ({
    body: renderChatMessage(channelOf(call, room, 'history').messages.mutable(serial).latest),
  }),
  'GET /chat/v4/rooms/:room/messages/:serial/versions'(call, room, serial) {
    const { versions } = channelOf(call, room, 'history').messages.mutable(serial);
    return page<Message>(call, versions, { key: ({ version }) => version.serial, render: renderChatMessage });
  },
  'PUT /chat/v4/rooms/:room/messages/:serial'(call, room, serial) {
    const { message, ...version } = validate(update, call.body, 'chat message update');
    const channel = channelOf(call, room, 'message-update-any', 'message-update-own');
    return edit(call, channel, { ...chatDraft(message), action: MessageAction.MESSAGE_UPDATE, serial, version });
  },
  'POST /chat/v4/rooms/:room/messages/:serial/delete'(call, room, serial) {
    const version = validate(editDetails, call.body ?? {}, 'chat message deletion');
    const channel = channelOf(call, room, 'message-delete-any', 'message-delete-own');
    return edit(call, channel, { action: MessageAction.MESSAGE_DELETE, serial, version });
  },

  'POST /chat/v4/rooms/:room/messages/:serial/reactions': (call, room, serial) =>
    created(react(call, room, serial, AnnotationAction.ANNOTATION_CREATE, call.body)),
  'DELETE /chat/v4/rooms/:room/messages/:serial/reactions': (call, room, serial) => ({
    body: react(call, room, serial, AnnotationAction.ANNOTATION_DELETE, Object.fromEntries(call.query)),
  }),
  'GET /chat/v4/rooms/:room/messages/:serial/client-reactions'(call, room, serial) {
    const { annotations } = channelOf(call, room, 'history', 'annotation-subscribe').messages.mutable(serial);
    const clientId = call.query.get('forClientId') || identityOf(call.principal);
    if (clientId === undefined) throw new ServiceError('invalidParameter', 'Give forClientId, or use a clientId');
    return { body: reactionsOf(annotations, clientId) };
  },

  'GET /chat/v4/rooms/:room/occupancy'(call, room) {
    const { connections, presenceMembers } = occupancyOf(channelOf(call, room, 'channel-metadata', 'subscribe'));
    return { body: { connections, presenceMembers } };
  },
};

function channelOf({ principal }: Call, room: string, ...operations: Operation[]): Channel {
  return channelFor(principal, room + CHAT_SUFFIX, ...operations);
}

function idempotencyKey({ query }: Call): string | undefined {
  return query.get('idempotencyKey') || undefined;
}

function edit(call: Call, channel: Channel, change: { serial: string; [field: string]: unknown }): Reply {
  const [draft = {}] = parseDrafts([change], 'chat message');
  channel.once(`edit ${change.serial}`, [idempotencyKey(call)], () => editMessage(channel.name, draft, originOf(call)));
  return { body: renderChatMessage(channel.messages.mutable(change.serial).latest) };
}

function react(call: Call, room: string, messageSerial: string, action: number, given: unknown): object {
  const { type, name, count } = validate(reaction, given, 'reaction');
  const annotation = {
    action,
    messageSerial,
    name,
    type: `reaction:${type}.v1`,
    count: type === 'multiple' && action === AnnotationAction.ANNOTATION_CREATE ? (count ?? 1) : undefined,
  };
  const channel = channelOf(call, room, 'annotation-publish');
  return { serial: publishAnnotations(channel, parseDrafts([annotation], 'reaction'), originOf(call)).serials[0] };
}

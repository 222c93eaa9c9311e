import { z } from 'zod';
import { summarise } from '../channels/summaries.js';
import { decode } from '../wire/codec.js';
import { MessageAction } from '../wire/constants.js';
import type { Annotation, Message } from '../wire/items.js';
import { jsonObject, optional } from '../wire/validate.js';

export const CHAT_MESSAGE = 'chat.message';

export const chatContent = z.object({
  text: z.string(),
  metadata: optional(jsonObject),
  headers: optional(jsonObject),
});

const actions = {
  [MessageAction.MESSAGE_UPDATE]: 'message.update',
  [MessageAction.MESSAGE_DELETE]: 'message.delete',
};

/** The channel message that carries a chat message. */
export function chatDraft({ text, metadata = {}, headers = {} }: z.infer<typeof chatContent>): object {
  return { name: CHAT_MESSAGE, data: { text, metadata }, extras: { headers } };
}

export function renderChatMessage(message: Message): object {
  const { serial, version, timestamp, clientId = '', action, extras, summary } = message;
  const { text = '', metadata = {} } = contentOf(message);
  return {
    serial,
    version,
    timestamp,
    clientId,
    action: actions[action] ?? 'message.create',
    text,
    metadata,
    headers: extras?.headers ?? {},
    userClaim: extras?.userClaim,
    reactions: summary && byKind(summary),
  };
}

/** The reactions that one client has a part in: the totals are everyone's, and only that client is named. */
export function reactionsOf(annotations: Annotation[], clientId: string): object {
  const clip = ([name, tally]: [string, Tally]): [string, object][] => {
    const ids = Array.isArray(tally.clientIds) ? tally.clientIds : Object.keys(tally.clientIds);
    if (!ids.includes(clientId)) return [];
    const clientIds = Array.isArray(tally.clientIds) ? [clientId] : { [clientId]: tally.clientIds[clientId] };
    return [[name, { ...tally, clientIds, clipped: ids.length > 1 }]];
  };
  const kinds = Object.entries(byKind(summarise(annotations)));
  return Object.fromEntries(
    kinds.map(([kind, names]) => [kind, Object.fromEntries(Object.entries(names).flatMap(clip))]),
  );
}

interface Tally {
  clientIds: string[] | Record<string, number>;
}

function byKind(summary: Record<string, unknown>): Record<string, Record<string, Tally>> {
  const kinds = ['unique', 'distinct', 'multiple'];
  return Object.fromEntries(
    kinds.map((kind) => [kind, (summary[`reaction:${kind}.v1`] ?? {}) as Record<string, Tally>]),
  );
}

/** Anyone may publish on a room's channel, so the data may be anything. */
function contentOf({ data }: Message): Partial<z.infer<typeof chatContent>> {
  try {
    return chatContent.parse(decode(Buffer.from(data ?? ''), 'json', 'invalidData'));
  } catch {
    return {};
  }
}

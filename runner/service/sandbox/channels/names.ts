import { notImplemented, ServiceError } from '../errors.js';
import { limits } from '../limits.js';

export const LIFECYCLE_CHANNEL = '[meta]channel.lifecycle';
/** Ends the name of a chat room's channel. */
export const CHAT_SUFFIX = '::$chat';

/** Splits `[qualifier?params]name` into the channel's own name, the params and any filter, in base64. */
export function parseChannelName(given: string): { name: string; params: Record<string, string>; filter?: string } {
  const [, qualifier = '', query, base] = /^(?:\[([^\]?]*)(?:\?([^\]]*))?\])?([^[:\r\n][^\r\n]*)$/.exec(given) ?? [];
  if (base === undefined || given.length > limits.channelNameLength) {
    const rule = `1 to ${limits.channelNameLength} characters on one line, not starting with ":" or "["`;
    throw new ServiceError('invalidChannelName', `Invalid channel name "${given.slice(0, 100)}": a name is ${rule}`);
  }
  const params = Object.fromEntries(new URLSearchParams(query));
  if (qualifier.startsWith('filter=')) return { name: base, params, filter: qualifier.slice('filter='.length) };
  const name = qualifier ? `[${qualifier}]${base}` : base;
  if (qualifier && name !== LIFECYCLE_CHANNEL) {
    throw notImplemented(qualifier === 'meta' ? `the metachannel ${name}` : `the channel qualifier [${qualifier}]`);
  }
  return { name, params };
}

export function plainChannelName(given: string): string {
  const { name, filter } = parseChannelName(given);
  if (filter !== undefined)
    throw new ServiceError('invalidChannelName', 'A filtered channel can only be subscribed to');
  return name;
}

export function isMetachannel(name: string): boolean {
  return name.startsWith('[meta]');
}

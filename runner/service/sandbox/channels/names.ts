import { notImplemented, ServiceError } from '../errors.js';
import { limits } from '../limits.js';

export const LIFECYCLE_CHANNEL = '[meta]channel.lifecycle';

/** Splits `[qualifier?params]name` into the channel's own name and the params. */
export function parseChannelName(given: string): { name: string; params: Record<string, string> } {
  const [, qualifier = '', query, base] = /^(?:\[([^\]?]*)(?:\?([^\]]*))?\])?([^[:\r\n][^\r\n]*)$/.exec(given) ?? [];
  if (base === undefined || given.length > limits.channelNameLength) {
    const rule = `1 to ${limits.channelNameLength} characters on one line, not starting with ":" or "["`;
    throw new ServiceError('invalidChannelName', `Invalid channel name "${given.slice(0, 100)}": a name is ${rule}`);
  }
  const name = qualifier ? `[${qualifier}]${base}` : base;
  if (qualifier && name !== LIFECYCLE_CHANNEL) {
    throw notImplemented(qualifier === 'meta' ? `the metachannel ${name}` : `the channel qualifier [${qualifier}]`);
  }
  return { name, params: Object.fromEntries(new URLSearchParams(query)) };
}

export function plainChannelName(given: string): string {
  return parseChannelName(given).name;
}

export function isMetachannel(name: string): boolean {
  return name.startsWith('[meta]');
}

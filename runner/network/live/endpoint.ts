import { isIPv6 } from 'node:net';
import { UsageError } from '../../support/index.js';

/** The origin that an Ably endpoint name (REC1b), a host name or an http(s) URL stands for. */
export function endpointOrigin(endpoint: string, option = '--endpoint'): string {
  const text = urlOf(endpoint);
  const url = URL.canParse(text) && !text.endsWith(':') ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  // What stands before an @ or after a ? may be a key.
  const shown = endpoint.replace(/[^/]*@/, '').replace(/\?.*/, '?…');
  throw new UsageError(
    'BAD_ENDPOINT',
    `${option} "${shown}" is not an endpoint. Give an Ably endpoint name (nonprod:sandbox), a host name, ` +
      'or a URL with no path, query or credentials (http://127.0.0.1:8080).',
  );
}

function urlOf(endpoint: string): string {
  if (endpoint.includes('://')) return endpoint;
  if (isIPv6(endpoint)) return `https://[${endpoint}]`;
  const [, nonprod, name] = /^(nonprod:)?([a-z\d][a-z\d-]*)$/i.exec(endpoint) ?? [];
  if (name === undefined || endpoint === 'localhost') return `https://${endpoint}`;
  return `https://${name}.realtime.${nonprod ? 'ably-nonprod' : 'ably'}.net`;
}

import type { HeaderList } from '../../sdk/index.js';
import { decodeBody } from './decode-body.js';
import { addSecret } from './mask.js';

const secretField = /^(key_?str|key_?secret|token|access_?token|mac|device_?secret)$/i;

/** Tells `maskSecrets` the credentials in a request, so that they are hidden even where nothing labels them. */
export function learnFromRequest({ url, headers = {} }: { url: string; headers?: HeaderList }): void {
  for (const [name, value] of new URLSearchParams(url.replace(/^[^?]*/, ''))) {
    if (name === 'key' || secretField.test(name)) learn(value);
  }
  for (const [name, value] of Object.entries(headers)) {
    const credentials = name.toLowerCase() === 'authorization' && /^\w+ (\S+)$/.exec(value)?.[1];
    if (!credentials) continue;
    addSecret(credentials);
    const decoded = Buffer.from(credentials, 'base64').toString('latin1');
    if (/^[!-~]+$/.test(decoded)) learn(decoded);
  }
}

/** The same for the keys, tokens and MACs in a JSON or MessagePack body. */
export function learnFromBody({ headers = {}, body }: { headers?: HeaderList; body: Uint8Array }): void {
  const binary = Object.entries(headers).some(([name, value]) => /^content-type$/i.test(name) && /msgpack/.test(value));
  try {
    walk(decodeBody(Buffer.from(body), binary));
  } catch {
    // A body in any other format has no fields to learn from.
  }
}

function walk(value: unknown): void {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return;
  for (const [name, field] of Object.entries(value)) {
    if (typeof field !== 'string') walk(field);
    else if (secretField.test(name)) learn(field);
  }
}

/** Of a key, only the part after the colon is secret, but Basic authentication encodes all of it. */
function learn(credential: string): void {
  addSecret(credential.slice(credential.indexOf(':') + 1));
  addSecret(Buffer.from(credential).toString('base64'));
}

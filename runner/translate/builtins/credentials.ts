import { createHmac } from 'node:crypto';
import { encodeJson } from '../../network/index.js';
import type { RunningTest } from '../running-test.js';
import { asBytes, asNumber, asText } from '../values/expect.js';
import { bind } from '../values/native.js';
import { toPlain } from '../values/plain.js';
import { Callable, Dict, type Value } from '../values/value.js';
import { fn, pure, type Builtins } from './table.js';

function keyParts(key: Value): [name: string, secret: string] {
  const [name = '', ...secret] = asText(key).split(':');
  return [name, secret.join(':')];
}

const jwtParameters =
  'key_name|keyName key_secret|keySecret ttl client_id|clientId capability expires_at|expiresAt revocation_key';

/** An Ably JWT. It is signed here because a callback has to give it at once, and JWT libraries answer later. */
function jwt(run: RunningTest, [name, secret, ttl, clientId, capability, expiresAt, revocationKey]: Value[]): string {
  const expires = expiresAt ?? run.pacer.now() + asNumber(ttl ?? 3_600_000);
  const claims = {
    iat: Math.floor(Math.min(run.pacer.now(), asNumber(expires) - 1000) / 1000),
    exp: Math.floor(asNumber(expires) / 1000),
    'x-ably-clientId': clientId ?? undefined,
    'x-ably-capability': capability instanceof Dict ? encodeJson(toPlain(capability)) : (capability ?? undefined),
    'x-ably-revocation-key': revocationKey ?? undefined,
  };
  const header = { typ: 'JWT', alg: 'HS256', kid: asText(name ?? null) };
  const signed = [header, claims].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${signed}.${createHmac('sha256', asText(secret ?? null))
    .update(signed)
    .digest('base64url')}`;
}

export const credentialBuiltins: Builtins = {
  extract_key_name: pure((key) => keyParts(key)[0]),
  extract_key_secret: pure((key) => keyParts(key)[1]),
  get_key_parts: pure(keyParts),
  hmac_sha256: fn('key text', (_, key, text) => createHmac('sha256', asBytes(key)).update(asBytes(text)).digest()),
  'generate_jwt generateJWT': (run, name) =>
    new Callable(name, (args) => {
      const [options] = args.positional;
      return jwt(
        run,
        bind(name, jwtParameters, options instanceof Dict ? { positional: [], named: options.entries } : args),
      );
    }),
};

import { compactVerify, decodeJwt, decodeProtectedHeader } from 'jose';
import { z } from 'zod';
import { notImplemented, ServiceError } from '../errors.js';
import { limits, MINUTE } from '../limits.js';
import { jsonObject, optional, text, validate } from '../wire/validate.js';
import { Capability } from './capability.js';
import type { Issuer, Keyring, Principal } from './principal.js';
import { readToken } from './tokens.js';

const USER_CLAIM = 'ably.channel.';

const claimsSchema = z.object({
  iat: z.number(),
  exp: z.number(),
  'x-ably-capability': optional(z.union([z.string(), jsonObject])),
  'x-ably-clientId': text,
  'x-ably-revocation-key': text,
});

/** Reads a JWT that is signed with an API key, or anyone's JWT that embeds an Ably token. */
export async function readJwt<App extends Issuer>(apps: Keyring<App>, jwt: string): Promise<Principal<App>> {
  const header = await orInvalid(() => decodeProtectedHeader(jwt));
  if (typeof header['x-ably-token'] === 'string') return readToken(apps, header['x-ably-token']);
  const payload = await orInvalid(() => decodeJwt(jwt));
  if (typeof payload['x-ably-token'] === 'string') return readToken(apps, payload['x-ably-token']);

  if (typeof header.kid !== 'string') throw new ServiceError('invalidJwt', 'The JWT needs the key name as its kid');
  const [appId = ''] = header.kid.split('.');
  if (!apps.find(appId)) throw new ServiceError('notFound', `This sandbox has no app "${appId}"`);
  const key = apps.key(header.kid);
  await orInvalid(() => compactVerify(jwt, Buffer.from(key.secret), { algorithms: ['HS256'] }));

  const claims = validate(claimsSchema, payload, 'JWT claims', 'invalidJwt');
  const expires = Math.round(claims.exp * 1000);
  if (expires > Date.now() + limits.tokenTtl + MINUTE) {
    throw new ServiceError('invalidParameter', 'The JWT lasts longer than 24 hours; exp is in seconds');
  }
  if (Object.keys(payload).some((name) => name.startsWith('ably.limits.'))) throw notImplemented('rate limit claims');

  const requested = claims['x-ably-capability'];
  const clientId = claims['x-ably-clientId'] || undefined;
  const userClaims = Object.entries(payload).flatMap(([name, claim]): [string, string][] =>
    name.startsWith(USER_CLAIM) && typeof claim === 'string' ? [[name.slice(USER_CLAIM.length), claim]] : [],
  );
  return {
    key,
    capability: requested ? key.capability.narrow(Capability.parse(requested)) : key.capability,
    clientId,
    token: { issued: claims.iat * 1000, expires, clientId, revocationKey: claims['x-ably-revocation-key'], userClaims },
  };
}

async function orInvalid<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw new ServiceError('invalidJwt', `Invalid JWT: ${(error as Error).message}`);
  }
}

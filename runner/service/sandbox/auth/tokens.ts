import { createHmac } from 'node:crypto';
import { z } from 'zod';
import { ServiceError } from '../errors.js';
import { randomId } from '../identifiers.js';
import { HOUR, limits, MINUTE } from '../limits.js';
import { jsonObject, optional, text, validate } from '../wire/validate.js';
import { Capability } from './capability.js';
import { type Issuer, type Key, type Keyring, type Principal, sameSecret } from './principal.js';

export const TIMESTAMP_WINDOW = 2 * MINUTE;
const SEAL_LENGTH = 43;
/** Within the longest delay that a timer can have. */
const DEVICE_TOKEN_TTL = 24 * 24 * HOUR;

const integer = z.union([z.int(), z.string().regex(/^-?\d+$/)]);
const tokenRequest = z.object({
  keyName: text,
  ttl: optional(integer),
  capability: optional(z.union([z.string(), jsonObject])),
  clientId: text,
  timestamp: optional(integer),
  nonce: text,
  mac: text,
});

type TokenRequest = z.infer<typeof tokenRequest>;

interface Grant {
  keyName: string;
  issued: number;
  expires: number;
  capability: string;
  clientId?: string;
}

/** Exchanges a TokenRequest for TokenDetails. An unsigned one needs the key itself as `basicKey`. */
export function issueToken(key: Key, body: unknown, basicKey: Key | undefined): Grant & { token: string } {
  const request = validate(tokenRequest, body, 'token request');
  if (request.keyName !== undefined && request.keyName !== key.name) {
    throw new ServiceError('incompatibleCredentials', 'The token request names another key than its URL does');
  }
  if (request.mac) checkSignature(key, request, request.mac);
  else if (basicKey !== key) {
    throw new ServiceError('unauthenticated', 'A token request needs a mac, or Basic authentication with its key');
  }
  checkFreshness(key, request);

  const ttl = Number(request.ttl ?? 0) || HOUR;
  const longest = key.revocableTokens ? limits.revocableTokenTtl : limits.tokenTtl;
  if (ttl < 0 || ttl > longest)
    throw new ServiceError('invalidParameter', `The ttl must be between 1 and ${longest} ms`);
  if (request.clientId === '') throw new ServiceError('invalidClientId', 'A clientId cannot be empty');
  const capability = request.capability ? key.capability.narrow(Capability.parse(request.capability)) : key.capability;

  const issued = Date.now();
  const grant = {
    keyName: key.name,
    issued,
    expires: issued + ttl,
    capability: String(capability),
    clientId: request.clientId,
  };
  return { token: tokenFor(key, grant), ...grant };
}

/** RSH6: it allows nothing, but shows the push routes which device is calling. */
export function issueDeviceToken(key: Key, clientId: string | undefined): string {
  const issued = Date.now();
  return tokenFor(key, { keyName: key.name, issued, expires: issued + DEVICE_TOKEN_TTL, capability: '{}', clientId });
}

/** A token carries its own grant, so that issuing tokens takes no memory. */
function tokenFor({ app }: Key, grant: Grant): string {
  const sealed = Buffer.from(JSON.stringify({ ...grant, salt: randomId(6) })).toString('base64url');
  return `${app.id}.${seal(app.tokenSecret, sealed)}${sealed}`;
}

export function readToken<App extends Issuer>(apps: Keyring<App>, token: string): Principal<App> {
  const [, appId, rest] = /^([^.]+)\.([^.]+)$/.exec(token) ?? [];
  // Not one of the token errors, which would make an SDK ask for another token of the same kind.
  if (!appId || !rest) throw new ServiceError('unauthenticated', 'The access token is neither an Ably token nor a JWT');
  const app = apps.find(appId);
  const sealed = rest.slice(SEAL_LENGTH);
  if (!app || !sameSecret(rest.slice(0, SEAL_LENGTH), seal(app.tokenSecret, sealed))) {
    throw new ServiceError('tokenUnrecognised', 'This sandbox did not issue the token, or its app is deleted');
  }
  const { keyName, capability, ...facts } = JSON.parse(Buffer.from(sealed, 'base64url').toString()) as Grant;
  return { key: apps.key(keyName), capability: Capability.parse(capability), clientId: facts.clientId, token: facts };
}

function seal(secret: string, content: string): string {
  return createHmac('sha256', secret).update(content).digest('base64url');
}

function checkSignature(key: Key, request: TokenRequest, mac: string): void {
  const { ttl, capability, clientId, timestamp, nonce = '' } = request;
  if (timestamp === undefined || nonce.length < 16) {
    throw new ServiceError(
      'invalidBody',
      'A signed token request needs a timestamp and a nonce of 16 characters or more',
    );
  }
  const capabilityText = typeof capability === 'object' ? JSON.stringify(capability) : capability;
  const signed = [key.name, ttl, capabilityText, clientId, timestamp, nonce]
    .map((field) => `${field ?? ''}\n`)
    .join('');
  if (!sameSecret(mac, createHmac('sha256', key.secret).update(signed).digest('base64'))) {
    throw new ServiceError('unauthenticated', 'The mac of the token request does not match');
  }
}

function checkFreshness(key: Key, { timestamp, nonce }: TokenRequest): void {
  if (timestamp !== undefined && Math.abs(Number(timestamp) - Date.now()) > TIMESTAMP_WINDOW) {
    throw new ServiceError('staleTimestamp', 'The timestamp of the token request is more than 2 minutes from now');
  }
  if (!nonce) return;
  const use = `${key.name} ${timestamp} ${nonce}`;
  if (key.app.nonces.get(use)) throw new ServiceError('nonceReplayed', 'The token request has been used before');
  key.app.nonces.add(use, true, 0);
}

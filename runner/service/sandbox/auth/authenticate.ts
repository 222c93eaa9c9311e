import { ServiceError } from '../errors.js';
import { readJwt } from './jwt.js';
import { ANY_CLIENT, type Issuer, type Keyring, type Principal, sameSecret } from './principal.js';
import { readToken } from './tokens.js';

export interface Credentials {
  key?: string;
  token?: string;
}

export function credentialsInQuery(query: URLSearchParams): Credentials {
  return {
    key: query.get('key') ?? undefined,
    token: query.get('accessToken') ?? query.get('access_token') ?? undefined,
  };
}

export async function authenticate<App extends Issuer>(
  apps: Keyring<App>,
  { key, token }: Credentials,
): Promise<Principal<App>> {
  if (token !== undefined) return authenticateToken(apps, token);
  if (key !== undefined) return authenticateKey(apps, key);
  throw new ServiceError('unauthenticated', 'No API key or token was given');
}

function authenticateKey<App extends Issuer>(apps: Keyring<App>, keyString: string): Principal<App> {
  const [, name, secret] = /^([^:.]+\.[^:]+):(.+)$/.exec(keyString) ?? [];
  if (!name || !secret) throw new ServiceError('unauthenticated', 'An API key has the form APP.KEY:SECRET');
  const key = apps.key(name);
  if (!sameSecret(secret, key.secret)) throw new ServiceError('unauthenticated', `Wrong secret for the key ${name}`);
  return { key, capability: key.capability, clientId: ANY_CLIENT };
}

async function authenticateToken<App extends Issuer>(apps: Keyring<App>, token: string): Promise<Principal<App>> {
  const principal = token.split('.').length > 2 ? await readJwt(apps, token) : readToken(apps, token);
  const end = endOfValidity(principal);
  if (end && end.at <= Date.now()) throw end.error();
  return principal;
}

/** When a token stops working, by expiry or revocation, and the error from then on. */
export function endOfValidity(principal: Principal): { at: number; error(): ServiceError } | undefined {
  if (!principal.token) return undefined;
  const { expires } = principal.token;
  const revoked = principal.key.app.revocations.appliesAt(principal);
  return revoked < expires
    ? { at: revoked, error: () => new ServiceError('tokenRevoked', 'Token revoked') }
    : { at: expires, error: () => new ServiceError('tokenExpired', 'Token expired') };
}

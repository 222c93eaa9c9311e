import { createHash, timingSafeEqual } from 'node:crypto';
import { ServiceError } from '../errors.js';
import type { Retained } from '../memory/retained.js';
import { type Capability, covers } from './capability.js';
import type { Revocations } from './revocations.js';

export const ANY_CLIENT = '*';

/** What authentication needs of the app that holds a key. */
export interface Issuer {
  readonly id: string;
  readonly tokenSecret: string;
  readonly nonces: Retained<true>;
  readonly revocations: Revocations;
}

export interface Keyring<App extends Issuer> {
  find(appId: string): App | undefined;
  key(name: string): Key<App>;
}

export interface Key<App extends Issuer = Issuer> {
  app: App;
  name: string;
  secret: string;
  capability: Capability;
  revocableTokens: boolean;
}

export interface TokenFacts {
  issued: number;
  expires: number;
  clientId?: string;
  revocationKey?: string;
  /** A JWT's `ably.channel.RESOURCE` claims. */
  userClaims?: [resource: string, claim: string][];
}

/** Who is asking. `clientId` is an identity, `*` for any identity, or absent for none. */
export interface Principal<App extends Issuer = Issuer> {
  key: Key<App>;
  capability: Capability;
  clientId?: string;
  token?: TokenFacts;
}

export function identityOf({ clientId }: Principal): string | undefined {
  return clientId === ANY_CLIENT ? undefined : clientId;
}

/** Binds a principal to the clientId that its connection or request declares. */
export function identify<App extends Issuer>(principal: Principal<App>, declared: string | undefined): Principal<App> {
  if (declared === undefined) return principal;
  if (declared === '' || declared === ANY_CLIENT) {
    throw new ServiceError('invalidClientId', `A client cannot identify itself as "${declared}"`);
  }
  if (principal.clientId !== ANY_CLIENT && principal.clientId !== declared) {
    throw new ServiceError('incompatibleCredentials', `The token does not allow the clientId "${declared}"`);
  }
  return { ...principal, clientId: declared };
}

/** The clientId that an item is published under. */
export function authorOf(principal: Principal, claimed: string | undefined): string | undefined {
  if (!claimed) return identityOf(principal);
  if (claimed !== ANY_CLIENT && (principal.clientId === ANY_CLIENT || principal.clientId === claimed)) return claimed;
  throw new ServiceError('invalidClientId', `These credentials cannot act as the clientId "${claimed}"`);
}

/** An item's extras with the token's most specific claim for the channel, which a client cannot forge. */
export function withUserClaim(
  { token }: Principal,
  channel: string,
  extras: Record<string, unknown> | undefined,
): Record<string, unknown> | undefined {
  const specificity = (resource: string): number => resource.replaceAll('*', '').length;
  const [best] = (token?.userClaims ?? [])
    .filter(([resource]) => covers(resource, channel))
    .sort(([a], [b]) => specificity(b) - specificity(a));
  return best || extras?.userClaim !== undefined ? { ...extras, userClaim: best?.[1] } : extras;
}

export function sameSecret(a: string, b: string): boolean {
  const digest = (secret: string): Buffer => createHash('sha256').update(secret).digest();
  return timingSafeEqual(digest(a), digest(b));
}

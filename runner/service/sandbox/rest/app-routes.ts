import { z } from 'zod';
import { provision } from '../apps/provision.js';
import { authenticate, endOfValidity } from '../auth/authenticate.js';
import { issueToken } from '../auth/tokens.js';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { optional, validate } from '../wire/validate.js';
import { batchReply, runBatch } from './batch.js';
import { type Call, created, noContent, type OpenCall, type Reply, type Routes } from './route.js';

/** The routes that need no credentials. */
export const openRoutes: Routes<OpenCall> = {
  'GET /time': () => ({ body: [Date.now()] }),
  'GET /is-the-internet-up.txt': () => ({ body: 'yes\n', headers: { 'Content-Type': 'text/plain' } }),
  'POST /apps': ({ apps, body, secure }) => created(provision(apps, body ?? {}, { secure })),
  async 'POST /keys/:key/requestToken'({ apps, body, credentials, secure }, keyName) {
    const key = apps.key(keyName);
    try {
      key.app.checkSecurity(secure);
      const caller = credentials.key === undefined ? undefined : await authenticate(apps, { key: credentials.key });
      const details = issueToken(key, body ?? {}, caller?.key);
      key.app.stats.count('tokenRequests.succeeded');
      return { body: details };
    } catch (error) {
      key.app.stats.count('tokenRequests.failed');
      throw error;
    }
  },
};

export const appRoutes: Routes = {
  'DELETE /apps/:app'({ apps, principal }, appId) {
    const { app } = principal.key;
    if (principal.token) throw new ServiceError('needsBasicAuth', 'Deleting an app needs one of its keys, not a token');
    if (app.id !== appId) throw new ServiceError('notPermitted', `The key does not belong to the app "${appId}"`);
    apps.delete(app);
    return noContent;
  },
  'POST /keys/:key/revokeTokens': revokeTokens,
};

const revocation = z.object({
  targets: z.array(z.string()),
  issuedBefore: optional(z.int()),
  allowReauthMargin: optional(z.boolean()),
});

function revokeTokens(call: Call, keyName: string): Reply {
  const { key, token } = call.principal;
  const { app } = key;
  if (token) throw new ServiceError('needsBasicAuth', 'Revoking tokens needs the key that issued them, not a token');
  if (key.name !== keyName)
    throw new ServiceError('wrongRevokingKey', 'Only the key that issued a token can revoke it');
  if (!key.revocableTokens)
    throw new ServiceError('notRevocable', `The key ${keyName} was created without revocableTokens`);

  const now = Date.now();
  const { targets, issuedBefore = now, allowReauthMargin } = validate(revocation, call.body, 'revocation');
  if (issuedBefore > now || issuedBefore < now - limits.revocableTokenTtl) {
    throw new ServiceError('invalidParameter', 'issuedBefore must be within the last hour');
  }
  // The margin is whole: it starts after the current millisecond.
  const times = { issuedBefore, appliesAt: allowReauthMargin ? now + 1 + app.timings.reauthMargin : now };
  const batch = runBatch('target', targets, (target) => {
    app.revocations.add(key, target, times);
    return times;
  });
  for (const connection of app.connections.values()) {
    if (endOfValidity(connection.principal)?.at !== times.appliesAt) continue;
    connection.watchToken();
    connection.requestReauth();
  }
  return batchReply(call, batch, 201);
}

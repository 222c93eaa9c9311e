import { z } from 'zod';
import { Capability } from '../auth/capability.js';
import { ANY_CLIENT, type Key } from '../auth/principal.js';
import { plainChannelName } from '../channels/names.js';
import { notImplemented } from '../errors.js';
import { randomId } from '../identifiers.js';
import { limits } from '../limits.js';
import { PresenceAction } from '../wire/constants.js';
import { parseDrafts } from '../wire/items.js';
import { validate } from '../wire/validate.js';
import { App } from './app.js';
import type { Apps } from './apps.js';

const flag = z.boolean().optional();

const appSpec = z.strictObject({
  keys: z
    .array(z.strictObject({ capability: z.unknown().optional(), revocableTokens: flag }))
    .min(1)
    .default([{}]),
  namespaces: z
    .array(
      z.strictObject({
        id: z.string(),
        persisted: flag,
        pushEnabled: flag,
        mutableMessages: flag,
        authenticated: flag,
      }),
    )
    .default([]),
  channels: z.array(z.strictObject({ name: z.string(), presence: z.array(z.looseObject({})).default([]) })).default([]),
  limits: z.strictObject({ presence: z.strictObject({ maxMembers: z.int().positive() }).optional() }).optional(),
});

export interface AppDescription {
  appId: string;
  keys: { keyStr: string; [field: string]: unknown }[];
  [field: string]: unknown;
}

/** Creates an app from the body of POST /apps and describes it. */
export function provision(apps: Apps, body: unknown): AppDescription {
  const unknown = appSpec.safeParse(body).error?.issues.find((issue) => issue.code === 'unrecognized_keys');
  if (unknown) throw notImplemented(`the app setting ${[...unknown.path, unknown.keys[0]].join('.')}`);
  const spec = validate(appSpec, body, 'app');

  const app = new App(apps.timings, spec.namespaces, spec.limits?.presence?.maxMembers ?? limits.presenceMembers);
  const keys = spec.keys.map(({ capability = { '*': ['*'] }, revocableTokens = false }): Key<App> => {
    const name = `${app.id}.${randomId(6)}`;
    return { app, name, secret: randomId(32), capability: Capability.parse(capability), revocableTokens };
  });
  for (const key of keys) app.keys.set(key.name, key);
  for (const { name, presence } of spec.channels) enterFixtures(keys[0] as Key<App>, name, presence);
  apps.add(app);

  // Ably's sandbox spells these in camel case, and the specs in snake case.
  return {
    appId: app.id,
    app_id: app.id,
    keys: keys.map(describeKey),
    namespaces: spec.namespaces,
    channels: spec.channels,
  };
}

function enterFixtures(key: Key<App>, channel: string, members: object[]): void {
  const connectionId = randomId(9);
  const principal = { key, capability: key.capability, clientId: ANY_CLIENT };
  members.forEach((member, index) => {
    const drafts = parseDrafts([{ ...member, action: PresenceAction.ENTER }], 'presence fixture');
    const origin = { principal, connectionId, id: `${connectionId}:${index}` };
    key.app.channel(plainChannelName(channel)).presence.publish(drafts, origin);
  });
}

function describeKey({ app, name, secret, capability, revocableTokens }: Key): AppDescription['keys'][number] {
  const keyStr = `${name}:${secret}`;
  return {
    id: name.slice(app.id.length + 1),
    value: secret,
    keyName: name,
    keySecret: secret,
    keyStr,
    key_str: keyStr,
    capability: String(capability),
    revocableTokens,
  };
}

import { randomBytes } from 'node:crypto';
import { Capability } from '../auth/capability.js';
import { ANY_CLIENT, type Key } from '../auth/principal.js';
import { plainChannelName } from '../channels/names.js';
import { randomId } from '../identifiers.js';
import { limits, overheads } from '../limits.js';
import { weight } from '../memory/measure.js';
import { PresenceAction } from '../wire/constants.js';
import { parseDrafts } from '../wire/items.js';
import { parseAppSpec } from './app-spec.js';
import { App } from './app.js';
import type { Apps } from './apps.js';

const everything = { '*': ['*'] };

/** A key that is chosen beforehand. It names its app. */
export interface FixedKey {
  appId: string;
  id: string;
  secret: string;
}

export interface AppDescription {
  appId: string;
  keys: { keyStr: string; [field: string]: unknown }[];
  [field: string]: unknown;
}

/** Creates an app from the body of POST /apps, and says where its clients should connect. */
export function provision(
  apps: Apps,
  body: unknown,
  { firstKey, secure = false }: { firstKey?: FixedKey; secure?: boolean },
): AppDescription {
  const spec = parseAppSpec(body);
  const app = new App(apps.timings, apps.memory, {
    id: firstKey?.appId ?? randomBytes(4).toString('hex'),
    namespaces: spec.namespaces,
    maxMembers: spec.limits?.presence?.maxMembers ?? limits.presenceMembers,
    tlsOnly: spec.tlsOnly,
  });
  try {
    app.memory.state.take(overheads.app + weight(spec.keys) + weight(spec.namespaces));
    (spec.keys ?? [{}]).forEach(({ capability, revocableTokens = false }, index) => {
      const { id, secret } = (index === 0 && firstKey) || { id: randomId(6), secret: randomId(32) };
      const name = `${app.id}.${id}`;
      app.keys.set(name, {
        app,
        name,
        secret,
        capability: Capability.parse(capability ?? everything),
        revocableTokens,
      });
    });
    const [key] = app.keys.values();
    for (const { name, presence } of spec.channels) enterFixtures(key as Key<App>, name, presence);
    apps.add(app);
  } catch (error) {
    app.release();
    throw error;
  }

  const { port, tlsPort } = apps.ports;
  const tls = tlsPort !== undefined && (secure || spec.tlsOnly === true);
  // Ably's sandbox spells these in camel case, and the specs in snake case.
  return {
    appId: app.id,
    app_id: app.id,
    accountId: 'local',
    endpoint: '127.0.0.1',
    port: tls ? tlsPort : port,
    tlsPort,
    tls,
    keys: Array.from(app.keys.values(), describeKey),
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

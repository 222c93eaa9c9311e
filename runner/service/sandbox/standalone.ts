import { UsageError } from '../../support/index.js';
import type { FixedKey } from './apps/provision.js';
import { startSandbox } from './index.js';
import { MiB } from './limits.js';
import { tlsCredentials } from './tls/credentials.js';

export interface SandboxOptions {
  /** The port for plain HTTP and WebSocket. By default, a free one. */
  port?: number;
  /** The port for the same over TLS. By default, a free one. */
  tlsPort?: number;
  /** The API key of the ready-made app, as `APP.KEY:SECRET`. By default, a new one. */
  key?: string;
  /** The cap on what the sandbox holds, in MiB. By default 256, or a third of Node's heap if that is less. */
  maxMemory?: number;
}

export interface RunningSandbox {
  port: number;
  tlsPort: number;
  /** The path of the certificate, in PEM, that a client must trust to use `tlsPort`. */
  caFile: string;
  /** An API key that allows everything. */
  key: string;
  /** Drops every connection, frees the ports and forgets all apps. Safe to call twice. */
  close(): Promise<void>;
}

export const readyMadeApp = {
  keys: [{ capability: { '[*]*': ['*'] } }],
  namespaces: [
    { id: 'persisted', persisted: true },
    { id: 'mutable', mutableMessages: true },
    { id: 'pushenabled', pushEnabled: true },
  ],
};

const SMALLEST_CAP = 16;

/** The sandbox as its users get it: with TLS and a ready-made app. */
export async function startStandalone({ port, tlsPort = 0, key, maxMemory }: SandboxOptions): Promise<RunningSandbox> {
  const firstKey = key === undefined ? undefined : parseKey(key);
  if (maxMemory !== undefined && !(maxMemory >= SMALLEST_CAP)) {
    throw new UsageError('BAD_MEMORY_CAP', `The memory cap must be ${SMALLEST_CAP} or more, in MiB, such as 256.`);
  }
  const { caFile, discard, ...identity } = await tlsCredentials();
  const tls = { port: tlsPort, ...identity };
  const sandbox = await startSandbox({ port, tls, memoryCap: maxMemory && maxMemory * MiB }).catch((error: unknown) => {
    discard();
    throw error;
  });
  return {
    port: sandbox.port,
    tlsPort: sandbox.tlsPort as number,
    caFile,
    key: sandbox.createApp(readyMadeApp, firstKey).keys[0]?.keyStr as string,
    close: () => sandbox.close().finally(discard),
  };
}

function parseKey(key: string): FixedKey {
  const [, appId, id, secret] = /^([\w-]+)\.([\w-]+):([!-9;-~]+)$/.exec(key) ?? [];
  if (appId && id && secret) return { appId, id, secret };
  throw new UsageError('BAD_KEY', 'The key must have the form APP.KEY:SECRET, such as local.test:s3cret.');
}

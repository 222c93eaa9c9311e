const KiB = 1024;
const MiB = 1024 * KiB;
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** Sizes and counts. docs/reference/sandbox.md states each one. */
export const limits = {
  messageSize: 64 * KiB,
  frameSize: 512 * KiB,
  bodySize: 2 * MiB,
  headerSize: 128 * KiB,
  nesting: 48,
  messagesPerPublish: 1000,
  channelNameLength: 2048,
  retainedItems: 10_000,
  retainedBytes: 32 * MiB,
  versionsPerMessage: 1000,
  annotationsPerMessage: 1000,
  rewind: 100,
  pageSize: 1000,
  batchSize: 100,
  syncPageSize: 100,
  presenceMembers: 1000,
  objectsPerChannel: 10_000,
  objectBytesPerChannel: 6 * MiB,
  objectViewDepth: 20,
  unsentBytes: 64 * MiB,
  rememberedAcks: 1000,
  apps: 1000,
  channelsPerApp: 10_000,
  channelsPerConnection: 1000,
  connectionsPerApp: 10_000,
  pushRecordsPerApp: 10_000,
  tokenTtl: 24 * HOUR,
  revocableTokenTtl: HOUR,
} as const;

/** Durations in milliseconds. Tests shorten them. */
export const defaultTimings = {
  maxIdleInterval: 15_000,
  connectionStateTtl: 2 * MINUTE,
  remainPresentFor: 15_000,
  reauthMargin: 30_000,
  retention: 2 * MINUTE,
  persistedRetention: 24 * HOUR,
  channelIdle: 2000,
  orphanedObject: 2 * MINUTE,
  objectsGcGracePeriod: 24 * HOUR,
  sweepInterval: 500,
};

export type Timings = typeof defaultTimings;

const KiB = 1024;
export const MiB = 1024 * KiB;
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** Sizes and counts. docs/reference/sandbox.md states each one. */
export const limits = {
  messageSize: 64 * KiB,
  frameSize: 512 * KiB,
  bodySize: 2 * MiB,
  cometBodySize: 16 * MiB,
  /** In one frame or body. Decoded, a value can take a hundred times its bytes. */
  values: 100_000,
  cometValues: 400_000,
  headerSize: 128 * KiB,
  nesting: 48,
  messagesPerPublish: 1000,
  channelNameLength: 2048,
  retainedItems: 10_000,
  retainedBytes: 32 * MiB,
  versionsPerMessage: 1000,
  versionBytesPerMessage: 8 * MiB,
  seenMessages: 1000,
  annotationsPerMessage: 1000,
  rewind: 100,
  pageSize: 1000,
  batchSize: 100,
  syncPageSize: 100,
  presenceMembers: 1000,
  objectsPerChannel: 10_000,
  objectBytesPerChannel: 6 * MiB,
  objectViewDepth: 20,
  /** How much is handed to a socket at a time. */
  writeSize: 64 * KiB,
  memory: 256 * MiB,
  rememberedAcks: 1000,
  apps: 1000,
  keysPerApp: 100,
  statsMinutes: 10_000,
  statsEntries: 1000,
  channelsPerApp: 10_000,
  channelsPerConnection: 1000,
  connectionsPerApp: 10_000,
  pushRecordsPerApp: 10_000,
  tokenTtl: 24 * HOUR,
  revocableTokenTtl: HOUR,
} as const;

/** What each of these takes in memory when it is empty, roughly. */
export const overheads = { app: 8 * KiB, channel: 3 * KiB, connection: 4 * KiB, attachment: KiB } as const;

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
  cometAbsence: 15_000,
  stalledReader: 5000,
  lastFrames: 30_000,
  sweepInterval: 500,
};

export type Timings = typeof defaultTimings;

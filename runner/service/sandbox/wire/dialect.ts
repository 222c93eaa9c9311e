import { ServiceError } from '../errors.js';

export type Format = 'json' | 'msgpack';

/** How one client wants to be spoken to. */
export interface Dialect {
  format: Format;
  version: number;
}

/** The protocol version that introduced each change of shape. */
export const since = {
  resumeByChannelSerial: 2,
  batchEnvelope: 3,
  flatStats: 3,
  messageSerials: 3,
  versionObject: 4,
  publishResults: 5,
  namedObjectPayloads: 6,
  partialObjectSync: 6,
} as const;

const LATEST = 6;

export function parseVersion(text: string | undefined, oldest: number): number {
  if (text === undefined) return LATEST;
  const version = Number(text);
  if (version >= oldest && version <= LATEST) return version;
  throw new ServiceError('unsupportedVersion', `Protocol version "${text}" is not one of ${oldest} to ${LATEST}`);
}

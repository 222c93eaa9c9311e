import { z } from 'zod';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { jsonObject, optional, text, validate } from './validate.js';

/** Binary data is held as bytes, without the base64 step that only JSON needs. */
export interface Payload {
  data?: string | Buffer;
  encoding?: string;
}

/** What messages, presence messages and annotations share. */
export interface Item extends Payload {
  id: string;
  action: number;
  timestamp: number;
  clientId?: string;
  connectionId?: string;
  extras?: Record<string, unknown>;
}

export interface Version {
  serial: string;
  timestamp: number;
  clientId?: string;
  description?: string;
  metadata?: Record<string, string>;
}

export interface Message extends Item {
  name?: string;
  serial: string;
  version: Version;
  summary?: Record<string, unknown>;
}

export interface PresenceMessage extends Item {
  clientId: string;
  connectionId: string;
}

export interface Annotation extends Item {
  serial: string;
  messageSerial: string;
  type: string;
  name?: string;
  count?: number;
}

const draftSchema = z.object({
  id: text,
  action: optional(z.int()),
  name: text,
  clientId: text,
  connectionKey: text,
  data: z.unknown().optional(),
  encoding: text,
  extras: optional(jsonObject),
  serial: text,
  version: optional(
    z.object({ clientId: text, description: text, metadata: optional(z.record(z.string(), z.string())) }),
  ),
  messageSerial: text,
  type: text,
  count: optional(z.int().nonnegative()),
});

const draftList = z.array(draftSchema).min(1);

/** An item as a client sent it. */
export type Draft = Omit<z.infer<typeof draftSchema>, 'data'> & Payload;

export function parseDrafts(value: unknown, what: string): Draft[] {
  const drafts = validate(draftList, value, what).map(({ data, ...draft }): Draft => {
    // A delta describes one delivery. Passed on, it would make subscribers look for a base that they never had.
    delete draft.extras?.delta;
    return { ...draft, ...parsePayload(data, draft.encoding) };
  });
  checkPublishSize(
    drafts.length,
    drafts.reduce((sum, draft) => sum + sizeOf(draft), 0),
  );
  return drafts;
}

export function checkPublishSize(count: number, size: number): void {
  if (count > limits.messagesPerPublish) {
    throw new ServiceError(
      'tooManyMessages',
      `${count} messages in one publish; the limit is ${limits.messagesPerPublish}`,
    );
  }
  if (size > limits.messageSize) {
    throw new ServiceError('tooLarge', `${size} bytes in one publish; the limit is ${limits.messageSize}`);
  }
}

/** TM6. */
export function sizeOf({ name = '', clientId = '', data = '', extras }: Draft): number {
  return name.length + clientId.length + data.length + (extras ? JSON.stringify(extras).length : 0);
}

export function addEncoding(encoding: string | undefined, step: string): string {
  return encoding ? `${encoding}/${step}` : step;
}

export function parseBase64(encoded: string): Buffer {
  if (!/^[\w+/\r\n-]*={0,2}\s{0,2}$/.test(encoded))
    throw new ServiceError('invalidData', 'The data is not valid base64');
  return Buffer.from(encoded, 'base64');
}

function parsePayload(data: unknown, given: string | undefined): Payload {
  const encoding = given || undefined;
  if (data === undefined || data === null) return { data: undefined, encoding: undefined };
  if (Buffer.isBuffer(data)) return { data, encoding };
  if (typeof data === 'object') return { data: JSON.stringify(data), encoding: addEncoding(encoding, 'json') };
  if (typeof data !== 'string') {
    throw new ServiceError('invalidData', `Data must be a string, bytes, an object or an array, not a ${typeof data}`);
  }
  const steps = encoding?.split('/') ?? [];
  if (steps.pop() !== 'base64') return { data, encoding };
  return { data: parseBase64(data), encoding: steps.join('/') || undefined };
}

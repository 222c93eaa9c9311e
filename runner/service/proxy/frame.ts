import { encode } from '@msgpack/msgpack';
import { decodeBody, type Format } from '../../network/index.js';

export interface Frame {
  data: Buffer;
  binary: boolean;
}

/** What rules match on, and the `message` that the log shows. */
export function inspectFrame(
  { data, binary }: Frame,
  format: Format,
): { action?: number; channel?: string; message: unknown } {
  const decoded = decodeFrame(data, format);
  if (!decoded) return { message: binary ? { _binary: true } : data.toString() };
  // An encoder that leaves out zeros sends HEARTBEAT with no action.
  const action = typeof decoded.action === 'number' ? decoded.action : decoded.action === undefined ? 0 : undefined;
  const channel = typeof decoded.channel === 'string' ? decoded.channel : undefined;
  return { action, channel, message: format === 'msgpack' ? { action, channel, _binary: true } : decoded };
}

function decodeFrame(data: Buffer, format: Format): Record<string, unknown> | undefined {
  try {
    const value = decodeBody(data, format === 'msgpack');
    // JSON.parse accepts deeper nesting than the log could write back. This throws at 100 levels.
    if (format === 'json') encode(value);
    const isRecord = typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
    return isRecord ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

export function encodeFrame(message: unknown, format: Format): Frame {
  const binary = format === 'msgpack';
  return { data: binary ? Buffer.from(encode(message)) : Buffer.from(JSON.stringify(message)), binary };
}

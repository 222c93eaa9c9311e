import type { HttpRequest, Inbound, Outbound } from '../../runner/sdk/index.js';
import { bytes, integer, type Json, object, string, strings, wrong } from './shape.js';
import { base64 } from './value-codec.js';

export function encodeInbound(event: Inbound): Json {
  if (event.type === 'http.response') return { ...event, body: base64(event.body) };
  if (event.type !== 'ws.frame') return { ...event };
  const { data, ...rest } = event;
  return typeof data === 'string' ? { ...rest, text: data } : { ...rest, binary: base64(data) };
}

export function decodeHttpRequest(wire: unknown, what: string): HttpRequest {
  const event = decodeOutbound(wire, what);
  return event.type === 'http.request' ? event : wrong(event.type, `${what}.type`, 'http.request');
}

export function decodeOutbound(wire: unknown, what: string): Outbound {
  const event = object(wire, what);
  const { type } = event;
  const id = integer(event.id, `${what}.id`);
  const destination = (): Pick<HttpRequest, 'url' | 'headers'> => ({
    url: string(event.url, `${what}.url`),
    headers: strings(event.headers, `${what}.headers`),
  });
  switch (type) {
    case 'http.request': {
      const method = string(event.method, `${what}.method`);
      return { type, id, method, ...destination(), body: bytes(event.body, `${what}.body`) };
    }
    case 'http.abort':
      return { type, id };
    case 'ws.open':
      return { type, id, ...destination() };
    case 'ws.send':
      if ('text' in event === 'binary' in event) wrong(wire, what, 'a frame with either text or binary');
      return {
        type,
        id,
        data: 'text' in event ? string(event.text, `${what}.text`) : bytes(event.binary, `${what}.binary`),
      };
    case 'ws.close': {
      const code = event.code === null ? null : integer(event.code, `${what}.code`);
      return { type, id, code, reason: string(event.reason, `${what}.reason`) };
    }
    default:
      return wrong(type, `${what}.type`, 'http.request, http.abort, ws.open, ws.send or ws.close');
  }
}

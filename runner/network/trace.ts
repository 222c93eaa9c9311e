import { actionName, connectionFormat, decodeFrame, decodeWire, encodeJson, type Format, formatOf } from './wire.js';
import type { HeaderList, Inbound, Outbound } from '../sdk/index.js';
import type { TraceEntry } from '../results/index.js';
import { header } from './mock/pending-request.js';

/** A trace keeps this many of a test's last entries, and this many characters of each. */
const traceLimits = { entries: 200, characters: 2000 };

type Description = [summary: string, detail?: string];

function bodyText(body: Uint8Array, headers: HeaderList): string | undefined {
  if (body.length === 0) return undefined;
  const format = formatOf(header(headers, 'content-type'));
  try {
    return format === 'msgpack' ? encodeJson(decodeWire(body, format)) : Buffer.from(body).toString();
  } catch {
    return `${body.length} bytes that are not MessagePack`;
  }
}

function frame(data: string | Uint8Array, format: Format): Description {
  try {
    const message = decodeFrame(data, format);
    return [`${actionName(message).padEnd(8)} ${message.channel ?? ''}`.trim(), encodeJson(message)];
  } catch {
    return [`undecodable frame of ${data.length} bytes`];
  }
}

function describe(event: Inbound | Outbound, formats: Map<number, Format>): Description {
  switch (event.type) {
    case 'http.request':
      return [`${event.method} ${event.url}`, bodyText(event.body, event.headers)];
    case 'http.response':
      return [`HTTP ${event.status}`, bodyText(event.body, event.headers)];
    case 'http.abort':
      return ['request abandoned'];
    case 'http.error':
    case 'ws.error':
      return [`connection failed: ${'status' in event && event.status ? `HTTP ${event.status}` : event.fault}`];
    case 'ws.open':
      return [`open ${event.url}`];
    case 'ws.opened':
      return ['socket open'];
    case 'ws.send':
    case 'ws.frame':
      return frame(event.data, formats.get(event.id) ?? 'json');
    case 'ws.ping':
      return ['ping frame'];
    case 'ws.close':
      return ['close socket'];
    case 'ws.closed':
      return [`socket closed (${event.code})`];
    case 'network':
      return [event.online ? 'network available' : 'network lost'];
  }
}

function clipped(text: string): string {
  return text.length > traceLimits.characters ? `${text.slice(0, traceLimits.characters)}…` : text;
}

/** What crossed the wire. Events are described only when someone asks, since most tests pass. */
export class Trace {
  private readonly events: { at: number; direction: TraceEntry['direction']; event: Inbound | Outbound | string }[] =
    [];
  private readonly formats = new Map<number, Format>();
  private dropped = 0;

  add(at: number, direction: TraceEntry['direction'], event: Inbound | Outbound | string): void {
    if (typeof event !== 'string' && event.type === 'ws.open') this.formats.set(event.id, connectionFormat(event.url));
    if (this.events.push({ at, direction, event }) <= traceLimits.entries) return;
    this.events.shift();
    this.dropped++;
  }

  entries(): TraceEntry[] {
    const entries = this.events.map(({ at, direction, event }): TraceEntry => {
      const [summary, detail] = typeof event === 'string' ? [event] : describe(event, this.formats);
      return { at, direction, summary: clipped(summary), ...(detail === undefined ? {} : { detail: clipped(detail) }) };
    });
    if (this.dropped === 0) return entries;
    return [{ at: 0, direction: 'note', summary: `${this.dropped} earlier events are left out` }, ...entries];
  }
}

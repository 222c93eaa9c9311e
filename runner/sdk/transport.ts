export type HeaderList = Record<string, string>;

/** `timeout` is the operating system giving up. A server that stays silent sends nothing at all. */
export type NetworkFault = 'refused' | 'dns' | 'timeout' | 'reset';

export interface HttpRequest {
  type: 'http.request';
  id: number;
  method: string;
  /** As it would go on the wire: percent-encoded, with its query. */
  url: string;
  headers: HeaderList;
  body: Uint8Array;
}

/** What the SDK does to the network. The adapter numbers requests and sockets from one counter. */
export type Outbound =
  | HttpRequest
  | { type: 'http.abort'; id: number }
  | { type: 'ws.open'; id: number; url: string; headers: HeaderList }
  | { type: 'ws.send'; id: number; data: string | Uint8Array }
  | { type: 'ws.close'; id: number; code: number | null; reason: string };

export type HttpReply =
  | {
      type: 'http.response';
      id: number;
      status: number;
      headers: HeaderList;
      /** The separate values of each header that came on several lines. `headers` has them joined with commas. */
      repeated?: Record<string, string[]>;
      body: Uint8Array;
    }
  | { type: 'http.error'; id: number; fault: NetworkFault };

/** What the network does to the SDK. Events for a request or socket that has ended are ignored. */
export type Inbound =
  | HttpReply
  | { type: 'ws.opened'; id: number }
  /** The socket never opened: a network fault, or with `status` an HTTP answer other than 101. */
  | { type: 'ws.error'; id: number; fault: NetworkFault; status?: number }
  | { type: 'ws.frame'; id: number; data: string | Uint8Array }
  | { type: 'ws.ping'; id: number }
  /** Code 1006 is a dropped connection with no close frame. Also sent in answer to `ws.close`. */
  | { type: 'ws.closed'; id: number; code: number; reason: string }
  /** The operating system reports that the network came or went. */
  | { type: 'network'; online: boolean };

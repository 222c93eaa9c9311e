export type Direction = 'client_to_server' | 'server_to_client';

export type Happening =
  | { type: 'ws_connect'; url: string; queryParams?: Record<string, string> }
  | { type: 'ws_frame'; direction: Direction; message?: unknown; initiator?: 'proxy' }
  | { type: 'ws_disconnect'; initiator: 'client' | 'server' | 'proxy'; closeCode?: number }
  | { type: 'http_request'; direction: Direction; method: string; path: string; headers?: Record<string, string> }
  | { type: 'http_response'; direction: Direction; status?: number }
  | { type: 'action'; initiator: 'proxy'; message: unknown };

export type LogEvent = Happening & {
  /** RFC 3339, UTC. */
  timestamp: string;
  /** The comment of the rule that fired, else `rule-N` or `temporal-trigger`. */
  ruleMatched: string | null;
};

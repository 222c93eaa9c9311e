/** docs/reference/proxy.md states these. Frames and HTTP bodies are limited by `maxBodyBytes`. */
export const limits = {
  sessions: 1000,
  rulesPerSession: 1000,
  logBytes: 12 * 1024 * 1024,
  /** How much may wait in one direction before the proxy stops reading from the sender. */
  queuedBytes: 1024 * 1024,
  upstreamHandshakeMs: 30_000,
};

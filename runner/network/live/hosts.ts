export const sandboxHost = 'sandbox.realtime.ably-nonprod.net';

const sandboxAliases = [
  /^sandbox\.[a-e]\.fallback\.ably-realtime-nonprod\.com$/,
  // What SDKs from before the `endpoint` option derive from `environment: "sandbox"`.
  /^sandbox-(rest|realtime)\.ably\.io$/,
  /^sandbox-[a-e]-fallback\.ably-realtime\.com$/,
];

export function isSandboxHost(hostname: string): boolean {
  return hostname === sandboxHost || sandboxAliases.some((alias) => alias.test(hostname));
}

/** The hosts that SDKs ask whether the internet is up (RTN17j). */
export function isConnectivityHost(hostname: string): boolean {
  return hostname === 'internet-up.ably-realtime.com' || hostname === 'ws-up.ably-realtime.com';
}

export function isLoopbackHost(hostname: string): boolean {
  return hostname === 'localhost' || hostname === '127.0.0.1' || hostname === '[::1]';
}

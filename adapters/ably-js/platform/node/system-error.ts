import type { NetworkFault } from '../../../../runner/sdk/index.js';

const systemErrors: Record<NetworkFault, [code: string, call: string]> = {
  refused: ['ECONNREFUSED', 'connect'],
  dns: ['ENOTFOUND', 'getaddrinfo'],
  timeout: ['ETIMEDOUT', 'connect'],
  reset: ['ECONNRESET', 'read'],
};

/** The error that Node's own sockets give for a fault. */
export function systemError(fault: NetworkFault, url: URL): Error & { code: string } {
  const [code, syscall] = systemErrors[fault];
  return Object.assign(new Error(`${syscall} ${code} ${url.hostname}`), { code, syscall });
}

import type { NetworkFault } from '../../sdk/index.js';
import type { ServiceAddress } from './address.js';
import { isConnectivityHost, isLoopbackHost, isSandboxHost } from './hosts.js';

export type Route = { kind: 'dial'; url: URL } | { kind: 'connectivity' } | { kind: 'fault'; fault: NetworkFault };

/** The port of each proxy session that this thread has opened and not yet closed, by its ID. */
export const sessionPorts = new Map<string, number>();

/** Decides, without touching the network, where a request or socket for `target` goes. */
export function route(address: ServiceAddress, method: string, target: string): Route {
  if (!URL.canParse(target)) return { kind: 'fault', fault: 'dns' };
  const url = new URL(target.replace(/^ws/i, 'http'));
  const dial = (origin: string): Route => ({ kind: 'dial', url: new URL(origin + url.pathname + url.search) });
  const refused: Route = { kind: 'fault', fault: 'refused' };

  if (url.protocol !== 'http:' && url.protocol !== 'https:') return refused;
  if (isConnectivityHost(url.hostname)) return { kind: 'connectivity' };
  if (isSandboxHost(url.hostname)) {
    if (url.port !== '') return refused;
    return dial(provisioningCall(method, url.pathname) ? address.provisioningOrigin : address.origin);
  }
  if (!isLoopbackHost(url.hostname)) return { kind: 'fault', fault: 'dns' };

  // The scheme stays as the SDK chose it: one that ignores `tls: false` must not reach a plain port.
  if ([...sessionPorts.values()].includes(portOf(url))) return dial(`${url.protocol}//127.0.0.1:${portOf(url)}`);
  const service = new URL(address.origin);
  if (!isLoopbackHost(service.hostname) || portOf(service) !== portOf(url)) return refused;
  return dial(`${url.protocol}//${service.hostname}:${portOf(service)}`);
}

/** Tells `POST /apps` and `DELETE /apps/{id}` from every other request. */
export function provisioningCall(method: string, path: string): 'create' | 'delete' | undefined {
  const line = `${method.toUpperCase()} ${path}`;
  if (/^POST \/apps\/?$/.test(line)) return 'create';
  return /^DELETE \/apps\/[^/]+\/?$/.test(line) ? 'delete' : undefined;
}

function portOf(url: URL): number {
  return Number(url.port || (url.protocol === 'https:' ? 443 : 80));
}

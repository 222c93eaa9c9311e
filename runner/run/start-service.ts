import { endpointOrigin, type ServiceAddress } from '../network/index.js';

export type { ServiceAddress } from '../network/index.js';

export interface Service {
  address: ServiceAddress;
  /** Deletes the apps created at an endpoint, then stops the servers. Call it on Ctrl-C too. Safe to call twice. */
  close(): Promise<void>;
}

export interface ServiceOptions {
  endpoint?: string;
  /** Hears of an app that could not be deleted. By default that goes to stderr. */
  warn?: (message: string) => void;
}

/** Starts the fault proxy and, unless there is an `endpoint`, the local sandbox, on free loopback ports. */
export async function startService(options: ServiceOptions = {}): Promise<Service> {
  const { endpoint, warn = (message) => console.error(message) } = options;
  const remote = endpoint === undefined ? undefined : endpointOrigin(endpoint);
  const apps = remote
    ? await (await import('../service/shared-apps.js')).shareApps(remote, warn)
    : await (await import('../service/sandbox/index.js')).startSandbox({});
  const provisioningOrigin = `http://127.0.0.1:${apps.port}`;
  const origin = remote ?? provisioningOrigin;
  try {
    const proxy = await (
      await import('../service/proxy/index.js')
    ).startProxy({ sandboxOrigin: origin, sandboxOnly: true });
    let closing: Promise<unknown> | undefined;
    return {
      address: {
        endpoint: endpoint ?? null,
        origin,
        provisioningOrigin,
        controlOrigin: `http://127.0.0.1:${proxy.port}`,
      },
      close: async () => void (await (closing ??= Promise.all([proxy.close(), apps.close()]))),
    };
  } catch (error) {
    await apps.close();
    throw error;
  }
}

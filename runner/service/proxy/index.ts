import { isSandboxHost, sandboxHost } from '../../network/index.js';
import { type Listener, serve } from '../serve.js';
import { ControlApi } from './control-api.js';
import { ControlError } from './control-error.js';

export interface ProxyOptions {
  /** The control API's port. By default, a free one. */
  port?: number;
  /** Where sessions that target the sandbox's host names go instead, such as `http://127.0.0.1:8080`. */
  sandboxOrigin?: string;
  /** Refuses sessions with any other target. */
  sandboxOnly?: boolean;
}

/** Starts the fault proxy's control API on loopback. Closing it closes every session. */
export async function startProxy({ port = 0, sandboxOrigin, sandboxOnly }: ProxyOptions = {}): Promise<Listener> {
  const originOf = (host: string | undefined, insecure = false): string | undefined => {
    if (!host) return undefined;
    const url = new URL(`${insecure ? 'http' : 'https'}://${host}`);
    if (sandboxOrigin && isSandboxHost(url.hostname)) return sandboxOrigin;
    if (sandboxOnly) throw new ControlError(400, `target: this proxy forwards only to ${sandboxHost}`);
    return url.origin;
  };
  const api = new ControlApi(({ realtimeHost, restHost, insecure }) => ({
    realtime: originOf(realtimeHost, insecure),
    rest: originOf(restHost, insecure),
  }));
  const control = await serve(port, (request) => api.answer(request));
  return {
    port: control.port,
    close: async () => {
      await control.close();
      await api.close();
    },
  };
}

import dgram from 'node:dgram';
import dns from 'node:dns';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';

/** What a worker may connect to. */
export type Reach = 'nothing' | 'loopback' | 'anything';

type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

const { nextTick } = process;

/**
 * Cuts this process off from the network. TLS, HTTP, HTTP/2, `fetch` and WebSocket clients all end in
 * `net.Socket#connect`, so they are refused there. It guards against accidents, and is no sandbox for hostile code.
 */
export function seal(reach: Reach): void {
  if (reach === 'anything') return;
  const allows = (host: unknown): boolean => reach === 'loopback' && isLoopback(host);
  sealStreams(allows);
  sealDatagrams();
  sealNames(allows);
  syncBuiltinESMExports();
}

function isLoopback(host: unknown): boolean {
  if (typeof host !== 'string') return false;
  return host === 'localhost' || host === '::1' || (net.isIPv4(host) && host.startsWith('127.'));
}

function refusal(what: string): Error {
  return Object.assign(new Error(`uts has sealed this test from the network, and refused ${what}`), {
    code: 'UTS_SEALED',
  });
}

function replace(owner: object, name: string, wrap: (original: AnyFunction) => AnyFunction): void {
  Reflect.set(owner, name, wrap(Reflect.get(owner, name) as AnyFunction));
}

function sealStreams(allows: (host: unknown) => boolean): void {
  replace(net.Socket.prototype, 'connect', (connect) => {
    return function (...args) {
      const { host, port, path, lookup } = destination(args);
      const name = host || 'localhost';
      // With a look-up function of the caller's own, a name could lead anywhere.
      if (!path && allows(name) && (!lookup || net.isIP(name))) return connect.apply(this, args);
      const socket = this as net.Socket;
      // While a socket is connecting it holds back writes, so the refusal is the error that its user sees.
      Reflect.set(socket, 'connecting', true);
      nextTick(() => socket.destroy(refusal(`a connection to ${path || `${name}:${port}`}`)));
      return socket;
    };
  });
}

function destination(args: unknown[]): { host?: string; port?: unknown; path?: string; lookup?: unknown } {
  // `net.connect` passes its arguments on as one list.
  const [first, second] = Array.isArray(args[0]) ? (args[0] as unknown[]) : args;
  if (typeof first === 'object' && first !== null) return first;
  if (typeof first === 'string' && !(Number(first) >= 0)) return { path: first };
  return { port: first, host: typeof second === 'string' ? second : undefined };
}

function sealDatagrams(): void {
  for (const name of ['bind', 'connect', 'send']) {
    replace(dgram.Socket.prototype, name, () => () => {
      throw refusal('a UDP socket');
    });
  }
}

function sealNames(allows: (host: unknown) => boolean): void {
  const withCallback = (error: Error, args: unknown[]): void => nextTick(args.at(-1) as AnyFunction, error);
  const withPromise = (error: Error): Promise<never> => Promise.reject(error);
  const owners = [
    [dns, withCallback],
    [dns.Resolver.prototype, withCallback],
    [dns.promises, withPromise],
    [dns.promises.Resolver.prototype, withPromise],
  ] as const;
  for (const [owner, refuse] of owners) {
    for (const name of Object.getOwnPropertyNames(owner).filter((each) => /^(lookup|resolve|reverse)/.test(each))) {
      replace(owner, name, (original) => {
        const sealed: AnyFunction = function (...args) {
          const [host] = args;
          // Looking up an address asks no name server.
          if (name === 'lookup' && (allows(host) || net.isIP(String(host)))) return original.apply(this, args);
          return refuse(refusal(`a DNS look-up of ${String(host)}`), args);
        };
        // `util.promisify` reads the shape of the result from a symbol on the function.
        for (const symbol of Object.getOwnPropertySymbols(original)) {
          Reflect.set(sealed, symbol, Reflect.get(original, symbol));
        }
        return sealed;
      });
    }
  }
}

import { EventEmitter } from 'node:events';
import { exchange, lowerCased, type Reply } from '../exchange.js';
import type { Machine } from '../surroundings.js';
import { systemError } from './system-error.js';

interface RequestOptions {
  hostname: string;
  port?: string | number | null;
  path: string;
  method?: string;
  headers?: Record<string, unknown>;
}

/** Connections are the runner's business, so an agent has none. */
class Agent {
  destroy(): void {}
}

/** Stands in for Node's `http` or `https`, on which the SDK's comet transport is built. A body arrives in one piece. */
export function createHttp(machine: Machine, scheme: string): object {
  const { loop, gaps } = machine;

  function answer(client: EventEmitter, reply: Reply): void {
    if ('fault' in reply) {
      const fault = reply.fault === 'malformed' || reply.fault === 'redirects' ? 'reset' : reply.fault;
      return void client.emit('error', systemError(fault, reply.request.url));
    }
    const fields = { statusCode: reply.status, headers: reply.headers, resume: () => {} };
    const response = gaps.mark(
      Object.assign(new EventEmitter(), fields),
      scheme,
      'read pipe pause setEncoding destroy',
    );
    client.emit('response', response);
    if (reply.body.length > 0) loop.nextTick(() => response.emit('data', reply.body));
    loop.nextTick(() => response.emit('end'));
  }

  function request(options: RequestOptions, ...others: unknown[]): EventEmitter {
    if (others.length > 0 || typeof options !== 'object') gaps.found(scheme, 'another form of request()');
    gaps.only(options, scheme, 'hostname port path method headers agent');
    const { hostname, port, path, method = 'GET', headers = {} } = options;
    const url = new URL(`${scheme}://${hostname}${port ? `:${port}` : ''}${path}`);
    let abandon: (() => void) | undefined;
    const client = Object.assign(new EventEmitter(), {
      end(body: string | Uint8Array = ''): void {
        const sent = { method, url, headers: lowerCased(headers), body: Buffer.from(body) };
        abandon = exchange(machine, sent, undefined, (reply) => {
          abandon = undefined;
          answer(client, reply);
        });
      },
      abort(): void {
        if (abandon) loop.nextTick(() => client.emit('error', systemError('reset', url)));
        abandon?.();
        abandon = undefined;
      },
    });
    return gaps.mark(client, scheme, 'write destroy setTimeout setHeader');
  }

  return { Agent, request, get: () => gaps.found(scheme, 'get') };
}

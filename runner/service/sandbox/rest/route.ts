import type { IncomingHttpHeaders } from 'node:http';
import type { App } from '../apps/app.js';
import type { Apps } from '../apps/apps.js';
import type { Credentials } from '../auth/authenticate.js';
import type { Principal } from '../auth/principal.js';
import type { Origin } from '../channels/events.js';
import { ServiceError } from '../errors.js';
import { randomId } from '../identifiers.js';
import type { Dialect } from '../wire/dialect.js';

export interface OpenCall {
  apps: Apps;
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: unknown;
  dialect: Dialect;
  credentials: Credentials;
  secure: boolean;
}

export interface Call extends OpenCall {
  principal: Principal<App>;
}

export interface Reply {
  status?: number;
  body?: unknown;
  headers?: Record<string, string | string[]>;
}

/** Handlers by `METHOD /path/:parameter`. Each gets its path's parameters in order. */
export type Routes<C = Call> = Record<string, (call: C, ...parameters: string[]) => Reply | Promise<Reply>>;

export const noContent: Reply = { status: 204 };

export function created(body: unknown): Reply {
  return { status: 201, body };
}

/** The origin of a REST publish, unless the caller asks for it to fail (RSL1l1). */
export function originOf({ principal, query }: Call): Origin<App> {
  if (query.get('_forceNack') === 'true') throw new ServiceError('forcedNack', 'Refused because of _forceNack');
  return { principal, id: randomId(9) };
}

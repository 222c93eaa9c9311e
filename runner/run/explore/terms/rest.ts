import { header, isObject, type PendingRequest } from '../../../network/index.js';
import { timerStates } from '../model/timer.js';
import { apiKey } from '../walk/options.js';
import type { Plain } from '../walk/plain.js';
import { flag, type Term, type Terms } from './term.js';

const of: Term['of'] = ['request'];
const base64 = (text: string): string => Buffer.from(text).toString('base64');

function messagesOf(request: PendingRequest): Record<string, unknown>[] {
  try {
    return [request.json()].flat().filter(isObject);
  } catch {
    return [];
  }
}

const fieldOf = (request: PendingRequest, name: string): Plain[] =>
  messagesOf(request).map((message) => (message[name] ?? null) as Plain);
const bodyCode = (variable: string, request: string): string[] => [
  `${variable} = parse_json(${request}.body)`,
  `IF ${variable} IS NOT List:`,
  `  ${variable} = [${variable}]`,
];

function pathOf({ url }: PendingRequest): Plain {
  try {
    return url.pathname.split('/').slice(1, 3).map(decodeURIComponent);
  } catch {
    return [url.pathname];
  }
}

export const restTerms: Terms = {
  'may retry': { values: flag, read: ({ scene }) => scene.rest.mayRetry },
  'at remembered host': { values: flag, read: ({ scene }) => scene.rest.atRemembered },
  'after failed fallback': { values: flag, read: ({ scene }) => scene.rest.failedOnFallback },
  renewed: { values: flag, read: ({ scene }) => scene.rest.renewed },
  'first host': { values: ['primary', 'remembered'], read: ({ scene }) => scene.rest.firstHost },
  'remembered host': { read: ({ scene }) => scene.rest.remembered?.host },
  'untried fallbacks': { list: true, read: ({ scene }) => (scene.rest.open ? undefined : scene.rest.untried) },
  'response timer': { values: timerStates, read: ({ scene }) => scene.rest.timer.state(scene.now) },
  method: { of, values: ['GET', 'POST'], read: ({ request }) => request.method },
  'due path': { of, list: true, read: ({ scene }) => ['channels', scene.setup.channel] },
  'due authorization': {
    of,
    list: true,
    read: ({ scene: { setup, auth } }) =>
      setup.auth === 'key'
        ? [`Basic ${base64(apiKey)}`]
        : [`Bearer ${base64(String(auth.token))}`, `Bearer ${auth.token}`],
  },
  'due body names': { of, list: true, read: ({ scene }) => scene.rest.call?.messages.map(({ name }) => name ?? null) },

  connections: {
    count: true,
    read: ({ scene }) => scene.stage.seen.httpAttempts.length,
    code: () => 'connection_count',
  },
  'next host': { read: ({ scene }) => scene.stage.seen.httpAttempts.at(-1)?.host, code: () => 'connections[-1].host' },
  path: {
    of,
    list: true,
    detail: true,
    read: ({ request }) => pathOf(request),
    first: () => ['parts = requests[-1].url.path.split("/")'],
    code: () => '[parts[1], decode_uri_component(parts[2])]',
  },
  authorization: {
    of,
    detail: true,
    read: ({ request }) => header(request.headers, 'authorization') ?? null,
    code: () => 'requests[-1].headers["Authorization"]',
  },
  'body names': {
    of,
    list: true,
    detail: true,
    read: ({ request }) => fieldOf(request, 'name'),
    first: () => bodyCode('body', 'requests[-1]'),
    code: () => 'body.map(m => m["name"])',
  },
  'distinct ids': {
    values: flag,
    of,
    detail: true,
    read: ({ request }) =>
      new Set(fieldOf(request, 'id').filter((id) => id !== null)).size === messagesOf(request).length,
    first: () => bodyCode('body', 'requests[-1]'),
    code: () => '(COUNT_UNIQUE(body.map(m => m["id"]).filter(id => id IS NOT null)) == length(body))',
  },
  'same ids': {
    values: flag,
    of,
    detail: true,
    read: ({ scene, request }) =>
      String(fieldOf(request, 'id')) === String(fieldOf(scene.rest.firstRequest ?? request, 'id')),
    first: () => [...bodyCode('body', 'requests[-1]'), ...bodyCode('earlier', 'requests[-2]')],
    code: () => '(body.map(m => m["id"]) == earlier.map(m => m["id"]))',
  },
};

import type { Scene } from '../model/scene.js';
import { errorInfo, type ErrorFields } from '../walk/frames.js';
import { literal, type Plain } from '../walk/plain.js';
import { followed, publishing } from './calls.js';
import { carrying } from './connection.js';
import type { CallStep, ServerStep } from './step.js';

const free = (weight: number) => (scene: Scene) => (scene.rest.call ? 0 : weight);
const whenDialled = (weight: number) => (scene: Scene) => (scene.rest.attempt && !scene.rest.request ? weight : 0);
const whenRead = (weight: number) => (scene: Scene) => (scene.rest.request ? weight : 0);

function reply(scene: Scene, status: number, body: Plain, headers?: Record<string, string>): void {
  const { rest } = scene;
  scene.write(
    () => `requests[-1].respond_with(${[status, body, ...(headers ? [headers] : [])].map(literal).join(', ')})`,
  );
  rest.request!.respondWith(status, body, headers);
  rest.attempt = rest.request = undefined;
}

/** The web builds of ably-js read an error's body only if it has the header that Ably sends with it. */
function refuse(
  scene: Scene,
  error: ErrorFields,
  headers: Record<string, string> = { 'X-Ably-Errorcode': String(error.code) },
): ReturnType<ServerStep['take']> {
  reply(scene, error.statusCode, { error }, headers);
  return carrying(error);
}

/** No clause says whether a fallback host that answers with an error of the client's has succeeded. */
function doubtHost({ rest }: Scene): void {
  if (rest.tried.some((host) => rest.fallbacks.includes(host))) rest.open = true;
}

export const restCalls: Record<string, CallStep> = {
  'rest-publish': {
    weight: free(10),
    prepare({ scene, pick }) {
      const call = scene.newCall('rest-publish', 'channel');
      const method = {
        target: scene.restChannel,
        type: 'RestChannel',
        name: 'publish',
        ...publishing(scene, call, pick),
      };
      return followed(scene, call, { ...method, made: () => scene.rest.begin(call) });
    },
  },
  'rest-history': {
    weight: free(6),
    prepare({ scene }) {
      const call = scene.newCall('rest-history', 'channel');
      const method = {
        target: scene.restChannel,
        type: 'RestChannel',
        name: 'history',
        code: () => 'channel.history()',
      };
      return followed(scene, call, { ...method, made: () => scene.rest.begin(call) });
    },
  },
};

export const restSteps: Record<string, ServerStep> = {
  'http-open': {
    weight: whenDialled(40),
    owed: (scene) => whenDialled(1)(scene) > 0,
    take({ scene }) {
      scene.write(() => 'connections[-1].respond_with_success()');
      scene.rest.attempt!.respondWithSuccess();
      return {};
    },
  },
  'http-refused': {
    weight: whenDialled(12),
    take({ scene, pick }) {
      const [attempt, fault] = [scene.rest.attempt!, pick(['refused', 'dns_error'])];
      scene.write(() => `connections[-1].respond_with_${fault}()`);
      if (fault === 'refused') attempt.respondWithRefused();
      else attempt.respondWithDnsError();
      scene.rest.attempt = undefined;
      return {};
    },
  },
  'http-ok': {
    weight: whenRead(12),
    owed: ({ rest }) => rest.request !== undefined,
    take({ scene }) {
      const { rest, now, timeouts } = scene;
      const { host } = rest.attempt!;
      if (rest.fallbacks.includes(host)) {
        // SDKs differ on whether a later success renews the period.
        const to = now + timeouts.fallbackRetryTimeout;
        rest.remembered = { host, from: rest.atRemembered && rest.remembered ? rest.remembered.from : to, to };
      }
      if (rest.call?.kind === 'rest-history') reply(scene, 200, []);
      else reply(scene, 201, { serials: rest.call!.messages.map((_, index) => `serial-${index}`) });
      return {};
    },
  },
  'http-5xx': {
    weight: whenRead(14),
    take: ({ scene, pick }) => refuse(scene, errorInfo(50000, pick([500, 501, 502, 503, 504]), 'Server error')),
  },
  'http-cloudfront': {
    weight: whenRead(1),
    take: ({ scene, pick }) => refuse(scene, errorInfo(40000, pick([403, 400]), 'Blocked'), { Server: 'CloudFront' }),
  },
  'http-4xx': {
    weight: whenRead(3),
    take({ scene, pick }) {
      doubtHost(scene);
      const errors = [
        errorInfo(40000, 400, 'Bad request'),
        errorInfo(40150, 401, 'Blocked'),
        errorInfo(40101, 401, 'Invalid credentials'),
        errorInfo(42910, 429, 'Too many'),
        errorInfo(50000, 505, 'Unsupported'),
      ];
      return refuse(scene, pick(errors));
    },
  },
  'http-token-error': {
    weight: (scene) => (scene.setup.auth === 'key' ? 0 : whenRead(6)(scene)),
    take({ scene, pick }) {
      const { rest } = scene;
      const variant = rest.renewed ? 'again' : 'first';
      doubtHost(scene);
      [rest.renewed, rest.tried] = [true, []];
      scene.auth.reject();
      return { ...refuse(scene, errorInfo(pick([40142, 40140, 40149]), 401, 'Token expired')), variant };
    },
  },
};

import type { Cue } from '../model/cue.js';
import type { Scene } from '../model/scene.js';
import { type ErrorFields, errorInfo, type Frame, frameCode, onWire } from '../walk/frames.js';
import { literal, type Plain } from '../walk/plain.js';
import type { ServerStep, Turn } from './step.js';

export const carrying = (error: ErrorFields | undefined): Pick<Cue, 'code' | 'status'> => ({
  code: error?.code,
  status: error?.statusCode,
});

const tokenErrors = [40142, 40140, 40149].map((code) => errorInfo(code, 401, 'Token expired'));
/** The last two lie just outside the range of token errors. */
const fatalErrors = [
  errorInfo(40000, 400, 'Bad request'),
  errorInfo(40400, 404, 'No such app'),
  errorInfo(40101, 401, 'Invalid credentials'),
  errorInfo(40150, 401, 'Blocked'),
];
const unavailable = errorInfo(50003, 503, 'Try again');

const whenDialled = (weight: number) => (scene: Scene) => (scene.connection.attempt ? weight : 0);
const whenLive = (weight: number) => (scene: Scene) => (scene.connection.live ? weight : 0);
const whenOpen = (weight: number) => (scene: Scene) =>
  scene.connection.live && !scene.connection.closeAsked ? weight : 0;
const usesTokens = ({ setup }: Scene): boolean => setup.auth !== 'key';

function connectedFrame({ scene, pick }: Turn, error: ErrorFields | undefined): Frame {
  const { connection, setup } = scene;
  const maxIdle = pick([15_000, 600_000, 600_000, 600_000]);
  connection.idleShortened =
    connection.live !== undefined && (connection.idleShortened || maxIdle < connection.maxIdle);
  connection.maxIdle = maxIdle;
  connection.ttl = pick([120_000, 20_000]);
  connection.lastActive = scene.now;
  return {
    action: 'CONNECTED',
    connectionId: connection.id,
    connectionDetails: {
      connectionKey: connection.key,
      clientId: setup.clientId ?? '*',
      maxIdleInterval: connection.maxIdle,
      connectionStateTtl: connection.ttl,
    },
    error,
  };
}

function answerToken(scene: Scene, step: string, status: number, body: (current: boolean) => Plain): { step: string } {
  const { requests } = scene.auth;
  const { request, current } = requests.pop()!;
  const made = scene.auth.made;
  const place = made.indexOf(request) - made.length;
  const reply = body(current);
  const headers = typeof reply === 'string' ? undefined : { 'Content-Type': 'application/json' };
  scene.write(
    () =>
      `token_requests[${place}].respond_with(${[status, reply, ...(headers ? [headers] : [])].map(literal).join(', ')})`,
  );
  request.respondWith(status, reply, headers);
  return { step: current ? step : 'late-token' };
}

const whenAsked = (weight: number) => (scene: Scene) => (scene.auth.requests.length > 0 ? weight : 0);

export const connectionSteps: Record<string, ServerStep> = {
  connected: {
    weight: whenDialled(45),
    owed: ({ connection }) => connection.attempt !== undefined,
    take(turn) {
      const { scene, pick } = turn;
      const { connection } = scene;
      const socket = connection.attempt!;
      const asked = socket.url.searchParams.get('resume');
      const resumed = pick([true, true, false]) && asked !== null && asked === connection.key;
      if (!resumed) connection.id = `connection-${++connection.connections}`;
      connection.key = connection.resumeKey = `${pick(['key', 'key!a+b/c='])}-${++connection.keys}`;
      const error = asked !== null && !resumed ? errorInfo(80008, 400, 'Unable to resume') : undefined;
      const frame = connectedFrame(turn, error);
      const target = scene.socketCode(socket);
      scene.write(() => `${target}.respond_with_success(${frameCode(frame)})`);
      socket.respondWithSuccess(onWire(frame));
      connection.accepted(socket);
      scene.ledger.connected(resumed, connection.history);
      scene.auth.tokenErrors = 0;
      for (const channel of scene.channels) channel.reset();
      return { resumed, ...carrying(error) };
    },
  },
  refused: {
    weight: whenDialled(9),
    take({ scene, pick }) {
      const socket = scene.connection.attempt!;
      const [target, fault] = [scene.socketCode(socket), pick(['refused', 'dns_error'])];
      scene.write(() => `${target}.respond_with_${fault}()`);
      if (fault === 'refused') socket.respondWithRefused();
      else socket.respondWithDnsError();
      return {};
    },
  },
  'turned-away': {
    weight: whenDialled(2.5),
    take({ scene }) {
      scene.connection.sentAway = true;
      scene.send({ action: 'DISCONNECTED', error: unavailable }, 'and close', scene.connection.attempt);
      return carrying(unavailable);
    },
  },
  rejected: {
    weight: whenDialled(2),
    take({ scene, pick }) {
      const error = pick(fatalErrors);
      scene.send({ action: 'ERROR', error }, 'and close', scene.connection.attempt);
      return carrying(error);
    },
  },
  'token-error': {
    weight: (scene) => (usesTokens(scene) && scene.connection.attempt ? (scene.auth.tokenErrors === 1 ? 20 : 6) : 0),
    take({ scene, pick }) {
      const error = pick(tokenErrors);
      scene.auth.reject();
      scene.send({ action: 'ERROR', error }, 'and close', scene.connection.attempt);
      return carrying(error);
    },
  },
  dropped: {
    weight: (scene) => (!scene.connection.live ? 0 : scene.connection.justLost ? 7 : 4),
    take({ scene, pick }) {
      const socket = scene.connection.live!;
      const clean = pick([false, false, true]);
      const line = clean
        ? `${scene.socketCode(socket)}.close()`
        : `${scene.socketCode(socket, 'mock_ws')}.simulate_disconnect()`;
      scene.write(() => line);
      socket.close(clean ? 1000 : 1006);
      return {};
    },
  },
  disconnected: {
    weight: whenLive(2),
    take({ scene, pick }) {
      const error = pick([errorInfo(80003, 400, 'Disconnected'), unavailable]);
      scene.connection.sentAway = error === unavailable;
      scene.send({ action: 'DISCONNECTED', error }, 'and close');
      return { ...carrying(error), variant: String(error.statusCode) };
    },
  },
  'token-expired': {
    weight: (scene) => (usesTokens(scene) ? whenLive(2.5)(scene) : 0),
    take({ scene, pick }) {
      const error = pick(tokenErrors);
      scene.auth.reject();
      scene.send({ action: 'DISCONNECTED', error }, 'and close');
      return carrying(error);
    },
  },
  error: {
    weight: (scene) => whenLive(scene.auth.authAsked ? 4 : 1)(scene),
    take({ scene, pick }) {
      const error = pick([...fatalErrors, errorInfo(50000, 500, 'Internal error')]);
      scene.send({ action: 'ERROR', error }, 'and close');
      return { ...carrying(error), variant: error.statusCode === 500 ? '500' : '4xx' };
    },
  },
  closed: {
    weight: ({ connection }) => (connection.live && connection.closeAsked ? 30 : 0),
    owed: ({ connection }) => connection.live !== undefined && connection.closeAsked,
    take({ scene }) {
      scene.send({ action: 'CLOSED' }, 'and close');
      return {};
    },
  },
  'closed-late': {
    weight: ({ connection }) => (connection.abandoned ? 30 : 0),
    take({ scene }) {
      scene.send({ action: 'CLOSED' }, 'and close', scene.connection.abandoned);
      return {};
    },
  },
  'connected-again': {
    weight: (scene) => whenOpen(scene.auth.authAsked ? 25 : 1)(scene),
    owed: ({ connection, auth }) => connection.live !== undefined && !connection.closeAsked && auth.authAsked,
    take(turn) {
      const { auth } = turn.scene;
      const error = auth.authAsked ? undefined : turn.pick([undefined, errorInfo(80008, 400, 'Something changed')]);
      const variant = auth.authAsked ? 'answer' : 'unasked';
      auth.authAsked = false;
      turn.scene.send(connectedFrame(turn, error));
      return { ...carrying(error), variant };
    },
  },
  'auth-asked': {
    weight: (scene) => (scene.setup.auth === 'callback' || scene.setup.auth === 'url' ? whenOpen(2)(scene) : 0),
    take({ scene }) {
      scene.send({ action: 'AUTH' });
      return {};
    },
  },
  heartbeat: {
    weight: ({ connection }) => (!connection.live ? 0 : connection.pings.length > 0 ? 4 : 1),
    take({ scene, pick }) {
      scene.send({ action: 'HEARTBEAT', id: pick([undefined, 'not a ping']) });
      return {};
    },
  },
  pong: {
    weight: ({ connection }) => (connection.live && connection.pings.length > 0 && connection.lastPingOpen ? 10 : 0),
    take({ scene }) {
      const id = scene.connection.pings.pop();
      const ping = scene.ledger.calls.findLast(
        ({ kind, socket }) => kind === 'ping' && socket === scene.connection.live,
      );
      if (ping) ping.answer = 'ack';
      scene.connection.lastPingOpen = false;
      // A ping's ID is random, so a found test cannot spell it out.
      scene.send({ action: 'HEARTBEAT', id });
      scene.lines.pop();
      scene.write(() => 'mock_ws.send_to_client(ProtocolMessage(action: HEARTBEAT, id: pings[-1].id))');
      return {};
    },
  },
  unknown: {
    weight: whenLive(1),
    take({ scene, channel, pick }) {
      scene.send({ action: pick([254, 99]), channel: pick([channel.name, undefined, 'never used']) });
      return {};
    },
  },
  token: {
    weight: whenAsked(50),
    owed: ({ auth }) => auth.requests.length > 0,
    cues: ['token', 'late-token'],
    take: ({ scene }) =>
      answerToken(scene, 'token', 200, (current) => {
        const token = scene.auth.issue();
        if (!current) scene.auth.token = undefined;
        return token;
      }),
  },
  'token-refused': {
    weight: (scene) => (scene.auth.raced ? 0 : whenAsked(7)(scene)),
    take: ({ scene, pick }) => answerToken(scene, 'token-refused', pick([500, 401, 404]), () => 'No'),
  },
  'token-forbidden': {
    weight: (scene) => (scene.auth.raced ? 0 : whenAsked(3)(scene)),
    take: ({ scene }) => answerToken(scene, 'token-forbidden', 403, () => 'No'),
  },
};

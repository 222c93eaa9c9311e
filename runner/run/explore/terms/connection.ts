import { stepOf } from '../model/cue.js';
import { timerStates } from '../model/timer.js';
import { stepNames, variants } from '../steps/index.js';
import { apiKey } from '../walk/options.js';
import { literal, type Plain } from '../walk/plain.js';
import { emitterTerms } from './emitter.js';
import { flag, type Term, type Terms, type View } from './term.js';

export const connectionStates = 'INITIALIZED CONNECTING CONNECTED DISCONNECTED SUSPENDED CLOSING CLOSED FAILED'.split(
  ' ',
);

const timer = (name: keyof View['scene']['connection']['timers']): Term => ({
  values: timerStates,
  read: ({ scene }) => scene.connection.timers[name].state(scene.now),
});

const framesSent = (action: string): Term => ({
  count: true,
  read: ({ scene }) => scene.stage.seen.sent.filter((sent) => sent.action === action).length,
  code: () => `length(sent.filter(m => m.action == ${action}))`,
});

const property = (name: string): Term => ({
  detail: true,
  read: ({ scene: { stage, connection } }) => stage.read(connection.handle, 'Connection', name),
  code: () => `client.connection.${name}`,
});

const attemptCode = ({ scene, attempt }: View): string => `attempts[${scene.stage.seen.attempts.indexOf(attempt)}]`;

const parameter = (name: string): Term => ({
  of: ['attempt'],
  detail: true,
  read: ({ attempt }) => attempt.url.searchParams.get(name),
  code: (view) => `${attemptCode(view)}.url.query_params["${name}"]`,
});

const socketEvents = (types: string): string => `length(mock_ws.events.filter(e => e.type IN [${types}]))`;
const tokenParameters = ['accessToken', 'access_token'];

function lastChange({ scene: { stage, connection } }: View, member: string): Plain {
  return stage.read(connection.events.at(-1)?.datum ?? null, connection.changeType, member);
}

export const stepTerms: Terms = {
  step: {
    values: stepNames,
    read: ({ cue, channel }) =>
      cue.channel && channel && cue.channel !== channel.variable && cue.step !== 'overlap' ? 'elsewhere' : cue.step,
  },
  overlap: { values: flag, read: ({ cue, call }) => cue.step === 'overlap' || (call?.overlapped ?? false) },
  'listener called': { values: flag, read: ({ scene }) => scene.reentered },
  variant: { values: variants, read: ({ cue }) => cue.variant ?? null },
  code: { read: ({ cue }) => cue.code ?? null },
  status: { read: ({ cue }) => cue.status ?? null },
  resumed: { values: flag, read: ({ cue }) => cue.resumed ?? null },
  auth: { values: ['key', 'callback', 'url', 'token'], read: ({ scene }) => scene.setup.auth },
  queueMessages: { values: flag, read: ({ scene }) => scene.setup.queueMessages },
  echoMessages: { values: flag, read: ({ scene }) => scene.setup.echoMessages },
  format: { values: ['json', 'msgpack'], read: ({ scene }) => scene.format },
  clientId: { read: ({ scene }) => scene.setup.clientId },
  fallbacks: { list: true, read: ({ scene }) => scene.fallbacks },
  blocked: {
    values: flag,
    read: ({ scene }) => scene.stage.seen.blocked,
    code: () => 'a blocked getter',
    statements: ({ scene }) => [
      '# The server says nothing more, so a read that waits for it never ends',
      'ADVANCE_TIME(1)',
      ...['client.connection', ...scene.channels.map(({ variable }) => variable)].map(
        (name) => `ASSERT ${name}.state IS NOT null`,
      ),
    ],
  },
  crashed: {
    values: flag,
    read: ({ scene }) => scene.stage.seen.crashes.length > 0,
    code: () => 'a crash',
    statements: ({ scene }) => [
      '# The SDK must come this far with no crash, and with no work that never ends',
      ...(scene.realtime ? ['client.connection.state', 'channel.state'] : ['channel.name']).map(
        (code) => `ASSERT ${code} IS NOT null`,
      ),
    ],
  },
};

export const connectionTerms: Terms = {
  ...emitterTerms({
    name: 'connection',
    of: undefined,
    states: connectionStates,
    stateType: 'ConnectionState',
    pick: ({ scene }) => scene.connection,
    code: () => 'client.connection',
  }),
  'connect timer': timer('connect'),
  'retry timer': timer('retry'),
  'suspend timer': timer('suspend'),
  'close timer': timer('close'),
  'idle timer': timer('idle'),
  'closed by user': { values: flag, read: ({ scene }) => scene.connection.closedByUser },
  'old socket': { values: flag, read: ({ scene }) => scene.connection.abandoned !== undefined },
  'closing a connection': {
    values: flag,
    read: ({ scene }) => scene.connection.closeAsked && scene.connection.closingLive,
  },
  history: { read: ({ scene }) => scene.connection.history },
  'renewed at once': { values: flag, read: ({ scene }) => scene.auth.renewedAtOnce },
  'serial gap': {
    values: flag,
    read: ({ scene: { ledger } }) => ledger.presenceHeld || ledger.answerable.length < ledger.unanswered.length,
  },
  'token forbidden': { values: flag, read: ({ cue }) => stepOf(cue) === 'token-forbidden' },
  'late token': { values: flag, read: ({ cue }) => stepOf(cue) === 'late-token' },
  'idle shortened': { values: flag, read: ({ scene }) => scene.connection.idleShortened },
  'just lost': { values: flag, read: ({ scene }) => scene.connection.justLost },
  'sent away': { values: flag, read: ({ scene }) => scene.connection.sentAway },
  'first of round': {
    values: flag,
    of: ['attempt'],
    read: ({ scene, attempt }) => scene.connection.hostsTried.length === 0 && scene.stage.seen.attempts[0] === attempt,
  },
  dialled: { values: flag, read: ({ scene }) => scene.connection.hostsTried.length > 0 },
  'untried hosts': {
    list: true,
    read: ({ scene }) =>
      scene.connection.roundUnsure && scene.fallbacks.length > 0
        ? undefined
        : scene.fallbacks.filter((host) => !scene.connection.hostsTried.includes(host)),
  },
  'due id': { read: ({ scene }) => scene.connection.id },
  'due key': { read: ({ scene }) => scene.connection.key },
  'due resume': { read: ({ scene }) => scene.connection.resumeKey },
  'least retry': { read: ({ scene }) => scene.connection.retryDelays[0] },
  'most retry': { read: ({ scene }) => scene.connection.retryDelays[1] },
  'API key': { read: () => apiKey },
  'due token': { read: ({ scene }) => scene.auth.token },
  'rejected token': { read: ({ scene }) => scene.auth.rejected },
  'token errors': { read: ({ scene }) => scene.auth.tokenErrors },
  'awaiting token': { values: flag, read: ({ scene }) => scene.auth.awaited },
  'fetching token': {
    values: flag,
    read: ({ scene: { auth, stage } }) =>
      auth.requests.length > 0 || stage.seen.tokenRequests.some((request) => request !== 'callback'),
  },
  authorizing: {
    values: flag,
    read: ({ scene }) => scene.ledger.calls.some(({ kind, over }) => kind === 'authorize' && !over),
  },

  'connection id': property('id'),
  'connection key': property('key'),
  'has recovery key': {
    values: flag,
    detail: true,
    read: ({ scene: { stage, connection } }) =>
      stage.ask(connection.handle, 'Connection', 'createRecoveryKey') !== null,
    code: () => '(client.connection.createRecoveryKey() IS NOT null)',
  },
  'retry in': {
    detail: true,
    count: true,
    read: (view) => lastChange(view, 'retryIn'),
    code: () => 'connection_events[-1].retryIn',
  },
  attempts: { count: true, read: ({ scene }) => scene.stage.seen.attempts.length, code: () => 'length(attempts)' },
  sockets: {
    count: true,
    read: ({ scene }) => scene.stage.websocket.connections.filter(({ state }) => state !== 'closed').length,
    first: () => [
      `opened = ${socketEvents('CONNECTION_ATTEMPT')}`,
      `ended = ${socketEvents('CONNECTION_FAILURE, SERVER_DISCONNECT, CLIENT_CLOSE')}`,
    ],
    code: () => 'opened - ended',
  },
  'closes sent': framesSent('CLOSE'),
  'pings sent': framesSent('HEARTBEAT'),
  'auths sent': framesSent('AUTH'),
  'frames sent': { count: true, read: ({ scene }) => scene.stage.seen.sent.length, code: () => 'length(sent)' },
  'auth tokens': {
    list: true,
    read: ({ scene }) =>
      scene.stage.seen.sent.flatMap(({ action, message }) =>
        action === 'AUTH' ? ((message.auth as { accessToken?: string })?.accessToken ?? null) : [],
      ),
    code: () => 'sent.filter(m => m.action == AUTH).map(m => m.auth["accessToken"])',
  },
  'token requests': {
    count: true,
    read: ({ scene }) => scene.stage.seen.tokenRequests.length,
    code: () => 'token_count',
  },

  host: {
    of: ['attempt'],
    detail: true,
    read: ({ attempt }) => attempt.url.hostname,
    code: (view) => `${attemptCode(view)}.url.host`,
  },
  'resume parameter': { ...parameter('resume'), detail: false },
  'format parameter': parameter('format'),
  'echo parameter': parameter('echo'),
  'clientId parameter': parameter('clientId'),
  'key parameter': parameter('key'),
  'token parameters': {
    of: ['attempt'],
    list: true,
    read: ({ attempt }) => tokenParameters.map((name) => attempt.url.searchParams.get(name)),
    code: (view) => `${literal(tokenParameters)}.map(name => ${attemptCode(view)}.url.query_params[name])`,
  },
};

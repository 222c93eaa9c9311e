import type { Datum, Fields } from '../../../sdk/index.js';
import type { Call } from '../model/calls.js';
import type { ChannelModel } from '../model/channel.js';
import type { Scene } from '../model/scene.js';
import { construction, literal, type Plain, toDatum } from '../walk/plain.js';
import { clientIds, messageNames, numberedPayloads, payloads } from '../walk/values.js';
import type { CallStep, PreparedCall, Turn } from './step.js';

interface Method {
  target: Datum;
  type: string;
  name: string;
  args?: Fields;
  code(): string;
  /** What the model learns once the call has been made. */
  made?(): void;
}

/** A call whose ending the walk follows. */
export function followed(
  scene: Scene,
  call: Call,
  { target, type, name, args = {}, code, made }: Method,
): PreparedCall {
  return {
    variable: call.variable,
    channel: call.channel,
    code,
    make() {
      call.madeWhile =
        (scene.channels.find(({ variable }) => variable === call.channel) ?? scene.connection)?.state ?? null;
      const place = scene.ledger.calls.length;
      scene.stage.call(target, type, name, args, (completion) => (call.completion = completion));
      // Before any call that a listener made meanwhile.
      scene.ledger.calls.splice(place, 0, call);
      made?.();
    },
  };
}

function onChannel({ scene, channel }: Turn, kind: string, method: Omit<Method, 'target' | 'type'>): PreparedCall {
  return followed(scene, scene.newCall(kind, channel.variable), {
    target: channel.handle,
    type: channel.type,
    ...method,
  });
}

function onClient(scene: Scene, name: 'connect' | 'close'): PreparedCall {
  return {
    code: () => `client.${name}()`,
    make() {
      const authorizing = scene.ledger.calls.some(({ kind, completion }) => kind === 'authorize' && !completion);
      scene.connection.closedByUser = name === 'close' && !authorizing;
      scene.stage.call(scene.client, 'RealtimeClient', name, {}, ({ kind }) => {
        if (kind === 'thrown') scene.stage.seen.crashes.push(`${name}() raised an error`);
      });
    },
  };
}

export function publishing(scene: Scene, call: Call, pick: Turn['pick']): Pick<Method, 'args' | 'code'> {
  const messages = Array.from({ length: pick([1, 1, 1, 2]) }, () => ({
    name: `${pick(messageNames)} ${scene.number()}`,
    data: pick(payloads),
  }));
  call.messages = messages;
  const fields = ({ name, data }: (typeof messages)[number]): Fields => ({ name, data: toDatum(data) });
  const code = (type: string, message: object): string =>
    construction(
      type,
      Object.entries(message).map(([name, value]) => [name, literal(value)]),
    );
  const [first] = messages;
  if (first && messages.length === 1)
    return { args: fields(first), code: () => code(`${call.channel}.publish`, first) };
  return {
    args: { messages: messages.map((message) => ({ kind: 'record', type: 'Message', fields: fields(message) })) },
    code: () =>
      `${call.channel}.publish(messages: [${messages.map((message) => code('Message', message)).join(', ')}])`,
  };
}

/** `clientId` is given for the forms that act on behalf of a client. */
function presenceCall({ scene, channel, pick }: Turn, kind: string, action: string, clientId?: string): PreparedCall {
  const call = scene.newCall(kind, channel.variable);
  const data = pick(numberedPayloads)(scene.number());
  call.messages = [{ action, data, clientId }];
  const name = `${action.toLowerCase()}${clientId === undefined ? '' : 'Client'}`;
  const args: Record<string, Plain> = clientId === undefined ? { data } : { clientId, data };
  return followed(scene, call, {
    target: channel.presence,
    type: 'RealtimePresence',
    name,
    args: { ...args, data: toDatum(data) } as Fields,
    code: () => `${channel.variable}.presence.${name}(${Object.values(args).map(literal).join(', ')})`,
  });
}

function presenceStep(kind: string, weight: number): CallStep {
  return {
    overlaps: true,
    weight: () => weight,
    prepare: (turn) =>
      presenceCall(
        turn,
        kind,
        kind.toUpperCase(),
        turn.scene.setup.clientId === null ? turn.pick(clientIds) : undefined,
      ),
  };
}

function subscribing({ scene, channel }: Turn, list: string, name: string | undefined, made: () => void): PreparedCall {
  const toPresence = list === 'presence';
  const listener = scene.stage.listener(`${channel.variable}_${list}`);
  const args = [...(name === undefined ? [] : [literal(name)]), `on_${channel.variable}_${list}`];
  return followed(scene, scene.newCall('subscribe', channel.variable), {
    target: toPresence ? channel.presence : channel.handle,
    type: toPresence ? 'RealtimePresence' : channel.type,
    name: 'subscribe',
    args: name === undefined ? { listener } : { name, listener },
    code: () => `${channel.variable}${toPresence ? '.presence' : ''}.subscribe(${args.join(', ')})`,
    made,
  });
}

const idle = ({ connection }: Scene): boolean => ['INITIALIZED', 'CLOSED', 'FAILED'].includes(connection.state);
const isAttached = ({ state }: ChannelModel): boolean => state === 'ATTACHED';

export const realtimeCalls: Record<string, CallStep> = {
  connect: {
    overlaps: true,
    weight: (scene) => (idle(scene) ? 40 : scene.connection.state === 'CONNECTED' ? 0.5 : 3),
    prepare: ({ scene }) => onClient(scene, 'connect'),
  },
  close: {
    overlaps: true,
    weight: ({ connection: { state } }) => (state === 'DISCONNECTED' || state === 'SUSPENDED' ? 6 : 2),
    prepare: ({ scene }) => onClient(scene, 'close'),
  },
  ping: {
    weight: () => 1.5,
    prepare({ scene }) {
      const call = scene.newCall('ping');
      const { handle: target, state } = scene.connection;
      call.socket = scene.connection.live;
      if (state === 'CONNECTED') call.timer.set(scene.now + scene.timeouts.realtimeRequestTimeout);
      return followed(scene, call, {
        target,
        type: 'Connection',
        name: 'ping',
        code: () => 'client.connection.ping()',
      });
    },
  },
  authorize: {
    overlaps: true,
    weight: ({ setup }) => (setup.auth === 'callback' || setup.auth === 'url' ? 3 : 0),
    prepare: ({ scene }) =>
      followed(scene, scene.newCall('authorize'), {
        target: scene.stage.get(scene.client, 'RealtimeClient', 'auth'),
        type: 'Auth',
        name: 'authorize',
        code: () => 'client.auth.authorize()',
        made: () => (scene.connection.closedByUser = false),
      }),
  },
  attach: {
    overlaps: true,
    weight: (_, channel) => (isAttached(channel) || channel.state === 'ATTACHING' ? 1.5 : 7),
    prepare: (turn) => onChannel(turn, 'attach', { name: 'attach', code: () => `${turn.channel.variable}.attach()` }),
  },
  detach: {
    overlaps: true,
    weight: (_, { state }) => (state === 'INITIALIZED' || state === 'DETACHED' ? 0.7 : 3),
    prepare: (turn) => onChannel(turn, 'detach', { name: 'detach', code: () => `${turn.channel.variable}.detach()` }),
  },
  'set-options': {
    weight: () => 0.7,
    prepare(turn) {
      const { scene, channel } = turn;
      const params = { rewind: String(scene.number()) };
      return onChannel(turn, 'set-options', {
        name: 'setOptions',
        args: { options: { kind: 'record', type: 'ChannelOptions', fields: { params: toDatum(params) } } },
        code: () => `${channel.variable}.setOptions(RealtimeChannelOptions(params: ${literal(params)}))`,
        made: () => Object.assign(channel, { params, modes: undefined }),
      });
    },
  },
  publish: {
    overlaps: true,
    weight: () => 6,
    prepare({ scene, channel, pick }) {
      const call = scene.newCall('publish', channel.variable);
      return followed(scene, call, {
        target: channel.handle,
        type: channel.type,
        name: 'publish',
        ...publishing(scene, call, pick),
      });
    },
  },
  subscribe: {
    weight(_, { subscribed: { messages, presence, name }, state, echoes }) {
      if (state === 'FAILED' || (messages && presence && name !== undefined)) return 0;
      return echoes.length > 0 && !presence ? 15 : 2;
    },
    prepare(turn) {
      const { subscribed } = turn.channel;
      const lists = [
        !subscribed.messages && 'messages',
        !subscribed.presence && 'presence',
        subscribed.name === undefined && 'named',
      ];
      const wanted = turn.pick(['messages', 'presence', 'named']);
      const list = lists.includes(wanted) ? wanted : (lists.find(Boolean) as string);
      const name = list === 'named' ? turn.pick(messageNames) : undefined;
      return subscribing(turn, list, name, () =>
        Object.assign(subscribed, name === undefined ? { [list]: true } : { name }),
      );
    },
  },
  unsubscribe: {
    weight: (_, { subscribed }) => (subscribed.messages ? 0.4 : 0),
    prepare: ({ scene: { stage }, channel }) => ({
      channel: channel.variable,
      code: () => `${channel.variable}.unsubscribe(on_${channel.variable}_messages)`,
      make() {
        stage.ask(channel.handle, channel.type, 'unsubscribe', {
          listener: stage.listener(`${channel.variable}_messages`),
        });
        channel.subscribed.messages = false;
      },
    }),
  },
  enter: presenceStep('enter', 3),
  update: presenceStep('update', 1),
  leave: presenceStep('leave', 1.2),
  'enter-wrongly': {
    weight: ({ connection }, channel) => (connection.state === 'CONNECTED' && isAttached(channel) ? 0.4 : 0),
    prepare: (turn) =>
      presenceCall(turn, 'enter-wrongly', 'ENTER', turn.scene.setup.clientId === null ? undefined : 'someone else'),
  },
  get: {
    weight: (_, { members }) => (members.all.size > 0 || members.sync ? 6 : 1.5),
    prepare({ scene, channel, pick }) {
      const call = scene.newCall('get', channel.variable);
      const query = (call.query = pick<Call['query']>([{}, {}, { waitForSync: false }, { clientId: pick(clientIds) }]));
      const args = Object.entries(query).map(([name, value]) => `${name}: ${literal(value)}`);
      return followed(scene, call, {
        target: channel.presence,
        type: 'RealtimePresence',
        name: 'get',
        args: args.length > 0 ? { params: { kind: 'record', type: 'QueryParams', fields: query } } : {},
        code: () => `${channel.variable}.presence.get(${args.join(', ')})`,
      });
    },
  },
};

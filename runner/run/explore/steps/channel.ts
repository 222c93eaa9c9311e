import type { ChannelModel } from '../model/channel.js';
import type { Cue } from '../model/cue.js';
import type { Submission } from '../model/ledger.js';
import type { Scene } from '../model/scene.js';
import { errorInfo } from '../walk/frames.js';
import type { Plain } from '../walk/plain.js';
import { encoded, messageNames, payloads } from '../walk/values.js';
import { carrying } from './connection.js';
import type { ServerStep, Turn } from './step.js';

const presenceActions = ['ABSENT', 'PRESENT', 'ENTER', 'LEAVE', 'UPDATE'];

const known = ({ attached, requests }: ChannelModel): boolean => attached || requests.length > 0;

/** What an ATTACHED is to do to the presence of a channel that takes it. */
function presenceOnAttached(
  { scene, channel }: Turn,
  hasPresence: boolean,
  resumed: boolean,
): Pick<Cue, 'events' | 'reentries'> {
  const { members, state } = channel;
  if (state !== 'ATTACHING' && state !== 'ATTACHED' && state !== 'SUSPENDED') return {};
  const reentries = [...members.own.values()].map(({ clientId, data, id, connectionId }) => [
    clientId,
    encoded(data, scene.format).data ?? null,
    connectionId === scene.connection.id ? id : null,
  ]);
  const continues = state === 'ATTACHED' && resumed;
  if (!continues || !members.sync) {
    members.startSync(undefined);
    members.syncUnsure = continues && hasPresence;
  } else if (members.sync.id !== undefined) scene.doubted.add('presence');
  return { events: hasPresence ? [] : members.endSync(), reentries: continues ? [] : reentries };
}

/** An accepted presence message comes back to the client that sent it. */
function echo(scene: Scene, { message, items, sources }: Submission): void {
  const channel = scene.channels.find(({ name }) => name === message.channel);
  const connectionId = scene.connection.id!;
  items.forEach((item, index) => {
    const data = sources[index]?.messages[0]?.data;
    if (!channel?.attached || data === undefined) return;
    channel.echoes.push({
      action: presenceActions[Number(item.action)]!,
      clientId: String(item.clientId ?? scene.setup.clientId),
      connectionId,
      id: `${connectionId}:${message.msgSerial ?? 0}:${index}`,
      timestamp: scene.now,
      data,
    });
  });
}

function answer(
  { scene, pick }: Turn,
  how: 'ack' | 'nack',
): { msgSerial: number; count: number; answered: Submission[] } {
  const answered = scene.ledger.answer(Math.min(pick([1, 1, 2, 9]), scene.ledger.answerable.length));
  for (const call of answered.flatMap(({ calls }) => calls)) [call.answer, call.accepted] = [how, how === 'ack'];
  return { msgSerial: Number(answered[0]!.message.msgSerial ?? 0), count: answered.length, answered };
}

const mayAnswer = ({ connection, ledger }: Scene): boolean =>
  connection.live !== undefined && ledger.answerable.length > 0;

export const channelSteps: Record<string, ServerStep> = {
  attached: {
    weight: (_, { attached, requests }) => (requests[0] === 'ATTACH' ? 30 : attached ? 2.5 : 0),
    owed: (_, { requests }) => requests[0] === 'ATTACH',
    take(turn) {
      const { scene, channel, pick } = turn;
      const asked = channel.requests[0] === 'ATTACH';
      if (asked) channel.requests.shift();
      const resumed = pick([false, true]) && (channel.attached || typeof channel.serial === 'string');
      // Continuity means that the members are still there.
      const hasPresence =
        pick([false, true]) || (resumed && (channel.members.all.size > 0 || channel.members.sync !== undefined));
      const error = resumed ? undefined : pick([undefined, undefined, errorInfo(90003, 400, 'Messages were lost')]);
      const channelSerial = `serial-${scene.number()}`;
      const flags = [resumed && 'RESUMED', hasPresence && 'HAS_PRESENCE'].filter((flag) => flag !== false);
      scene.send({ action: 'ATTACHED', channel: channel.name, channelSerial, flags, error });
      const takes = channel.state === 'ATTACHING' || channel.state === 'ATTACHED';
      channel.attached = true;
      channel.serial = takes ? channelSerial : undefined;
      if (!resumed || !takes) channel.attachSerial = takes ? channelSerial : undefined;
      const variant = resumed ? 'resumed' : 'not resumed';
      return {
        channel: channel.variable,
        resumed,
        variant,
        ...carrying(error),
        ...presenceOnAttached(turn, hasPresence, resumed),
      };
    },
  },
  detached: {
    weight: (_, channel) =>
      channel.requests[0] === 'DETACH' ? 25 : channel.requests.length > 0 ? 5 : known(channel) ? 2 : 0,
    owed: (_, { requests }) => requests[0] === 'DETACH',
    take({ scene, channel }) {
      const error = channel.requests.shift() === 'DETACH' ? undefined : errorInfo(90198, 500, 'Detached by the server');
      [channel.attached, channel.echoes] = [false, []];
      scene.send({ action: 'DETACHED', channel: channel.name, error });
      return { channel: channel.variable, variant: error ? 'unasked' : 'answer', ...carrying(error) };
    },
  },
  'channel-error': {
    weight: (_, channel) => (channel.requests.length > 0 ? 2.5 : known(channel) ? 1 : 0),
    take({ scene, channel }) {
      const error = errorInfo(40160, 401, 'Not permitted');
      channel.requests.shift();
      [channel.attached, channel.echoes] = [false, []];
      scene.send({ action: 'ERROR', channel: channel.name, error });
      return { channel: channel.variable, ...carrying(error) };
    },
  },
  ack: {
    weight: (scene) => (mayAnswer(scene) ? 14 : 0),
    owed: mayAnswer,
    take(turn) {
      const { scene } = turn;
      const { answered, ...range } = answer(turn, 'ack');
      const res = answered.map((submission) => {
        const serials = submission.action === 'MESSAGE' ? submission.items.map(() => `serial-${scene.number()}`) : [];
        if (submission.action === 'PRESENCE') echo(scene, submission);
        else for (const call of submission.calls) call.result = serials;
        return { serials };
      });
      scene.send({ action: 'ACK', ...range, res });
      return {};
    },
  },
  nack: {
    weight: (scene) => (mayAnswer(scene) ? 3 : 0),
    take(turn) {
      const { msgSerial, count, answered } = answer(turn, 'nack');
      const error = errorInfo(40160, 401, 'Not permitted');
      turn.scene.send({ action: 'NACK', msgSerial, count, error });
      const refused = answered.filter(({ calls, items }) => calls.length === 0 && items.length > 0);
      return { ...carrying(error), refused: refused.map(({ message }) => String(message.channel)) };
    },
  },
  message: {
    weight: (_, { attached, subscribed, state }) =>
      !attached ? 0 : state !== 'ATTACHED' ? 10 : subscribed.messages ? 6 : 2,
    take({ scene, channel, pick }) {
      const number = scene.number();
      const envelope = { id: `frame:${number}`, connectionId: 'publisher', timestamp: scene.now - 5 };
      const channelSerial = pick([`serial-${number}`, `serial-${number}`, undefined]);
      const sent: Record<string, Plain>[] = [];
      const messages = Array.from({ length: pick([1, 2]) }, (_, index) => {
        const [name, data] = [pick([...messageNames, channel.subscribed.name ?? 'event']), pick(payloads)];
        const own = pick([{}, { id: `own-${number}-${index}`, connectionId: 'another', timestamp: scene.now - 900 }]);
        sent.push({ name, ...encoded(data, scene.format), ...(own as object) });
        return { ...envelope, id: `${envelope.id}:${index}`, name, data, ...(own as object) };
      });
      scene.send({ action: 'MESSAGE', channel: channel.name, ...envelope, channelSerial, messages: sent });
      if (channelSerial) channel.serial = channel.state === 'ATTACHED' ? channelSerial : undefined;
      return { channel: channel.variable, messages };
    },
  },
};

import type { ChannelModel } from '../model/channel.js';
import { type Member, memberKey } from '../model/members.js';
import type { Scene } from '../model/scene.js';
import type { Plain } from '../walk/plain.js';
import { clientIds, encoded, numberedPayloads } from '../walk/values.js';
import type { ServerStep, Turn } from './step.js';

const receives = ({ attached, state }: ChannelModel): boolean => attached && state === 'ATTACHED';

function wireForm({ data, ...member }: Member, { format }: Scene): Record<string, Plain> {
  return { ...member, ...encoded(data, format) };
}

/** Another connection's message about a member: a new one or a known one, and newer or older than the last. */
function news({ scene, channel: { members }, pick }: Turn, action: string): { member: Member; variant: string } {
  const others = [...members.all.values()].filter(({ connectionId }) => connectionId.startsWith('peer'));
  const fresh = { clientId: pick(clientIds), connectionId: pick(['peer', 'peer-2']) };
  const { clientId, connectionId } = pick([...others, ...others, fresh]);
  const known = members.all.get(memberKey({ clientId, connectionId }));
  const data = pick(numberedPayloads)(scene.number());
  const order = pick(['newer', 'newer', 'next index', 'older', 'earlier index', 'synthesized', 'synthesized earlier']);
  // From 9 to 10, the order of numbers is not the order of their text.
  const [, serial = 8, index = 9] = known?.id.startsWith(connectionId) ? known.id.split(':').map(Number) : [];
  const member = { action, clientId, connectionId, id: `${connectionId}:${serial + 1}:9`, timestamp: scene.now, data };
  if (!known) return { member, variant: 'unknown member' };
  if (order.startsWith('synthesized') && action === 'LEAVE') {
    const timestamp = order === 'synthesized' ? scene.now : known.timestamp - 1;
    return { member: { ...member, id: `synthetic:${scene.number()}:0`, timestamp }, variant: 'synthesized' };
  }
  const ids: Record<string, string> = {
    'next index': `${serial}:${index + 1}`,
    older: `${serial - 1}:${index + 1}`,
    'earlier index': `${serial}:${index - 1}`,
  };
  return { member: ids[order] ? { ...member, id: `${connectionId}:${ids[order]}` } : member, variant: 'known member' };
}

function deliver(
  { scene, channel }: Turn,
  member: Member,
  variant: string,
  inherits = false,
): ReturnType<ServerStep['take']> {
  const channelSerial = (channel.serial = `serial-${scene.number()}`);
  const { id, connectionId, timestamp, ...rest } = wireForm(member, scene);
  const envelope = inherits ? { id: String(id).replace(/:0$/, ''), connectionId, timestamp } : {};
  const presence = [inherits ? rest : wireForm(member, scene)];
  scene.send({ action: 'PRESENCE', channel: channel.name, channelSerial, ...envelope, presence });
  const { members } = channel;
  if (variant.endsWith('name') && member.action === 'LEAVE' && (members.sync || !members.all.has(memberKey(member))))
    scene.doubted.add('presence');
  const kind =
    member.action !== 'LEAVE' || variant.endsWith('name')
      ? variant
      : channel.members.sync
        ? 'leave during sync'
        : `leave of ${variant}`;
  return { channel: channel.variable, variant: kind, events: channel.members.apply(member, scene.connection.id) };
}

export const presenceSteps: Record<string, ServerStep> = {
  presence: {
    weight: (_, channel) => (!receives(channel) ? 0 : channel.subscribed.presence ? 9 : 4),
    take(turn) {
      const { members } = turn.channel;
      const { member, variant } = news(turn, turn.pick(['ENTER', 'UPDATE', 'LEAVE']));
      // No clause says whether a sync remembers the LEAVE of a member that it has yet to name.
      if (members.sync && member.action === 'LEAVE' && (variant === 'unknown member' || members.syncUnsure))
        member.action = 'ENTER';
      const inherits = turn.pick([false, true]) && variant === 'unknown member';
      return deliver(turn, inherits ? { ...member, id: member.id.replace(/\d+$/, '0') } : member, variant, inherits);
    },
  },
  echo: {
    // Only to a subscriber, so that a fault shows at once.
    weight: (_, channel) =>
      receives(channel) && channel.echoes.length > 0 && channel.subscribed.presence && !channel.members.syncUnsure
        ? 40
        : 0,
    take(turn) {
      const member = turn.channel.echoes.shift()!;
      return deliver(
        turn,
        member,
        member.clientId in Object.prototype ? 'own member with a reserved name' : 'own member',
      );
    },
  },
  sync: {
    weight: (_, channel) => (!receives(channel) ? 0 : channel.members.sync ? 14 : 2),
    owed: (_, channel) => receives(channel) && channel.members.sync !== undefined,
    take(turn) {
      const { scene, channel, pick } = turn;
      const { members } = channel;
      const form = pick(['last', 'more', 'last', 'whole', 'restart']);
      const restarts = members.sync?.id !== undefined && form === 'restart';
      const whole = form === 'whole' && members.sync?.id === undefined;
      const last = form !== 'more';
      if (members.sync?.id === undefined || restarts) members.startSync(`sync-${scene.number()}`);
      const { id, touched } = members.sync!;
      // A true sync names whoever has been heard of since it was announced, and this connection's own members.
      const kept = members.present.filter(
        (member) =>
          (last && (touched.has(memberKey(member)) || member.connectionId === scene.connection.id)) ||
          pick([false, true]),
      );
      const page = kept.map((member) => ({ ...member, action: 'PRESENT' }));
      if (pick([false, true, true])) page.push(news(turn, 'PRESENT').member);
      const channelSerial = whole ? undefined : `${id}:${last ? '' : pick(['cursor', 'a:b'])}`;
      scene.send({
        action: 'SYNC',
        channel: channel.name,
        channelSerial,
        presence: page.map((member) => wireForm(member, scene)),
      });
      const events = page.flatMap((member) => members.apply(member, scene.connection.id));
      const membersLeft = members.all.size > members.present.length;
      const variant = restarts ? 'restart' : whole ? 'no cursor' : last ? 'last page' : 'page';
      return {
        channel: channel.variable,
        variant,
        membersLeft,
        events: last ? [...events, ...members.endSync()] : events,
      };
    },
  },
};

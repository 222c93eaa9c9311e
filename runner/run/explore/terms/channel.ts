import { wireNumber } from '../../../spec/index.js';
import { timerStates } from '../model/timer.js';
import { literal, type Plain } from '../walk/plain.js';
import { connectionStates } from './connection.js';
import { emitterTerms } from './emitter.js';
import { flag, type Term, type Terms, type View, withChannel as of } from './term.js';

export const channelStates = 'INITIALIZED ATTACHING ATTACHED DETACHING DETACHED SUSPENDED FAILED'.split(' ');

const sentCode = ({ channel }: View, action: string): string =>
  `sent.filter(m => m.action == ${action} AND m.channel == ${channel.variable}.name)`;

const framesSent = (action: string): Term => ({
  of,
  count: true,
  read: ({ channel }) => channel.sent(action).length,
  code: (view) => `length(${sentCode(view, action)})`,
});

/** A field of the moment's last ATTACH. */
const attachField = (name: string): Term => ({
  of,
  detail: true,
  read({ channel }) {
    const last = channel.sent('ATTACH').at(-1);
    return last && ((last.message[name] ?? null) as Plain);
  },
  code: (view) => `${sentCode(view, 'ATTACH')}[-1].${name}`,
});

const property = (name: string): Term => ({
  of,
  detail: true,
  read: ({ scene: { stage }, channel }) =>
    stage.read(stage.get(channel.handle, channel.type, 'properties'), 'ChannelProperties', name),
  code: ({ channel }) => `${channel.variable}.properties.${name}`,
});

const delivered = (list: string, member: string): Term => ({
  of,
  list: true,
  detail: true,
  read: ({ scene: { stage }, channel }) =>
    stage.heard(`${channel.variable}_${list}`).map((message) => stage.read(message, 'Message', member)),
  code: ({ channel }) => `${channel.variable}_${list}.map(m => m.${member})`,
});

const due = (member: string): Term => ({
  of,
  list: true,
  read: ({ cue, channel }) =>
    channel.subscribed.messages ? (cue.messages ?? []).map((message) => message[member] ?? null) : [],
});

const waiting = (...kinds: string[]): Term => ({
  values: flag,
  of,
  read: ({ scene, channel }) =>
    scene.ledger.calls.some((call) => call.channel === channel.variable && !call.over && kinds.includes(call.kind)),
});

const modeFlags = (modes: string[]): number => modes.reduce((all, mode) => all | wireNumber('ChannelMode', mode)!, 0);
const modeMask = 0x7fff0000;
const events: Term['of'] = ['connection event', 'channel event'];
const eventCode = ({ emitter, change }: View): string => `${emitter.variable}_events[${change.index}]`;
const states = [...connectionStates, ...channelStates];

export const eventTerms: Terms = {
  from: { of: events, values: states, read: ({ change }) => change.from },
  to: { of: events, values: states, read: ({ change }) => change.current },
  'states after': {
    of: events,
    list: true,
    values: states,
    spell: literal,
    read: ({ emitter, change }) =>
      emitter.events
        .filter(({ from, current }) => from === change.from && current !== from)
        .map(({ current }) => current),
    code: ({ emitter, change }) =>
      `${emitter.variable}_events.filter(e => e.previous == "${change.from}").map(e => e.current)`,
  },
  previous: {
    of: events,
    detail: true,
    values: states,
    read: ({ change }) => change.previous,
    code: (view) => `${eventCode(view)}.previous`,
  },
  'has reason': {
    values: flag,
    of: events,
    detail: true,
    read: ({ scene, emitter, change }) => scene.stage.get(change.datum, emitter.changeType, 'reason') !== null,
    code: (view) => `(${eventCode(view)}.reason IS NOT null)`,
  },
};

export const channelTerms: Terms = {
  ...emitterTerms({
    name: 'channel',
    of,
    states: channelStates,
    stateType: 'ChannelState',
    pick: ({ channel }) => channel,
    code: ({ channel }) => channel.variable,
  }),
  'request timer': { of, values: timerStates, read: ({ scene, channel }) => channel.timers.request.state(scene.now) },
  'reattach timer': { of, values: timerStates, read: ({ scene, channel }) => channel.timers.retry.state(scene.now) },
  'attach waiting': waiting('attach', 'subscribe', 'get'),
  'detach waiting': waiting('detach'),
  'options waiting': waiting('set-options'),
  'serial history': { of, read: ({ channel }) => channel.serialHistory },
  'due serial': { of, read: ({ channel }) => channel.serial },
  'due attach serial': { of, read: ({ channel }) => channel.attachSerial },
  'due params': { of, read: ({ channel }) => channel.params },
  'due modes': { of, read: ({ channel }) => (channel.modes ? modeFlags(channel.modes) : undefined) },
  'due messages': due('name'),
  'due message data': due('data'),
  'due message ids': due('id'),
  'due message timestamps': due('timestamp'),
  'due message connections': due('connectionId'),
  'due named messages': {
    of,
    list: true,
    read: ({ cue, channel }) =>
      (cue.messages ?? []).map(({ name = null }) => name).filter((name) => name === channel.subscribed.name),
  },

  'attaches sent': framesSent('ATTACH'),
  'detaches sent': framesSent('DETACH'),
  'serial sent': attachField('channelSerial'),
  'params sent': attachField('params'),
  'modes sent': {
    of,
    detail: true,
    read({ channel }) {
      const last = channel.sent('ATTACH').at(-1);
      return last && Number(last.message.flags ?? 0) & modeMask;
    },
    code: (view) => `(${sentCode(view, 'ATTACH')}[-1].flags & ${modeMask})`,
  },
  channelSerial: property('channelSerial'),
  attachSerial: property('attachSerial'),
  'says resumed': {
    values: flag,
    of,
    detail: true,
    read: ({ scene, channel }) => {
      const last = channel.events.at(-1);
      return last && scene.stage.read(last.datum, channel.changeType, 'resumed');
    },
    code: ({ channel }) => `${channel.variable}_events[-1].resumed`,
  },
  messages: delivered('messages', 'name'),
  'message data': delivered('messages', 'data'),
  'message ids': delivered('messages', 'id'),
  'message timestamps': delivered('messages', 'timestamp'),
  'message connections': delivered('messages', 'connectionId'),
  'named messages': delivered('named', 'name'),
};

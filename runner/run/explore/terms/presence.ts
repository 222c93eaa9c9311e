import type { Call } from '../model/calls.js';
import { literal, type Plain, same } from '../walk/plain.js';
import { encoded, wireForms } from '../walk/values.js';
import { awaitResult, resultOf } from './calls.js';
import { flag, type Term, type Terms, type View, withChannel as of } from './term.js';

const calls: Term['of'] = ['call'];
const wireData = ({ scene }: View, { messages }: Call): Plain => encoded(messages[0]!.data, scene.format).data ?? null;

const presenceCalls = ({ scene, channel }: View): Call[] =>
  scene.ledger.calls.filter((call) => call.channel === channel.variable && call.messages[0]?.action !== undefined);

/** The moment's presence messages that came from one of these calls, or repeat its data. */
function itemsFrom({ scene }: View, wanted: Call[]): { item: Record<string, unknown>; call: Call }[] {
  return scene.ledger.submissions.flatMap(({ items, sources }) =>
    items.flatMap((item, index) => (wanted.includes(sources[index]!) ? { item, call: sources[index]! } : [])),
  );
}

const sentCode = (wanted: Call[]): string =>
  `presence_sent.filter(p => p.data IN ${literal(wanted.flatMap(({ messages }) => wireForms(messages[0]!.data)))})`;

const accepted = (view: View): Call[] => presenceCalls(view).filter((call) => call.accepted);
const unaccepted = (view: View): Call[] => presenceCalls(view).filter((call) => !call.accepted && call.timesSent > 0);

const reentries = (fields: string[]): Term => ({
  of,
  list: true,
  detail: true,
  read: (view) =>
    itemsFrom(view, accepted(view)).map(({ item }) => fields.map((name) => (item[name] ?? null) as Plain)),
  code: (view) => `${sentCode(accepted(view))}.map(p => [${fields.map((name) => `p.${name}`).join(', ')}])`,
});

const dueReentries = (pick: (reentry: Plain[]) => Plain[]): Term => ({
  of,
  list: true,
  read: ({ scene, cue, channel }) =>
    scene.ledger.reentryLost || channel.members.ownUnsure
      ? undefined
      : cue.channel === channel.variable
        ? (cue.reentries ?? []).map(pick)
        : [],
});

export const presenceTerms: Terms = {
  sync: {
    of,
    values: ['under way', 'complete'],
    read: ({ channel }) => (!channel.members.sync ? 'complete' : channel.members.syncUnsure ? undefined : 'under way'),
  },
  'members left': { values: flag, read: ({ cue }) => cue.membersLeft ?? false },
  'reserved name': { values: flag, read: ({ cue }) => cue.variant === 'own member with a reserved name' },
  'detach timed out': {
    values: flag,
    of,
    read: ({ cue, channel }) => cue.step === 'time' && channel.was === 'DETACHING',
  },
  'waits for sync': { values: flag, of: calls, read: ({ call }) => call.query.waitForSync ?? true },
  're-entries refused': {
    of,
    read: ({ cue, channel }) => cue.refused?.filter((name) => name === channel.name).length ?? 0,
  },
  'due presence events': {
    of,
    list: true,
    read: ({ cue, channel }) =>
      channel.subscribed.presence && cue.channel === channel.variable ? (cue.events ?? []) : [],
  },
  'due re-entries': dueReentries(([clientId = null, data = null]) => [2, clientId, data]),
  'due re-entry ids': dueReentries(([, data = null, id = null]) => [data, id]),
  'due members': {
    of: calls,
    list: true,
    read: ({ call, channel }) =>
      channel.members.present
        .filter(({ clientId }) => clientId === (call.query.clientId ?? clientId))
        .map(({ action, connectionId, clientId, data }) => [action, connectionId, clientId, data]),
  },
  'due presence order': {
    of,
    list: true,
    read(view) {
      // No clause orders the channel's queue against the connection's.
      const sent = unaccepted(view);
      const queues = new Set(sent.map(({ madeWhile }) => madeWhile === 'ATTACHED'));
      // A call that overlapped a change of the channel's state may be in either.
      const unsure = sent.some(({ fresh, overlapped, madeWhile }) => !fresh && overlapped && madeWhile === 'ATTACHED');
      return queues.size > 1 || unsure || sent.some(({ socket }) => socket)
        ? undefined
        : sent.map((call) => wireData(view, call));
    },
  },

  'presence events': {
    of,
    list: true,
    read: ({ scene: { stage }, channel }) =>
      stage
        .heard(`${channel.variable}_presence`)
        .map((message) => [
          stage.member(message, 'PresenceMessage', 'action', 'PresenceAction'),
          ...['clientId', 'data'].map((name) => stage.read(message, 'PresenceMessage', name)),
        ]),
    code: ({ channel }) => `${channel.variable}_presence.map(p => [p.action, p.clientId, p.data])`,
  },
  'sync complete': {
    values: flag,
    of,
    detail: true,
    read: ({ scene, channel }) => scene.stage.read(channel.presence, 'RealtimePresence', 'syncComplete'),
    code: ({ channel }) => `${channel.variable}.presence.syncComplete`,
  },
  're-entries': { ...reentries(['action', 'clientId', 'data']), detail: false },
  're-entry ids': reentries(['data', 'id']),
  'presence order': {
    of,
    list: true,
    read(view) {
      const sent = itemsFrom(view, unaccepted(view));
      return sent.every(({ item, call }) => same(item.data, wireData(view, call)))
        ? sent.map(({ item }) => item.data as Plain)
        : undefined;
    },
    code: (view) => `${sentCode(unaccepted(view))}.map(p => p.data)`,
  },
  members: {
    of: calls,
    list: true,
    read({ scene: { stage }, call }) {
      const members = resultOf(call);
      if (!Array.isArray(members)) return members === undefined ? undefined : [];
      return members.map((member) => [
        stage.member(member, 'PresenceMessage', 'action', 'PresenceAction'),
        ...['connectionId', 'clientId', 'data'].map((name) => stage.read(member, 'PresenceMessage', name)),
      ]);
    },
    first: awaitResult,
    code: () => 'result.map(p => [p.action, p.connectionId, p.clientId, p.data])',
  },
};

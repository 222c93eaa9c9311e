import { invoke, type Bindings, type Instance, type Js } from '../binding.js';
import { idleClient } from '../exported.js';
import { missing } from '../lacks.js';

/** ably-js keeps both maps inside RealtimePresence, which also decides what a change to them emits. */
function presenceOfIdleChannel(_fields: unknown, sdk: Instance): Js {
  return idleClient(sdk).channels.get('presence-map').presence;
}

function emittedBy(presence: Js, change: () => void): Js[] {
  const events: Js[] = [];
  const record = (event: Js): void => void events.push(event);
  presence.subscriptions.on(record);
  change();
  presence.subscriptions.off(record);
  return events;
}

function receive(presence: Js, { message }: Js): Js {
  return emittedBy(presence, () => invoke(presence, 'setPresence', [message], false))[0];
}

/** Has the message arrive on the connection that it names, which is how it reaches the map of own members. */
function receiveAsOwn(presence: Js, args: Js): void {
  presence.channel.connectionManager.connectionId = args.message.connectionId;
  receive(presence, args);
}

export const presenceMapBindings: Bindings = {
  PresenceMap: {
    construct: presenceOfIdleChannel,
    get: {
      isSyncInProgress: (presence) =>
        'syncInProgress' in presence.members
          ? presence.members.syncInProgress
          : missing('PresenceMap', 'isSyncInProgress'),
    },
    call: {
      put: receive,
      remove: receive,
      // A member key is connectionId:clientId, and ably-js joins the two the other way round.
      get: (presence, { key }) => presence.members.get(key.replace(/^([^:]*):(.*)$/, '$2:$1')),
      values: (presence) => presence.members.values(),
      clear: (presence) => presence.members.clear(),
      startSync: (presence) => presence.members.startSync(),
      endSync: (presence) => emittedBy(presence, () => presence.members.endSync()),
    },
  },
  LocalPresenceMap: {
    construct: presenceOfIdleChannel,
    call: {
      put: receiveAsOwn,
      remove: (presence, args) => {
        const before = presence._myMembers.values().length;
        receiveAsOwn(presence, args);
        return presence._myMembers.values().length < before;
      },
      get: (presence, { key }) => presence._myMembers.get(key),
      values: (presence) => presence._myMembers.values(),
      clear: (presence) => presence._myMembers.clear(),
    },
  },
};

import { Absent, invoke, unsupported, type Binding, type Bindings, type Instance, type Js } from '../binding.js';
import { plugin } from './objects/reach.js';

function client(className: string): Binding['construct'] {
  return ({ options }, { Ably, plugins }: Instance) => {
    if (options?.fallbackHostsUseDefault !== undefined)
      unsupported('ably-js leaves out the optional, deprecated fallbackHostsUseDefault');
    if (Object.keys(plugins).length === 0 || typeof options !== 'object') return new Ably[className](options);
    return new Ably[className]({ ...options, plugins: { ...plugins, ...options?.plugins } });
  };
}

/** ably-js returns a promise where the features spec takes a listener. */
function whenState(self: Js, { state, listener }: Js): void {
  invoke(self, 'whenState', state).then(listener);
}

/** ably-js has no parameter for extras. It takes a whole PresenceMessage in place of the data. */
function presenceAction(method: string): NonNullable<Binding['call']>[string] {
  return (self, { clientId, data, extras }, { Ably }) => {
    const payload = extras ? invoke(Ably.Realtime.PresenceMessage, 'fromValues', { data, extras }) : data;
    return method.endsWith('Client') ? invoke(self, method, clientId, payload) : invoke(self, method, payload);
  };
}

const presenceActions = ['enter', 'update', 'leave', 'enterClient', 'updateClient', 'leaveClient'];

const noDevice = (): never => unsupported('ably-js has a local push device only in browsers and React Native');

export const clientBindings: Bindings = {
  RestClient: { construct: client('Rest') },
  RealtimeClient: { construct: client('Realtime') },
  Client: {
    get: { device: noDevice, options: ({ options }) => ({ ...options, ...options.timeouts }) },
    set: { device: noDevice },
  },
  Connection: {
    call: { whenState, checkConnectivity: (self) => invoke(self.ably.http, 'checkConnectivity') },
  },
  Channels: { call: { exists: (self, { name }) => name in self.all, iterate: (self) => Object.values(self.all) } },
  Channel: {
    get: {
      options: (self) => self.channelOptions,
      push: noDevice,
    },
  },
  RealtimeChannel: {
    get: {
      object: (self, sdk) => plugin(sdk) && self.object,
    },
    call: { whenState },
  },
  RealtimePresence: { call: Object.fromEntries(presenceActions.map((name) => [name, presenceAction(name)])) },
  Crypto: { statics: ({ Ably }) => Ably.Realtime.Crypto },
  Backoff: {
    statics: ({ Ably }) => {
      if (!Ably.Realtime.Utils) throw new Absent('unsupported', 'this ably-js does not expose its utilities');
      return Ably.Realtime.Utils;
    },
    call: {
      backoffCoefficient: (utils, { attempt }) => invoke(utils, 'getBackoffCoefficient', attempt),
      jitterCoefficient: (utils) => invoke(utils, 'getJitterCoefficient'),
    },
  },
};

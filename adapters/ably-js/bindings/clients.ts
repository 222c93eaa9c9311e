import { type Binding, type Bindings, invoke, type Js, unsupported } from '../binding.js';
import { newClient, staticsOf } from '../exported.js';
import { missing } from '../lacks.js';
import { plugin } from './objects/reach.js';
import { device, pushChannel, pushPlugin, setDevice } from './push.js';

function client(type: string): Binding {
  return {
    construct: ({ options }, sdk) => {
      const Push = pushPlugin(sdk);
      return newClient(sdk.Ably, type, options, { ...sdk.plugins, ...(Push && { Push }) });
    },
  };
}

/** ably-js has the channels as a public map, which JavaScript searches and iterates by its own means. */
const allOf = (channels: Js, member: string): Js => channels.all ?? missing('Channels', member);

/** ably-js returns a promise where the features spec takes a listener. */
function whenState(self: Js, { state, listener }: Js): void {
  invoke(self, 'whenState', state).then(listener);
}

/** ably-js has no parameter for extras. It takes a whole PresenceMessage in place of the data. */
function presenceAction(method: string): NonNullable<Binding['call']>[string] {
  return (self, { clientId, data, extras }, sdk) => {
    const payload = extras ? invoke(staticsOf(sdk, 'PresenceMessage'), 'fromValues', { data, extras }) : data;
    return method.endsWith('Client') ? invoke(self, method, clientId, payload) : invoke(self, method, payload);
  };
}

const presenceActions = ['enter', 'update', 'leave', 'enterClient', 'updateClient', 'leaveClient'];

export const clientBindings: Bindings = {
  RestClient: client('RestClient'),
  RealtimeClient: client('RealtimeClient'),
  Client: {
    get: { device, options: ({ options }) => ({ ...options, ...options.timeouts }) },
    set: { device: setDevice },
    call: { device: (self, _, sdk) => device(self, sdk) },
  },
  Connection: {
    call: { whenState, checkConnectivity: (self) => invoke(self.ably.http, 'checkConnectivity') },
  },
  Channels: {
    call: {
      exists: (self, { name }) => Object.hasOwn(allOf(self, 'exists'), name),
      iterate: (self) => Object.values(allOf(self, 'iterate')),
    },
  },
  Channel: {
    get: {
      options: (self) => ('channelOptions' in self ? self.channelOptions : missing('Channel', 'options')),
      push: pushChannel,
      object: (self, sdk) => plugin(sdk) && (self.object ?? missing('Channel', 'object')),
    },
  },
  RealtimeChannel: { call: { whenState } },
  RealtimePresence: { call: Object.fromEntries(presenceActions.map((name) => [name, presenceAction(name)])) },
  Crypto: {
    call: {
      // ably-js reads a fixed IV from the parameters that it has made, and does not copy one into them.
      getDefaultParams: (crypto, { params }) =>
        Object.assign(invoke(crypto, 'getDefaultParams', params), params?.iv && { iv: params.iv }),
    },
  },
  CipherParams: { set: { iv: (params, iv) => void (params.iv = iv) } },
  BrowserPage: {
    construct: (_, { around: { reload } }) =>
      reload ? { reload } : unsupported('this build of ably-js runs in no page'),
  },
  Backoff: {
    statics: (sdk) => staticsOf(sdk, 'Utils') ?? unsupported('this ably-js does not expose its utilities'),
    call: {
      backoffCoefficient: (utils, { attempt }) => invoke(utils, 'getBackoffCoefficient', attempt),
      jitterCoefficient: (utils) => invoke(utils, 'getJitterCoefficient'),
    },
  },
};

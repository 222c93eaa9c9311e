import { type Bindings, type Instance, invoke, type Js, unsupported } from '../binding.js';
import { missing } from '../lacks.js';
import { Storage } from '../platform/web/storage.js';

/** The plugin for the push platform that a test has installed. */
const installed = new WeakMap<Instance, Js>();

function plugin({ plugins }: Instance): Js {
  return plugins.Push ?? unsupported('this ably-js has no push plugin for this platform');
}

function install({ platform, formFactor, requestToken, ...storage }: Js, sdk: Instance): void {
  if (sdk.platform === 'browser') unsupported('in a browser ably-js activates by web push, which has no device token');
  if (!['android', 'ios'].includes(platform) || formFactor !== 'phone')
    unsupported(`the React Native plugin of ably-js is for an android or ios phone, and not ${platform} ${formFactor}`);
  (sdk.around.modules['react-native'] as Js).Platform.OS = platform;
  const later = Object.entries<Js>(storage).map(([name, act]) => [name, async (...args: Js[]) => act(...args)]);
  installed.set(
    sdk,
    invoke(plugin(sdk), 'create', { storage: Object.fromEntries(later), requestToken: async () => requestToken() }),
  );
}

/** The plugin that a new client gets. With no platform installed it has empty storage, and cannot activate. */
export function pushPlugin(sdk: Instance): Js {
  const { Push } = sdk.plugins;
  if (installed.has(sdk) || !Push?.create) return installed.get(sdk) ?? Push;
  (sdk.around.modules['react-native'] as Js).Platform.OS = 'android';
  return Push.create({ storage: new Storage(), requestToken: () => new Promise(() => {}) });
}

function requirePlatform(sdk: Instance): void {
  if (!installed.has(sdk)) unsupported('ably-js activates only on a push platform, and the test has installed none');
}

/** ably-js gives its callbacks a function to call with the outcome, where a spec's callback returns or raises. */
function errorFirst(callback: Js, argument: (device: Js) => unknown, convert = (result: Js): Js => result): Js {
  if (!callback) return undefined;
  return (device: Js, done: Js) =>
    void new Promise((resolve) => resolve(callback(argument(device)))).then(
      (result) => done(null, convert(result)),
      done,
    );
}

/** The IDL's registrar gives the identity token, and that of ably-js the registration that holds it. */
function asRegistration(result: Js): Js {
  const token = typeof result === 'string' ? result : result?.deviceIdentityToken;
  return typeof token === 'string' ? { ...(token !== result && result), deviceIdentityToken: { token } } : result;
}

export const device = (client: Js, sdk: Instance): Js =>
  plugin(sdk) && invoke(client, typeof client.getDevice === 'function' ? 'getDevice' : 'device');

/** Puts a device in the place of the one that the client would load. */
export function setDevice(client: Js, fields: Js, sdk: Instance): void {
  const LocalDevice = plugin(sdk) && client.push.LocalDevice;
  if (!LocalDevice || !sdk.declarations.mentions('_device')) unsupported('this ably-js cannot be given a device');
  client._device = Object.assign(new LocalDevice(client), fields);
}

export const pushBindings: Bindings = {
  PushPlatform: { construct: install },
  Push: {
    call: {
      activate: (push, { registerCallback, updateFailedCallback, updatedCallback }, sdk) => {
        requirePlatform(sdk);
        if (updatedCallback && !sdk.declarations.mentions('updatedCallback'))
          missing('Push', 'activate', 'updatedCallback');
        const register = errorFirst(registerCallback, (local) => local, asRegistration);
        return invoke(push, 'activate', register, updateFailedCallback ?? undefined, updatedCallback ?? undefined);
      },
      deactivate: (push, { deregisterCallback }, sdk) => {
        requirePlatform(sdk);
        return invoke(
          push,
          'deactivate',
          errorFirst(deregisterCallback, ({ id }) => id),
        );
      },
    },
  },
};

export const pushChannel = (channel: Js, sdk: Instance): Js => plugin(sdk) && channel.push;

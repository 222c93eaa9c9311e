import { invoke, unsupported, type Binding, type Bindings, type Js } from '../binding.js';
import { staticsOf } from '../exported.js';
import { missing } from '../lacks.js';

function payload(className: string): Binding {
  return {
    construct: (fields, sdk) => {
      const statics = staticsOf(sdk, className);
      if (statics && typeof statics !== 'function' && !statics.fromValues)
        unsupported(`this build of ably-js takes a ${className} as a plain object, and exports no class`);
      return invoke(statics, 'fromValues', fields);
    },
    call: {
      fromJson: (statics, { json }) => invoke(statics, 'fromEncoded', json),
      toJson: async (self, { useBinaryProtocol }) => {
        const wire = await invoke(self, 'encode', {});
        return useBinaryProtocol ? { ...wire } : JSON.parse(JSON.stringify(wire));
      },
    },
  };
}

const noFactory = (): never =>
  unsupported('fromJson is optional in a dynamically typed language (TD7, TE6), and ably-js has none');

export const messageBindings: Bindings = {
  Message: payload('Message'),
  PresenceMessage: payload('PresenceMessage'),
  Annotation: payload('Annotation'),
  ErrorInfo: {
    // The typings leave it out, and it is set from outside the class.
    get: {
      href: (self, { declarations }) => (declarations.mentions('href') ? self.href : missing('ErrorInfo', 'href')),
    },
    construct: ({ message, code, statusCode, cause, detail, ...others }: Js, { Ably }) =>
      Object.keys(others).length === 0
        ? new Ably.ErrorInfo(message, code, statusCode, cause, detail)
        : invoke(Ably.ErrorInfo, 'fromValues', { message, code, statusCode, cause, detail, ...others }),
    call: {
      fromJson: (statics, { json }) => invoke(statics, statics.fromWireValues ? 'fromWireValues' : 'fromValues', json),
    },
  },
  TokenDetails: { statics: noFactory },
  TokenRequest: { statics: noFactory },
  Error: { construct: ({ message }) => new Error(message) },
  ProtocolMessage: {
    construct: () => unsupported('ably-js fills in the messages of a ProtocolMessage only as a channel receives it'),
  },
};

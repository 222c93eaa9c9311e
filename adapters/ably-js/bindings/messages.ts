import { invoke, unsupported, type Binding, type Bindings, type Js } from '../binding.js';

function payload(className: string): Binding {
  return {
    statics: ({ Ably }) => Ably.Realtime[className],
    construct: (fields, { Ably }) => invoke(Ably.Realtime[className], 'fromValues', fields),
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
    statics: ({ Ably }) => Ably.ErrorInfo,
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

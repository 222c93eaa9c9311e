import { memberNumbered } from '../../../../runner/spec/vocabulary/index.js';
import type { Bindings, Instance, Js } from '../../binding.js';
import { callInner, clientOf, inner, owner, plugin } from './reach.js';

function retaining(payload: Js): Js {
  if (!payload) return undefined;
  const { derivedFrom, ...rest } = payload;
  return { ...rest, _derivedFrom: derivedFrom };
}

function objectMessage({ operation, ...fields }: Js, sdk: Instance): Js {
  const { Utils, MessageEncoding } = clientOf(sdk);
  const values = operation && {
    ...operation,
    mapCreateWithObjectId: retaining(operation.mapCreateWithObjectId),
    counterCreateWithObjectId: retaining(operation.counterCreateWithObjectId),
  };
  const type = inner(plugin(sdk), 'ObjectMessage');
  return callInner(type, 'fromValues', { ...fields, operation: values }, Utils, MessageEncoding);
}

/** Inside the plugin an enumeration is its wire number, and a retained payload sits in the one derived from it. */
function operationOf({ operation }: Js): Js {
  if (!operation) return undefined;
  const mapCreate = operation.mapCreate ?? operation.mapCreateWithObjectId?._derivedFrom;
  return {
    ...operation,
    action: memberNumbered('ObjectOperationAction', operation.action) ?? operation.action,
    mapCreate: mapCreate && {
      ...mapCreate,
      semantics: memberNumbered('ObjectsMapSemantics', mapCreate.semantics) ?? mapCreate.semantics,
    },
    counterCreate: operation.counterCreate ?? operation.counterCreateWithObjectId?._derivedFrom,
  };
}

function evaluation(method: string, value: Js, sdk: Instance): Promise<Js> {
  return callInner(value.constructor, method, owner(sdk), value);
}

export const objectMessageBindings: Bindings = {
  ObjectMessage: { construct: objectMessage, get: { operation: operationOf } },
  PublicObjectMessage: {
    statics: plugin,
    call: { fromObjectMessage: (_, { message, channel }) => callInner(message, 'toUserFacingMessage', channel) },
  },
  PublicObjectOperation: {
    statics: plugin,
    call: {
      // The plugin converts an operation only as part of a message.
      fromObjectOperation: (_, { operation }, sdk) =>
        callInner(objectMessage({ operation }, sdk), 'toUserFacingMessage', callInner(owner(sdk), 'getChannel'))
          .operation,
    },
  },
  ObjectId: {
    statics: (sdk) => inner(plugin(sdk), 'ObjectId'),
    call: {
      generate: (ids, { type, initialValue, nonce, timestamp }, sdk) =>
        String(callInner(ids, 'fromInitialValue', clientOf(sdk).Platform, type, initialValue, nonce, timestamp)),
    },
  },
  LiveCounter: {
    statics: (sdk) => plugin(sdk).LiveCounter,
    get: { count: (self) => inner(self, '_count') },
    call: { evaluate: (self, _, sdk) => evaluation('createCounterCreateMessage', self, sdk).then((made) => [made]) },
  },
  LiveMap: {
    statics: (sdk) => plugin(sdk).LiveMap,
    get: { entries: (self) => inner(self, '_entries') },
    call: {
      evaluate: (self, _, sdk) =>
        evaluation('createMapCreateMessage', self, sdk).then((made) => [
          ...made.nestedObjectsCreateMsgs,
          made.mapCreateMsg,
        ]),
    },
  },
};

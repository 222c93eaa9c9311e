import { unsupported, type Binding, type Instance, type Js } from '../../binding.js';
import { idleClient, staticsOf } from '../../exported.js';

/** Version 6 of the protocol replaced the payload of every object operation (OOP3), and specs know only the new ones. */
export function plugin(sdk: Instance): Js {
  const { plugins } = sdk;
  if (!plugins.LiveObjects) unsupported('this ably-js has no LiveObjects plugin');
  const version = staticsOf(sdk, 'Platform')?.Defaults?.protocolVersion;
  if (version < 6) unsupported(`this ably-js has the LiveObjects of protocol version ${version}, and specs need 6`);
  return plugins.LiveObjects;
}

/** A private member. A version of the SDK that lacks it must not read as one in which it is absent. */
export function inner(self: Js, name: string): Js {
  return name in self ? self[name] : unsupported(`the LiveObjects plugin of this ably-js has no ${name}`);
}

export function callInner(self: Js, name: string, ...args: unknown[]): Js {
  return inner(self, name).apply(self, args);
}

/** Readers and writers for private fields that differ from the specs' only in name. */
export function renamed(fields: Record<string, string>): Required<Pick<Binding, 'get' | 'set'>> {
  const each = <Access>(make: (field: string) => Access): Record<string, Access> =>
    Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, make(field)]));
  return {
    get: each((field) => (self: Js) => inner(self, field)),
    set: each((field) => (self: Js, value: Js) => {
      inner(self, field);
      self[field] = value;
    }),
  };
}

const owners = new WeakMap<Instance, Js>();

/** The plugin exports few of its classes, and each needs a RealtimeObject. This one's client never connects. */
export function newOwner(sdk: Instance): Js {
  const made = idleClient(sdk, { LiveObjects: plugin(sdk) }).channels.get('objects').object;
  owners.set(sdk, made);
  return made;
}

/** The RealtimeObject of the given pool, or else of the one that the test made last. */
export function owner(sdk: Instance, pool?: Js): Js {
  return pool ? inner(pool, '_realtimeObject') : (owners.get(sdk) ?? newOwner(sdk));
}

export function clientOf(sdk: Instance): Js {
  return callInner(owner(sdk), 'getClient');
}

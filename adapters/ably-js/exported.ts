import { Absent, type Instance, type Js } from './binding.js';
import { clientExports, functionExports, modularPlugins } from './names.js';

const exportFor = (Ably: Js, type: string): string | undefined =>
  clientExports[type]?.find((name) => typeof Ably?.[name] === 'function');

/** Whether a module is a supported ably-js. Version 1 is known by its separate constructors for promises. */
export function isSupported(Ably: Js): boolean {
  const clients = Object.keys(clientExports).flatMap((type) => exportFor(Ably, type) ?? []);
  return clients.length > 0 && clients.every((name) => !Ably[name].Promise);
}

/** A client with the given plugins, and with every part that the modular build leaves to its user to add. */
export function newClient(Ably: Js, type: string, options: Js, plugins: Record<string, Js> = {}): Js {
  const name = exportFor(Ably, type);
  if (!name) throw new Absent('missing', `ably-js exports nothing that makes a ${type}`, { type });
  const parts = name.startsWith('Base') ? modularPlugins.filter((part) => Ably[part]) : [];
  const all = { ...Object.fromEntries(parts.map((part) => [part, Ably[part]])), ...plugins };
  const takesPlugins = Object.keys(all).length > 0 && typeof options === 'object' && options !== null;
  const given = takesPlugins ? { ...options, plugins: { ...all, ...options.plugins } } : options;
  return /^[a-z]/.test(name) ? Ably[name](given) : new Ably[name](given);
}

/** A client that never connects, for reaching the classes that ably-js does not export. */
export function idleClient({ Ably }: Instance, plugins?: Record<string, Js>): Js {
  return newClient(Ably, 'RealtimeClient', { key: 'app.key:secret', autoConnect: false }, plugins);
}

/** What holds the static members of a type: functions of the module, an export, or a member of a client's class. */
export function staticsOf({ Ably, plugins }: Instance, type: string): Js {
  const functions = Object.entries(functionExports[type] ?? {}).filter(([, name]) => Ably[name]);
  if (functions.length > 0) return Object.fromEntries(functions.map(([member, name]) => [member, Ably[name]]));
  const own = exportFor(Ably, type);
  if (own) return Ably[own];
  const clients = ['RealtimeClient', 'RestClient'].map((client) => Ably[exportFor(Ably, client) ?? '']);
  return [Ably, ...clients, plugins.LiveObjects].map((holder) => holder?.[type]).find(Boolean);
}

// Every name that depends on the version or the build of ably-js. A renaming in the SDK is an entry here.
import { memoize } from '../../runner/support/index.js';

/** The packages that a project may depend on, in order of preference. `--sdk` takes a package of any name. */
export const packageNames = ['ably', '@ably/pubsub-server', '@ably/pubsub-device', '@ably/pubsub-core'];

export const supportedVersions = 'ably-js 2.0.0 and later';

/** The exports that make a client: the first that exists. One that starts with a small letter is a factory. */
export const clientExports: Record<string, string[]> = {
  RestClient: ['BaseRest', 'BaseHttp', 'Rest', 'Http', 'createHttpClient'],
  RealtimeClient: ['BaseRealtime', 'Realtime', 'createRealtimeClient', 'createClient'],
};

/** The exports that a `Base…` client has to be given as plugins. With no XHRRequest, its requests go by fetch. */
export const modularPlugins = (
  'Rest Http Crypto MsgPack RealtimePresence Annotations MessageInteractions ' +
  'WebSocketTransport XHRPolling FetchRequest'
).split(' ');

/** Static members that the modular build exports as functions. */
export const functionExports: Record<string, Record<string, string>> = {
  Message: { fromEncoded: 'decodeEncryptedMessage', fromEncodedArray: 'decodeEncryptedMessages' },
  PresenceMessage: {
    fromEncoded: 'decodeEncryptedPresenceMessage',
    fromEncodedArray: 'decodeEncryptedPresenceMessages',
    fromValues: 'constructPresenceMessage',
  },
  Annotation: { fromEncoded: 'decodeAnnotation', fromEncodedArray: 'decodeAnnotations' },
  Crypto: { generateRandomKey: 'generateRandomKey', getDefaultParams: 'getDefaultCryptoParams' },
};

/** The features spec's names for the classes and interfaces that ably-js names differently. */
export const typeNames: Record<string, string> = {
  Rest: 'RestClient',
  DefaultRest: 'RestClient',
  BaseRest: 'RestClient',
  Realtime: 'RealtimeClient',
  DefaultRealtime: 'RealtimeClient',
  BaseRealtime: 'RealtimeClient',
  PartialErrorInfo: 'ErrorInfo',
  Admin: 'PushAdmin',
  DeviceRegistrations: 'PushDeviceRegistrations',
  ChannelSubscriptions: 'PushChannelSubscriptions',
  DefaultPathObject: 'PathObject',
  DefaultInstance: 'Instance',
  LiveCounter: 'InternalLiveCounter',
  LiveMap: 'InternalLiveMap',
  LiveCounterValueType: 'LiveCounter',
  LiveMapValueType: 'LiveMap',
};

/** Members that have another name in some versions, which is preferred where it exists. */
const memberNames: Record<string, string> = { device: 'getDevice' };

/** ably-js 3 has the second word wherever earlier versions have the first. */
const words: [string, string][] = [
  ['Rest', 'Http'],
  ['rest', 'http'],
];

/** What ably-js may call a member or option of the features spec, the preferred name first. */
export const nativeNames = memoize((name: string): readonly string[] => {
  const preferred = Object.hasOwn(memberNames, name) ? [memberNames[name]!] : [];
  const reworded = words.map(([earlier, later]) => name.replace(new RegExp(`${earlier}(?![a-z])`), later));
  return [...new Set([...preferred, name, ...reworded])];
});

/** What the features spec may call a class or interface of ably-js. */
export function specNames(native: string): string[] {
  const reworded = words.map(([earlier, later]) => native.replace(later, earlier));
  // The platform's own HTTP layer is a class named Http too.
  const names = native === 'Http' ? [native] : [...new Set([native, ...reworded])];
  return names.map((name) => (Object.hasOwn(typeNames, name) ? typeNames[name]! : name));
}

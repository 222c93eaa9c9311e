import { commonGlobals, type Machine, type Surroundings } from '../surroundings.js';
import { createCrypto } from './crypto.js';
import { createFetch } from './fetch.js';
import { Page } from './page.js';
import { createWebSocket } from './websocket.js';
import { createXhr } from './xhr.js';

/** Node's globals, which code that was built for another platform must not find. */
const hidden = { process: undefined, Buffer: undefined, setImmediate: undefined, clearImmediate: undefined };

function webGlobals(machine: Machine, inPage: boolean): Record<string, unknown> {
  return {
    ...commonGlobals(machine),
    XMLHttpRequest: createXhr(machine, inPage),
    fetch: createFetch(machine, inPage),
    WebSocket: createWebSocket(machine),
    crypto: createCrypto(machine),
  };
}

/** The globals, and under each of these names the object that holds them. */
function withGlobalObject(globals: Record<string, unknown>, names: string[]): Record<string, unknown> {
  const standard = {
    Object,
    Promise,
    ArrayBuffer,
    Uint8Array,
    TextEncoder,
    TextDecoder,
    URL,
    URLSearchParams,
    atob,
    btoa,
  };
  const object: Record<string, unknown> = { ...standard, ...globals };
  for (const name of names) object[name] = object;
  return { global: undefined, ...hidden, ...object };
}

export function browserSurroundings(machine: Machine): Surroundings {
  const { globals, reset, reload } = new Page(machine);
  return {
    globals: withGlobalObject({ ...webGlobals(machine, true), ...globals }, ['window', 'self', 'globalThis']),
    modules: {},
    reset,
    reload,
  };
}

/** An app with the native module for random bytes, and with Web Crypto, which React Native leaves to a polyfill. */
export function reactNativeSurroundings(machine: Machine): Surroundings {
  const randomBytes = (size: number, done: (error: null, base64: string) => void): void =>
    void machine.loop.setTimeout(() => done(null, machine.random.bytes(size).toString('base64')));
  const globals = { ...webGlobals(machine, false), navigator: { product: 'ReactNative' } };
  return {
    globals: withGlobalObject(globals, ['global', 'window', 'self', 'globalThis']),
    modules: {
      'react-native': { NativeModules: { RNRandomBytes: { randomBytes } }, Platform: { OS: 'android' } },
      fastestsmallesttextencoderdecoder: { TextEncoder, TextDecoder },
    },
  };
}

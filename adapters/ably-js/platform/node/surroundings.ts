import crypto from 'node:crypto';
import util from 'node:util';
import { commonGlobals, type Machine, overlay, type Surroundings } from '../surroundings.js';
import { createGot } from './got.js';
import { createHttp } from './http.js';
import { createWs } from './ws.js';

export function nodeSurroundings(machine: Machine): Surroundings {
  const { loop, gaps } = machine;
  const globals = {
    ...commonGlobals(machine),
    setImmediate: (job: () => void) => loop.setTimeout(job),
    clearImmediate: loop.clearTimer,
    process: overlay(process, { nextTick: loop.nextTick }),
    fetch: () => gaps.found('Node.js', 'fetch'),
  };
  const global = overlay(globalThis, globals);
  // Node calls each callback in a task of its own, and the SDK's cipher relies on that to encrypt a batch in order.
  const randomBytes = (size: number, done?: (error: null, bytes: Buffer) => void): Buffer | void =>
    done ? void loop.setTimeout(() => done(null, machine.random.bytes(size))) : machine.random.bytes(size);
  return {
    globals: { ...globals, global, globalThis: global },
    modules: {
      got: createGot(machine),
      ws: createWs(machine),
      http: createHttp(machine, 'http'),
      https: createHttp(machine, 'https'),
      crypto: overlay(crypto, { randomBytes }),
      util: overlay(util, {}),
      // All that the push plugin asks of React Native, so that it activates under Node too.
      'react-native': { Platform: { OS: 'android' } },
    },
  };
}

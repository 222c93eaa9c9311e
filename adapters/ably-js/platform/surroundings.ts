import crypto from 'node:crypto';
import util from 'node:util';
import type { Random } from '../../../runner/support/index.js';
import type { Surroundings } from './bundles.js';
import type { EventLoop } from './event-loop.js';
import { createGot } from './got.js';
import type { Network } from './network.js';
import { createWebSocket } from './websocket.js';

function overlay(base: object, changes: Record<string, unknown>): object {
  return Object.create(base, Object.getOwnPropertyDescriptors(changes));
}

const quiet = (): void => {};

/** The SDK's clock, randomness and network, all under the runner's control. Nothing global is patched. */
export function surroundings(loop: EventLoop, network: Network, random: () => Random): Surroundings {
  const globals = {
    setTimeout: loop.setTimeout,
    setInterval: loop.setInterval,
    setImmediate: (job: () => void) => loop.setTimeout(job),
    clearTimeout: loop.clearTimer,
    clearInterval: loop.clearTimer,
    clearImmediate: loop.clearTimer,
    Date: loop.clock.Date,
    Math: overlay(Math, { random: () => random().fraction() }),
    process: overlay(process, { nextTick: loop.nextTick }),
    console: overlay(console, { log: quiet, warn: quiet, error: quiet }),
  };
  const global = overlay(globalThis, globals);
  // Node calls each callback in a task of its own, and the SDK's cipher relies on that to encrypt a batch in order.
  const randomBytes = (size: number, done?: (error: null, bytes: Buffer) => void): Buffer | void =>
    done ? void loop.setTimeout(() => done(null, random().bytes(size))) : random().bytes(size);
  // Only the agents are asked of these two, and the stand-in for got ignores them.
  const agents = { Agent: class {} };
  return {
    globals: { ...globals, global, globalThis: global },
    modules: {
      got: createGot(network, loop),
      ws: createWebSocket(network, loop),
      http: agents,
      https: agents,
      crypto: overlay(crypto, { randomBytes }),
      util: overlay(util, {}),
    },
  };
}

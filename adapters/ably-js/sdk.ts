import type { PreparedSdk, Sdk } from '../../runner/sdk/index.js';
import type { Settings } from './locate.js';
import { Bundles } from './platform/bundles.js';
import { EventLoop } from './platform/event-loop.js';
import { Realm } from './platform/realm.js';
import { JsSession } from './session.js';

export function loadSdk(prepared: PreparedSdk): Sdk {
  const bundles = new Bundles(prepared.settings as Settings);
  const realms = [new Realm(bundles)];
  const freeRealm = (): Realm => realms.find(({ inUse }) => !inUse) ?? realms[realms.push(new Realm(bundles)) - 1]!;
  const onRejection = (reason: unknown): void => EventLoop.running?.escaped(reason, false);
  process.on('unhandledRejection', onRejection);
  return {
    lacks: bundles.build.lacks,
    open: (host, options) => new JsSession(freeRealm(), host, options),
    close: async () => void process.off('unhandledRejection', onRejection),
  };
}

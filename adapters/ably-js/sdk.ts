import type { PreparedSdk, Sdk } from '../../runner/adapter/index.js';
import { Bundles } from './platform/bundles.js';
import { EventLoop } from './platform/event-loop.js';
import { JsSession } from './session.js';

export function loadSdk(prepared: PreparedSdk): Sdk {
  const bundles = new Bundles(String(prepared.settings.build));
  const onRejection = (reason: unknown): void => EventLoop.running?.escaped(reason, false);
  process.on('unhandledRejection', onRejection);
  return {
    lacks: { 'network-events': 'Node.js does not report changes of network connectivity to ably-js' },
    open: (host, options) => new JsSession(bundles, host, options),
    close: async () => void process.off('unhandledRejection', onRejection),
  };
}

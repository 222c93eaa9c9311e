import { apiType } from '../../../spec/index.js';
import { MockHttp, MockWebSocket } from '../../../network/index.js';
import { fn, type Builtin, type Builtins } from '../table.js';
import { apply } from '../apply.js';
import { memberOf, setMember } from '../members.js';
import type { RunningTest } from '../../running-test.js';
import { SdkObject } from '../../bridge/sdk-object.js';
import { TypeValue } from '../../bridge/type-value.js';
import { specError } from '../../stop.js';
import { wrongKind } from '../../values/expect.js';
import { HarnessObject, type Method, type Shape } from '../../values/native.js';
import { Callable, Dict, positional } from '../../values/value.js';
import { httpShape } from './http.js';
import type { Held } from './mocks.js';
import { vcdiffBuiltins } from './vcdiff.js';
import { websocketShape } from './websocket.js';

function mock<Mock extends MockHttp | MockWebSocket>(shape: Shape<Held<Mock>>, make: () => Mock): Builtin {
  return (run, name) =>
    new Callable(name, (args) => {
      if (args.positional.length > 0) throw specError(`${name} takes its handlers by name`);
      const it = make();
      const value = run.mocks.wrap(shape, it);
      for (const [handler, given] of args.named) setMember(value, handler, given);
      run.mocks.created(it);
      return value;
    });
}

function networkChange(online: boolean): Method<RunningTest> {
  return ['', (run) => run.mocks.speak(() => run.world.deliver({ type: 'network', online }))];
}

export const networkShape: Shape<RunningTest> = {
  name: 'MockNetworkListener',
  call: { simulate_network_lost: networkChange(false), simulate_network_available: networkChange(true) },
};

export const mockBuiltins: Builtins = {
  ...vcdiffBuiltins,
  'MockHttpClient MockHTTP': mock(httpShape, () => new MockHttp()),
  'MockWebSocket MockWebSocketClient create_mock_websocket': mock(websocketShape, () => new MockWebSocket()),
  MockNetworkListener: fn('', (run) => (run.mocks.require('network-events'), new HarnessObject(networkShape, run))),
  HttpResponse: fn('status body headers', (_, status, body, headers) =>
    Dict.of({ status, body, headers }, 'HttpResponse'),
  ),
  install_mock: fn('mock', (run, value) => run.mocks.install(value)),
  uninstall_mock: fn('', (run) => run.mocks.uninstall()),
  create_realtime_client: (run) => new TypeValue(run, apiType('RealtimeClient')!),
  // It does not wait: the mock may never answer, and a test that cares says AWAIT_STATE.
  CLOSE_CLIENT: fn('client', function* (run, client) {
    if (!(client instanceof SdkObject && client.is('Client'))) throw wrongKind(client, 'a client');
    if (client.is('RealtimeClient')) yield* apply(run, yield* memberOf(run, client, 'close'), positional());
    return null;
  }),
};

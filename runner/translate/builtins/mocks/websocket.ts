import {
  contentTypes,
  type MockConnection,
  MockError,
  type MockEvent,
  type MockWebSocket,
} from '../../../network/index.js';
import { connectedMessage } from '../templates.js';
import type { RunningTest } from '../../running-test.js';
import { equals } from '../../values/equality.js';
import { asCallable, asDict } from '../../values/expect.js';
import type { Method, Shape } from '../../values/native.js';
import { fromWire, toWire } from '../../values/plain.js';
import { Dict, EnumValue, Frame, type Value } from '../../values/value.js';
import { Stop } from '../../stop.js';
import { awaitNext, handle, speaking, urlValue } from './common.js';
import type { Held } from './mocks.js';

/** What a server can do on a connection. The mock itself has the same methods, for its active connection. */
const serverActions: Record<string, Method<Held<MockConnection>>> = {
  send_to_client: speaking('message', (it, message) => it.sendToClient(toWire(message))),
  send_to_client_raw: speaking('message', (it, message) => it.sendToClient(toWire(message))),
  send_to_client_and_close: speaking('message', (it, message) => it.sendToClientAndClose(toWire(message))),
  // A dropped socket carries no reason, so the SDK cannot be told the optional error.
  simulate_disconnect: speaking('error', (it) => it.simulateDisconnect()),
  send_ping_frame: [
    '',
    ({ run, it }) => {
      run.mocks.require('ping-frames');
      run.mocks.speak(() => it.sendPingFrame());
    },
  ],
};

export const connectionShape: Shape<Held<MockConnection>> = {
  name: 'PendingConnection',
  get: {
    url: ({ it }) => urlValue(it.url),
    host: ({ it }) => it.url.hostname,
    protocol: ({ it }) => contentTypes[it.format],
    timestamp: ({ it }) => it.timestamp,
  },
  call: {
    ...serverActions,
    respond_with_success: speaking('connected_message', (it, first) =>
      it.respondWithSuccess(first === null ? undefined : toWire(first)),
    ),
    respond_with_connected: speaking('', (it) => it.respondWithSuccess(toWire(connectedMessage()))),
    respond_with_refused: speaking('', (it) => it.respondWithRefused()),
    respond_with_timeout: speaking('', (it) => it.respondWithTimeout()),
    respond_with_dns_error: speaking('', (it) => it.respondWithDnsError()),
    respond_with_error: speaking('error_message then_close|thenClose', (it, error, thenClose) =>
      thenClose === false ? it.sendToClient(toWire(error)) : it.sendToClientAndClose(toWire(error)),
    ),
    close: speaking('', (it) => it.close()),
    close_from_server: speaking('', (it) => it.close()),
  },
};

const wrap = (run: RunningTest, connection: MockConnection): Value => run.mocks.wrap(connectionShape, connection);

function eventValue(run: RunningTest, event: MockEvent): Dict {
  const connection = wrap(run, event.connection);
  const detail: Record<string, Value> =
    'message' in event
      ? { message: fromWire(event.message) }
      : 'code' in event
        ? { code: event.code, reason: event.reason }
        : {};
  const { entries } = Dict.of({
    type: new EnumValue('MockEventType', event.type),
    timestamp: event.timestamp,
    connection,
    url: urlValue(event.connection.url),
    data: detail.message ?? ('code' in event ? Dict.of(detail) : connection),
    ...detail,
  });
  return new Frame(entries, 'MockEvent', ['message', 'code', 'reason']);
}

function onActive([parameters, action]: Method<Held<MockConnection>>): Method<Held<MockWebSocket>> {
  return [
    parameters,
    ({ run, it }, ...values) => {
      if (it.activeConnection) return action({ run, it: it.activeConnection }, ...values);
      return run.mocks.speak(() => {
        throw new MockError('the SDK has no connection open');
      });
    },
  ];
}

function awaitEvent(
  { run, it }: Held<MockWebSocket>,
  what: string,
  type: MockEvent['type'],
  timeout: Value,
  action: Value = null,
): Value {
  const wanted = (event: MockEvent): boolean =>
    event.type === type &&
    (action === null || ('message' in event && equals(asDict(fromWire(event.message)).get('action'), action)));
  const open = (event: MockEvent): boolean => type === 'CONNECTION_ATTEMPT' && event.connection.state === 'pending';
  return awaitNext(
    run,
    what,
    { items: () => it.events.filter(wanted), open, value: (event) => eventValue(run, event).get('data') },
    timeout,
  );
}

/** Adds a listener for the client's messages, after any that the mock has. */
function alsoOnMessage(mock: MockWebSocket, listener: (message: Dict, connection: MockConnection) => void): void {
  const earlier = mock.handlers.onMessageFromClient;
  mock.handlers.onMessageFromClient = (message, connection) => {
    earlier?.(message, connection);
    listener(asDict(fromWire(message)), connection);
  };
}

function setOnMessage({ run, it }: Held<MockWebSocket>, handler: Value): void {
  it.handlers.onMessageFromClient = (message) => handle(run, handler, [fromWire(message)]);
}

const awaitMessage: Method<Held<MockWebSocket>> = [
  'timeout action',
  (held, timeout, action) => awaitEvent(held, 'a message from the client', 'MESSAGE_FROM_CLIENT', timeout, action),
];

export const websocketShape: Shape<Held<MockWebSocket>> = {
  name: 'MockWebSocket',
  get: {
    events: ({ run, it }) => run.mocks.views.of(it.events, (event) => eventValue(run, event)),
    active_connection: ({ run, it }) => (it.activeConnection ? wrap(run, it.activeConnection) : null),
    connect_attempts: ({ run, it }) => run.mocks.views.of(it.connections, (connection) => wrap(run, connection)),
    last_connect_url: ({ it }) => it.connections.slice(-1).map(({ url }) => urlValue(url))[0] ?? null,
  },
  set: {
    onConnectionAttempt: ({ run, it }, handler) => {
      it.handlers.onConnectionAttempt = (connection) => handle(run, handler, [wrap(run, connection)]);
    },
    onMessageFromClient: setOnMessage,
    onMessage: setOnMessage,
    onTextDataFrame: ({ run, it }, handler) =>
      void (it.handlers.onTextDataFrame = (text) => handle(run, handler, [text])),
    onBinaryDataFrame: ({ run, it }, handler) =>
      void (it.handlers.onBinaryDataFrame = (bytes) => handle(run, handler, [bytes])),
    // Some specs keep this themselves. The mock already does.
    active_connection: () => {},
  },
  call: {
    ...Object.fromEntries(Object.entries(serverActions).map(([name, method]) => [name, onActive(method)])),
    await_connection_attempt: [
      'timeout',
      (held, timeout) => awaitEvent(held, 'a connection attempt', 'CONNECTION_ATTEMPT', timeout),
    ],
    await_next_message_from_client: awaitMessage,
    await_client_message: awaitMessage,
    await_client_close: [
      'timeout',
      (held, timeout) => awaitEvent(held, 'the client to close its socket', 'CLIENT_CLOSE', timeout),
    ],
    require_hidden_ping_frames: [
      '',
      ({ run }) => {
        if (run.options.sdk.lacks['ping-frames'] !== undefined) return;
        throw new Stop('unsupported', 'The test is for an SDK that cannot see ping frames, and this one can.');
      },
    ],
    reset: ['', ({ it }) => it.reset()],
    on_client_message: [
      'handler',
      ({ run, it }, handler) => {
        asCallable(handler).written?.expose();
        alsoOnMessage(it, (message) => handle(run, handler, [message]));
      },
    ],
    on_message: [
      'action respond_with',
      ({ it }, action, answer) => {
        const wire = toWire(answer);
        alsoOnMessage(
          it,
          (message, connection) => void (equals(message.get('action'), action) && connection.sendToClient(wire)),
        );
      },
    ],
    on_connect: [
      'respond_with',
      ({ it }, answer) => {
        const wire = toWire(answer);
        it.handlers.onConnectionAttempt = (connection) => connection.respondWithSuccess(wire);
        for (const connection of it.connections)
          if (connection.state === 'pending') connection.respondWithSuccess(wire);
      },
    ],
  },
};

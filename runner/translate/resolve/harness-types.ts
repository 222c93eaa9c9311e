import { type ApiMember, parseSignature, parseType } from '../../spec/index.js';
import { networkShape } from '../builtins/mocks/builtins.js';
import { urlShape } from '../builtins/mocks/common.js';
import { attemptShape, httpShape, requestShape } from '../builtins/mocks/http.js';
import { pushStorageShape } from '../builtins/mocks/push.js';
import { connectionShape, websocketShape } from '../builtins/mocks/websocket.js';
import { proxySession } from '../builtins/service.js';

interface Entry {
  /** What the runner accepts. */
  shape: { name: string; get?: object; set?: object; call?: Record<string, [parameters: string, ...unknown[]]> };
  /** The mock whose helper spec declares this type. Without one, all that the runner accepts is in order. */
  mock?: string;
  /** The members of the helper's interface, in the notation of the API tables. A checkout's own helper overrules it. */
  declared?: Record<string, string>;
  /** Members that the helpers' prose and the guides use without declaring them. */
  customary?: Record<string, string>;
  /** The types of members beyond the contract. */
  tolerated?: Record<string, string>;
}

const refusals = { respond_with_refused: '()', respond_with_timeout: '()', respond_with_dns_error: '()' };
const reply = 'status: Number, body: Any, headers: Json';
const serverActions = {
  send_to_client: '(message: ProtocolMessage)',
  send_to_client_and_close: '(message: ProtocolMessage)',
  simulate_disconnect: '(error: ErrorInfo)',
  send_ping_frame: '()',
};

const entries: Record<string, Entry> = {
  MockHttpClient: {
    shape: httpShape,
    mock: 'MockHttpClient',
    declared: {
      await_connection_attempt: '(timeout: Duration) HttpConnection',
      await_request: '(timeout: Duration) PendingRequest',
      reset: '()',
    },
    customary: { onConnectionAttempt: 'Fn<HttpConnection>', onRequest: 'Fn<PendingRequest>' },
    tolerated: { captured_requests: '[PendingRequest]', request_count: 'Number' },
  },
  HttpConnection: {
    shape: attemptShape,
    mock: 'MockHttpClient',
    declared: {
      ...refusals,
      respond_with_success: '()',
      host: 'String',
      port: 'Number',
      tls: 'Bool',
      timestamp: 'Time',
    },
  },
  PendingRequest: {
    shape: requestShape,
    mock: 'MockHttpClient',
    declared: {
      url: 'URL',
      method: 'String',
      headers: 'Json',
      body: 'Bytes',
      timestamp: 'Time',
      respond_with: `(${reply})`,
      respond_with_delay: `(delay: Duration, ${reply})`,
      respond_with_timeout: '()',
    },
  },
  MockWebSocket: {
    shape: websocketShape,
    mock: 'MockWebSocket',
    declared: {
      ...serverActions,
      events: '[Any]',
      await_next_message_from_client: '(timeout: Duration) ProtocolMessage',
      await_connection_attempt: '(timeout: Duration) SocketConnection',
      await_client_close: '(timeout: Duration) Any',
      reset: '()',
    },
    customary: {
      onConnectionAttempt: 'Fn<SocketConnection>',
      onMessageFromClient: 'Fn<ProtocolMessage>',
      onTextDataFrame: 'Fn<String>',
      onBinaryDataFrame: 'Fn<Bytes>',
      active_connection: 'SocketConnection',
      connect_attempts: '[SocketConnection]',
    },
    tolerated: { require_hidden_ping_frames: '()' },
  },
  SocketConnection: {
    shape: connectionShape,
    mock: 'MockWebSocket',
    declared: {
      ...refusals,
      url: 'URL',
      protocol: 'String',
      timestamp: 'Time',
      respond_with_success: '(connected_message: ProtocolMessage)',
      respond_with_error: '(error_message: ProtocolMessage, then_close: Bool)',
    },
    customary: serverActions,
  },
  URL: {
    shape: urlShape,
    tolerated: { scheme: 'String', host: 'String', port: 'Number', path: 'String', query: 'String' },
  },
  MockNetworkListener: { shape: networkShape },
  MockPushStorage: { shape: pushStorageShape },
  ProxySession: { shape: proxySession, customary: { get_log: '() [ProxyEvent]', getLog: '() [ProxyEvent]' } },
};

/** One kind of the harness's objects. */
export interface HarnessType extends Entry {
  members: Map<string, ApiMember>;
}

function memberFrom([name, notation]: [string, string]): [string, ApiMember] {
  const common = { name, optional: false, required: false, nullable: true, readonly: false, inIdl: false, clauses: [] };
  return notation.startsWith('(')
    ? [name, { ...common, kind: 'method', signatures: [parseSignature(notation)] }]
    : [name, { ...common, kind: 'property', type: parseType(notation) }];
}

function build(entry: Entry): HarnessType {
  const { get, set, call = {} } = entry.shape;
  const properties = Object.keys({ ...get, ...set }).map((name): [string, string] => [name, 'Any']);
  const methods = Object.entries(call).map(([name, [parameters]]): [string, string] => {
    const list = (parameters.match(/(?<![\w|])\w+/g) ?? []).map((parameter) => `${parameter}: Any`);
    return [name, `(${list.join(', ')}) Any`];
  });
  const typed = Object.entries({ ...entry.tolerated, ...entry.customary, ...entry.declared });
  return { ...entry, members: new Map([...properties, ...methods, ...typed].map(memberFrom)) };
}

export const harnessTypes = new Map(Object.entries(entries).map(([name, entry]) => [name, build(entry)]));

/** What built-in functions give. `Wire` is decoded JSON or MessagePack, as is every part of it. */
export const builtinResults = new Map(
  Object.entries({
    MockHttpClient: 'MockHttpClient MockHTTP',
    MockWebSocket: 'MockWebSocket MockWebSocketClient create_mock_websocket',
    MockNetworkListener: 'MockNetworkListener',
    MockPushStorage: 'MockPushStorage',
    ProxySession: 'create_proxy_session',
    RealtimeClient: 'create_realtime_client',
    ProtocolMessage: 'CONNECTED_MESSAGE CLOSED_MESSAGE HEARTBEAT_MESSAGE DISCONNECTED_MESSAGE ERROR_MESSAGE',
    Wire: 'parse_json JSON_PARSE JSON_DECODE json_decode fromJson msgpack_decode MSGPACK_DECODE msgpack_deserialize',
  }).flatMap(([type, names]) => names.split(' ').map((name): [string, string] => [name, type])),
);

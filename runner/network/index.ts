export { type Link, MockError } from './link.js';
export type { ServiceAddress } from './live/address.js';
export type * as serviceClient from './live/client.js';
export type { ProxySession } from './live/client.js';
export { decodeBody } from './live/decode-body.js';
export { endpointOrigin } from './live/endpoint.js';
export {
  type Answer,
  BodyTooLarge,
  endToEnd,
  exchange,
  headersOf,
  jsonAnswer,
  maxBodyBytes,
  openExchange,
  readBody,
} from './live/exchange.js';
export { isSandboxHost, sandboxHost } from './live/hosts.js';
export { addSecret, maskSecrets } from './live/mask.js';
export type { Direction, Happening, LogEvent } from './live/proxy-log.js';
export { failureAnswer, failureOf } from './live/relay-failure.js';
export { provisioningCall } from './live/route.js';
export type { MockConnection, MockEvent } from './mock/mock-connection.js';
export { type HttpConnectionAttempt, MockHttp, type MockHttpHandlers } from './mock/mock-http.js';
export { MockNetwork } from './mock/mock-network.js';
export { decodeDelta, encodeDelta } from './mock/mock-vcdiff.js';
export { MockWebSocket, type MockWebSocketHandlers } from './mock/mock-websocket.js';
export { header, type PendingRequest } from './mock/pending-request.js';
export { Trace } from './trace.js';
export {
  connectionFormat,
  contentTypes,
  decodeWire,
  encodeJson,
  encodeMsgpack,
  type Format,
  formatOf,
  isObject,
  type WireMessage,
} from './wire.js';

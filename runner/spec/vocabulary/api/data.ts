import { all, type TypeTable } from './notation.js';

/** `fromJson` and `toJson` are the specs' portable names for reading and writing the wire form. */
function json(type: string): Record<string, string> {
  return { '+~fromJson': `(json: Any) ${type}`, '~toJson': '(useBinaryProtocol: Bool) Json' };
}

function payload(type: string): Record<string, string> {
  return {
    ...json(type),
    ...all('String', 'id clientId encoding'),
    data: 'Any',
    extras: 'Json',
    timestamp: 'Time',
    '+fromEncoded': `(json: Json, options: ChannelOptions) ${type}`,
    '+fromEncodedArray': `(json: [Json], options: ChannelOptions) [${type}]`,
  };
}

/** Options, messages and results. An adapter may return any of them as a handle or as a record. */
export const dataTypes: TypeTable = {
  AuthOptions: {
    data: true,
    members: {
      ...all('String', 'key authUrl authMethod'),
      ...all('Json', 'authHeaders authParams'),
      ...all('Bool', 'queryTime useTokenAuth'),
      // It returns a string, or a record typed TokenDetails or TokenRequest.
      authCallback: 'Fn<TokenParams>',
      token: 'String|TokenDetails|TokenRequest',
      tokenDetails: 'TokenDetails',
    },
  },
  ClientOptions: {
    data: true,
    extends: 'AuthOptions',
    members: {
      ...all('String', 'clientId endpoint environment restHost realtimeHost recover connectivityCheckUrl'),
      ...all('Bool', 'autoConnect echoMessages queueMessages tls useBinaryProtocol addRequestIds strictMode'),
      ...all('Bool', 'idempotentRestPublishing fallbackHostsUseDefault'),
      ...all('Number', 'port tlsPort httpMaxRetryCount maxMessageSize maxFrameSize'),
      ...all('Duration', 'disconnectedRetryTimeout suspendedRetryTimeout channelRetryTimeout fallbackRetryTimeout'),
      ...all('Duration', 'httpOpenTimeout httpRequestTimeout realtimeRequestTimeout httpMaxRetryDuration'),
      ...all('Json', 'transportParams agents'),
      fallbackHosts: '[String]',
      defaultTokenParams: 'TokenParams',
      logLevel: 'LogLevel',
      logHandler: 'Fn<LogLevel,String,Json>',
      plugins: 'Plugins',
    },
  },
  Plugins: { data: true, members: { vcdiff: 'VCDiffDecoder' } },
  // `decode` is a callback of (delta, base) that returns bytes at once.
  VCDiffDecoder: { members: { decode: 'Fn<Bytes,Bytes>' } },
  TokenParams: {
    data: true,
    members: {
      ...all('String', 'clientId nonce'),
      capability: 'String|Json',
      timestamp: 'Time',
      ttl: 'Duration',
      '~toQueryParams': '() Json',
    },
  },
  TokenDetails: {
    data: true,
    members: {
      ...json('TokenDetails'),
      ...all('String', '!token capability clientId'),
      ...all('Time', 'issued expires'),
      '+fromJson': '(json: Any) TokenDetails',
    },
  },
  TokenRequest: {
    data: true,
    members: {
      ...json('TokenRequest'),
      ...all('String', '!keyName !mac !nonce capability clientId'),
      timestamp: 'Time',
      ttl: 'Duration',
      '+fromJson': '(json: Any) TokenRequest',
    },
  },
  TokenRevocationTargetSpecifier: { data: true, members: all('String', '!type !value') },
  TokenRevocationOptions: { data: true, members: { issuedBefore: 'Time', allowReauthMargin: 'Bool' } },
  TokenRevocationSuccessResult: { members: { '!target': 'String', ...all('Time', '!appliesAt !issuedBefore') } },
  TokenRevocationFailureResult: { members: { '!target': 'String', '!error': 'ErrorInfo' } },
  // The parameters of history, stats and presence queries. `direction` and `unit` are lower-case words.
  QueryParams: {
    data: true,
    members: {
      ...all('Time', 'start end'),
      ...all('String', 'direction unit clientId connectionId'),
      ...all('Bool', 'untilAttach waitForSync'),
      limit: 'Number',
    },
  },
  ChannelOptions: {
    data: true,
    members: {
      cipher: 'CipherParams',
      params: 'Json',
      modes: '[ChannelMode]',
      attachOnSubscribe: 'Bool',
      '+~withCipherKey': '(key: Bytes|String) ChannelOptions',
    },
  },
  CipherParams: {
    data: true,
    members: { ...all('String', 'algorithm mode'), '!key': 'Bytes|String', keyLength: 'Number', '~iv': 'Bytes' },
  },
  DeriveOptions: { data: true, members: { '!filter': 'String' } },
  MessageFilter: { data: true, members: { ...all('String', 'name refTimeserial refType clientId'), isRef: 'Bool' } },
  ChannelProperties: { members: all('String', 'attachSerial channelSerial') },
  ConnectionStateChange: {
    members: {
      ...all('ConnectionState', '!current !previous'),
      event: 'ConnectionEvent',
      reason: 'ErrorInfo',
      retryIn: 'Duration',
    },
  },
  ChannelStateChange: {
    members: {
      ...all('ChannelState', '!current !previous'),
      event: 'ChannelEvent',
      reason: 'ErrorInfo',
      ...all('Bool', 'resumed ~hasBacklog'),
    },
  },
  ErrorInfo: {
    data: true,
    positional: ['message'],
    members: {
      ...json('ErrorInfo'),
      ...all('String', '!message href requestId'),
      ...all('Number', '!code statusCode'),
      cause: 'ErrorInfo',
      detail: 'Json',
      '~toString': '() String',
    },
  },
  // The language's own exception type, which a spec's callback may throw.
  Error: { data: true, positional: ['message'], members: { '!message': 'String' } },
  Message: {
    data: true,
    positional: ['name', 'data', 'clientId'],
    members: {
      ...payload('Message'),
      ...all('String', 'name connectionId connectionKey serial'),
      action: 'MessageAction',
      version: 'MessageVersion',
      annotations: 'MessageAnnotations',
      '~size': 'Number',
    },
  },
  MessageVersion: {
    data: true,
    members: { ...all('String', '!serial clientId description'), timestamp: 'Time', metadata: 'Json' },
  },
  MessageAnnotations: { members: { '!summary': 'Json' } },
  MessageOperation: {
    data: true,
    members: { ...all('String', 'clientId description'), metadata: 'Json', '~toJson': '() Json' },
  },
  PresenceMessage: {
    data: true,
    members: {
      ...payload('PresenceMessage'),
      action: 'PresenceAction',
      connectionId: 'String',
      memberKey: '() String',
      '~size': 'Number',
    },
  },
  Annotation: {
    data: true,
    members: {
      ...payload('Annotation'),
      ...all('String', 'name type serial messageSerial'),
      action: 'AnnotationAction',
      count: 'Number',
    },
  },
  PublishResult: { data: true, members: { '!serials': '[String]' } },
  UpdateDeleteResult: { members: { ...json('UpdateDeleteResult'), '!versionSerial': 'String' } },
  BatchPublishSpec: { data: true, members: { '!channels': '[String]', '!messages': '[Message]' } },
  BatchResult: { members: { ...all('Number', '!successCount !failureCount'), '!results': '[T]' } },
  BatchPublishSuccessResult: { members: { ...all('String', '!channel !messageId'), serials: '[String]' } },
  BatchPublishFailureResult: { members: { '!channel': 'String', '!error': 'ErrorInfo' } },
  BatchPresenceSuccessResult: { members: { '!channel': 'String', '!presence': '[PresenceMessage]' } },
  BatchPresenceFailureResult: { members: { '!channel': 'String', '!error': 'ErrorInfo' } },
  ChannelDetails: { members: { '!channelId': 'String', status: 'ChannelStatus' } },
  ChannelStatus: { members: { '!isActive': 'Bool', occupancy: 'ChannelOccupancy' } },
  ChannelOccupancy: { members: { '!metrics': 'ChannelMetrics' } },
  ChannelMetrics: {
    members: all(
      'Number',
      '!connections presenceConnections presenceMembers presenceSubscribers publishers subscribers objectPublishers objectSubscribers',
    ),
  },
  Stats: {
    members: { ...all('String', '!intervalId unit inProgress schema appId'), intervalTime: 'Time', entries: 'Json' },
  },
  DeviceDetails: {
    data: true,
    members: {
      ...all('String', '!id clientId formFactor platform deviceSecret'),
      metadata: 'Json',
      push: 'DevicePushDetails',
    },
  },
  DevicePushDetails: { data: true, members: { errorReason: 'ErrorInfo', '!recipient': 'Json', state: 'String' } },
  LocalDevice: { data: true, extends: 'DeviceDetails', members: { deviceIdentityToken: 'String' } },
  PushChannelSubscription: {
    data: true,
    members: {
      ...all('String', '!channel deviceId clientId'),
      '+forDevice': '(channel: String, deviceId: String) PushChannelSubscription',
      '+forClientId': '(channel: String, clientId: String) PushChannelSubscription',
    },
  },
  // Specs build these for the mocks to send. Reading one back asks the SDK to decode the wire form.
  ProtocolMessage: {
    data: true,
    members: {
      ...all('String', 'id channel channelSerial connectionId'),
      ...all('Number', 'count flags msgSerial'),
      ...all('Json', 'auth params'),
      action: 'ProtocolMessageAction',
      connectionDetails: 'ConnectionDetails',
      error: 'ErrorInfo',
      timestamp: 'Time',
      messages: '[Message]',
      presence: '[PresenceMessage]',
      annotations: '[Annotation]',
      state: '[ObjectMessage]',
      res: '[PublishResult]',
    },
  },
  ConnectionDetails: {
    data: true,
    members: {
      ...all('String', 'clientId connectionKey serverId siteCode'),
      ...all('Number', 'maxFrameSize maxInboundRate maxMessageSize objectsGCGracePeriod'),
      ...all('Duration', 'connectionStateTtl maxIdleInterval'),
    },
  },
};

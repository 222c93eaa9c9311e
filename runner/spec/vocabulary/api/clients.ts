import type { TypeTable } from './notation.js';

const edit = '(message: Message, operation: MessageOperation, params: Json) io UpdateDeleteResult';
const presenceAct = '(data: Any, extras: Json) io';
const presenceActFor = '(clientId: String, data: Any, extras: Json) io';
const annotate = ['(messageSerial: String|Message, annotation: Annotation) io'];

function emitter(event: string, change: string): Record<string, string | string[]> {
  const listen = [`(listener: Fn<${change}>)`, `(event: ${event}, listener: Fn<${change}>)`];
  return { on: listen, once: listen, off: listen };
}

/** The objects that do things. An adapter is asked for these names, and no others. */
export const clientTypes: TypeTable = {
  Client: {
    members: {
      auth: 'Auth',
      push: 'Push',
      '~options': 'ClientOptions',
      '~device': 'LocalDevice',
      request:
        '(method: String, path: String, version: Number, params: Json, body: Any, headers: Json) io HttpPaginatedResponse',
      stats: '(*params: QueryParams) io PaginatedResult<Stats>',
      time: '() io Time',
      batchPublish: [
        '(spec: BatchPublishSpec) io BatchResult<BatchPublishSuccessResult|BatchPublishFailureResult>',
        '(specs: [BatchPublishSpec]) io [BatchResult<BatchPublishSuccessResult|BatchPublishFailureResult>]',
      ],
      batchPresence: '(channels: [String]) io BatchResult<BatchPresenceSuccessResult|BatchPresenceFailureResult>',
    },
  },
  // Both are constructed from one field, `options`: ClientOptions, or a key or token string.
  RestClient: {
    extends: 'Client',
    positional: ['options'],
    members: { channels: 'RestChannels', '~clientId': 'String' },
  },
  RealtimeClient: {
    extends: 'Client',
    positional: ['options'],
    members: {
      channels: 'RealtimeChannels',
      clientId: 'String',
      connection: 'Connection',
      connect: '()',
      close: '() io',
    },
  },
  Auth: {
    members: {
      clientId: 'String',
      tokenDetails: 'TokenDetails',
      authorize: '(*tokenParams: TokenParams, authOptions: AuthOptions) io TokenDetails',
      requestToken: '(*tokenParams: TokenParams, authOptions: AuthOptions) io TokenDetails',
      createTokenRequest: '(*tokenParams: TokenParams, authOptions: AuthOptions) io TokenRequest',
      revokeTokens:
        '(targets: [TokenRevocationTargetSpecifier], *options: TokenRevocationOptions) io ' +
        'BatchResult<TokenRevocationSuccessResult|TokenRevocationFailureResult>',
    },
  },
  Connection: {
    members: {
      ...emitter('ConnectionEvent', 'ConnectionStateChange'),
      state: 'ConnectionState',
      errorReason: 'ErrorInfo',
      id: 'String',
      key: 'String',
      whenState: '(state: ConnectionState, listener: Fn<ConnectionStateChange>)',
      createRecoveryKey: '() String',
      connect: '()',
      close: '() io',
      ping: '() io Duration',
      '~checkConnectivity': '() io Bool',
    },
  },
  Channels: { members: { exists: '(name: String) Bool', release: '(name: String) io' } },
  RestChannels: {
    extends: 'Channels',
    members: { get: '(name: String, options: ChannelOptions) RestChannel', iterate: '() [RestChannel]' },
  },
  RealtimeChannels: {
    extends: 'Channels',
    members: {
      get: '(name: String, options: ChannelOptions) RealtimeChannel',
      iterate: '() [RealtimeChannel]',
      getDerived: '(name: String, deriveOptions: DeriveOptions, options: ChannelOptions) RealtimeChannel',
    },
  },
  Channel: {
    members: {
      name: 'String',
      '~options': 'ChannelOptions',
      '~push': 'PushChannel',
      publish: [
        '(name: String, data: Any) io PublishResult',
        '(message: Message, params: Json) io PublishResult',
        '(messages: [Message], params: Json) io PublishResult',
      ],
      history: '(*params: QueryParams) io PaginatedResult<Message>',
      setOptions: '(*options: ChannelOptions) io',
      getMessage: '(serial: String|Message) io Message',
      getMessageVersions: '(serial: String|Message, params: Json) io PaginatedResult<Message>',
      updateMessage: edit,
      deleteMessage: edit,
      appendMessage: edit,
    },
  },
  RestChannel: {
    extends: 'Channel',
    members: { presence: 'RestPresence', annotations: 'RestAnnotations', status: '() io ChannelDetails' },
  },
  RealtimeChannel: {
    extends: 'Channel',
    members: {
      ...emitter('ChannelEvent', 'ChannelStateChange'),
      state: 'ChannelState',
      errorReason: 'ErrorInfo',
      presence: 'RealtimePresence',
      annotations: 'RealtimeAnnotations',
      '~object': 'RealtimeObject',
      properties: 'ChannelProperties',
      modes: '[ChannelMode]',
      params: 'Json',
      whenState: '(state: ChannelState, listener: Fn<ChannelStateChange>)',
      attach: '() io ChannelStateChange',
      detach: '() io',
      subscribe: [
        '(listener: Fn<Message>) io ChannelStateChange',
        '(name: String, listener: Fn<Message>) io ChannelStateChange',
        '(filter: MessageFilter, listener: Fn<Message>) io ChannelStateChange',
      ],
      unsubscribe: [
        '(listener: Fn<Message>)',
        '(name: String, listener: Fn<Message>)',
        '(filter: MessageFilter, listener: Fn<Message>)',
      ],
    },
  },
  RestPresence: {
    members: {
      get: '(*params: QueryParams) io PaginatedResult<PresenceMessage>',
      history: '(*params: QueryParams) io PaginatedResult<PresenceMessage>',
    },
  },
  RealtimePresence: {
    members: {
      syncComplete: 'Bool',
      get: '(*params: QueryParams) io [PresenceMessage]',
      history: '(*params: QueryParams) io PaginatedResult<PresenceMessage>',
      subscribe: [
        '(listener: Fn<PresenceMessage>) io ChannelStateChange',
        '(action: PresenceAction, listener: Fn<PresenceMessage>) io ChannelStateChange',
        '(actions: [PresenceAction], listener: Fn<PresenceMessage>) io ChannelStateChange',
      ],
      unsubscribe: ['(listener: Fn<PresenceMessage>)', '(action: PresenceAction, listener: Fn<PresenceMessage>)'],
      enter: presenceAct,
      update: presenceAct,
      leave: presenceAct,
      enterClient: presenceActFor,
      updateClient: presenceActFor,
      leaveClient: presenceActFor,
    },
  },
  RestAnnotations: {
    members: {
      publish: annotate,
      delete: annotate,
      get: '(messageSerial: String|Message, params: Json) io PaginatedResult<Annotation>',
    },
  },
  RealtimeAnnotations: {
    extends: 'RestAnnotations',
    members: {
      subscribe: [
        '(listener: Fn<Annotation>) io ChannelStateChange',
        '(type: String|[String], listener: Fn<Annotation>) io ChannelStateChange',
      ],
      unsubscribe: ['(listener: Fn<Annotation>)', '(type: String, listener: Fn<Annotation>)'],
    },
  },
  PaginatedResult: {
    members: {
      items: '[T]',
      hasNext: '() Bool',
      isLast: '() Bool',
      first: '() io PaginatedResult<T>',
      next: '() io PaginatedResult<T>',
    },
  },
  HttpPaginatedResponse: {
    extends: 'PaginatedResult',
    members: {
      items: '[Any]',
      first: '() io HttpPaginatedResponse',
      next: '() io HttpPaginatedResponse',
      statusCode: 'Number',
      success: 'Bool',
      errorCode: 'Number',
      errorMessage: 'String',
      headers: 'Headers',
    },
  },
  Push: { members: { admin: 'PushAdmin' } },
  PushAdmin: {
    members: {
      publish: '(recipient: Json, data: Json) io',
      deviceRegistrations: 'PushDeviceRegistrations',
      channelSubscriptions: 'PushChannelSubscriptions',
    },
  },
  PushDeviceRegistrations: {
    members: {
      get: '(deviceId: String) io DeviceDetails',
      list: '(*params: Json) io PaginatedResult<DeviceDetails>',
      save: '(device: DeviceDetails) io DeviceDetails',
      remove: '(deviceId: String) io',
      removeWhere: '(*params: Json) io',
    },
  },
  PushChannelSubscriptions: {
    members: {
      list: '(*params: Json) io PaginatedResult<PushChannelSubscription>',
      listChannels: '(*params: Json) io PaginatedResult<String>',
      save: '(subscription: PushChannelSubscription) io PushChannelSubscription',
      remove: '(subscription: PushChannelSubscription) io',
      removeWhere: '(*params: Json) io',
    },
  },
  PushChannel: {
    members: {
      subscribeDevice: '() io',
      subscribeClient: '() io',
      unsubscribeDevice: '() io',
      unsubscribeClient: '() io',
      listSubscriptions: '(*params: Json) io PaginatedResult<PushChannelSubscription>',
    },
  },
  Crypto: {
    members: {
      '+getDefaultParams': '(*params: CipherParams) CipherParams',
      '+generateRandomKey': '(keyLength: Number) io Bytes',
    },
  },
  // `put` and `remove` give the message to emit, or nothing; `endSync` gives the LEAVE events that it synthesizes.
  PresenceMap: {
    internal: true,
    members: {
      '~put': '(message: PresenceMessage) PresenceMessage',
      '~remove': '(message: PresenceMessage) PresenceMessage',
      '~get': '(key: String) PresenceMessage',
      '~values': '() [PresenceMessage]',
      '~clear': '()',
      '~startSync': '()',
      '~endSync': '() [PresenceMessage]',
      '~isSyncInProgress': 'Bool',
    },
  },
  // The members that this connection entered, keyed by clientId (RTP17). `remove` says whether it removed one.
  LocalPresenceMap: {
    internal: true,
    extends: 'PresenceMap',
    members: { '~remove': '(message: PresenceMessage) Bool' },
  },
  // The two factors of a retry delay (RTB1).
  Backoff: {
    members: { '+~backoffCoefficient': '(attempt: Number) Number', '+~jitterCoefficient': '() Number' },
  },
};

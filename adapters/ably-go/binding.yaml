# yaml-language-server: $schema=../../schemas/binding-table.schema.json
uts-binding: 1
modules: [github.com/ably/ably-go]
requires:
  exports: [NewREST, NewRealtime, WithKey, ErrorInfo, LogError]
  versions: ably-go 1.2 and later

convention:
  member: '{Name}'
  static: '{Type}{Name}'
  constant: '{Type}{Name}'
  arguments: positional
  fields: assigned
  unit: native
  zeroIsAbsent: [String, Time, MessageAction]

types:
  RestClient:
    class: REST
    new: { function: NewREST, args: &client [{ from: options, options: 'With{Name}' }] }
  RealtimeClient:
    class: Realtime
    new: { function: NewRealtime, args: *client }
  RestChannels: { class: RESTChannels }
  RestChannel: { class: RESTChannel }
  RestPresence: { class: RESTPresence }
  PaginatedResult: { class: [MessagesPaginatedResult, PresencePaginatedResult, StatsPaginatedResult] }
  HttpPaginatedResponse: { class: HTTPPaginatedResponse }
  PublishResult:
    new: { unsupported: "ably-go's PublishResult is the result for one message, not the features spec's type" }

  ClientOptions:
    class: clientOptions
    new: { function: uts.Caught, args: [{ value: NewREST }, { from: '*', options: 'With{Name}' }] }
    fields:
      token: &token { is: TokenDetails, name: TokenDetails }
      authCallback: &tokener { returns: { token: TokenDetails, mac: TokenRequest } }
      plugins.vcdiff: VCDiffPlugin
  AuthOptions:
    class: authOptions
    new: { function: uts.Applied, args: [{ value: AuthWithKey }, { from: '*', options: 'AuthWith{Name}' }] }
    fields:
      token: *token
      authCallback: { name: Callback, <<: *tokener }
      authUrl: URL
      authMethod: Method
      authHeaders: Headers
      authParams: Params
  ChannelOptions:
    class: [channelOptions, protoChannelOptions]
    new:
      function: uts.Applied
      args: [{ value: ChannelWithParams }, { from: '*', options: 'ChannelWith{Name}' }]
      hints: &panics { rejectsByPanic: true }
    fields:
      params: { entries: true }
      modes: { spread: true }
      cipher:
        - { only: [key], from: key, name: CipherKey }
        # What ChannelWithCipherKey does, since it has no place for a fixed IV.
        - { only: [key, iv], through: Crypto.GetDefaultParams }
  CipherParams:
    fields:
      algorithm: { enum: CipherAlgorithm }
      mode: { enum: CipherMode }
      iv: ~iv
  VCDiffDecoder:
    new: { function: uts.Decoder, args: [decode] }
  ErrorInfo:
    fields:
      message: ~err
  Error:
    class: error
    new: { function: errors.New, args: [{ from: message, as: text }] }

members:
  RestClient.options: ~opts
  RealtimeClient.options: ~rest.~opts
  Channel.options: ~options
  ClientOptions.tls: { get: NoTLS, as: not }
  ClientOptions.autoConnect: { get: NoConnect, as: not }
  ClientOptions.echoMessages: { get: NoEcho, as: not }
  ClientOptions.queueMessages: { get: NoQueueing, as: not }
  ClientOptions.useBinaryProtocol: { get: NoBinaryProtocol, as: not }
  AuthOptions.queryTime: UseQueryTime
  AuthOptions.authMethod: { unset: 'ably-go stores no default authMethod: it chooses one when it makes the request' }
  CipherParams.iv: ~iv
  '*.ttl': &zero { zeroIsAbsent: true }
  '*.code': *zero
  '*.statusCode': *zero
  '*.errorCode': *zero
  '*.retryIn': *zero
  '*.cipher': *zero

  Client.stats: { args: [{ from: params, options: 'StatsWith{Name}' }] }
  Client.request:
    args:
      - method
      - path
      - { function: RequestWithVersion, args: [version] }
      - { function: RequestWithParams, args: [params] }
      - { function: RequestWithBody, args: [body] }
      - { function: RequestWithHeaders, args: [headers] }
  Auth.authorize: &auth { args: [tokenParams, { from: authOptions, options: 'AuthWith{Name}' }] }
  Auth.requestToken: *auth
  Auth.createTokenRequest: *auth

  '*.on': [{ call: OnAll, args: [listener] }, { call: On, args: [event, listener] }]
  '*.once': [{ call: OnceAll, args: [listener] }, { call: Once, args: [event, listener] }]
  '*.off':
    - { call: OffAll, args: [] }
    - { call: Off, args: [event] }
    - { function: uts.RemoveListener, args: [this, { value: [On, OnAll, Once, OnceAll] }, listener, event] }
  RealtimeChannel.subscribe: [&all { call: SubscribeAll, args: [listener] }, { args: [name, listener] }]
  RealtimeChannel.unsubscribe:
    - function: uts.RemoveListener
      needs: [listener]
      args: [this, &subscribers { value: [Subscribe, SubscribeAll] }, listener, name]
    - { call: Unsubscribe }
  RealtimePresence.subscribe:
    - *all
    - { args: [action, listener] }
    - { args: [actions, listener], unsupported: 'Go has no overloading, so ably-go takes one action, not a list' }
  RealtimePresence.unsubscribe:
    - { function: uts.RemoveListener, needs: [listener], args: [this, *subscribers, listener, action] }
    - { call: Unsubscribe }

  Channels.get: { args: [name, &channelOptions { from: options, options: 'ChannelWith{Name}' }], hints: *panics }
  RealtimeChannels.getDerived: { args: [name, deriveOptions, *channelOptions] }
  Channel.setOptions: { args: [*channelOptions] }
  Channel.updateMessage: &edit
    args: [message, { from: operation, options: 'UpdateWith{Name}' }, { function: UpdateWithParams, args: [params] }]
  Channel.deleteMessage: *edit
  Channel.appendMessage: *edit

  # A program that has no use for the result calls the plain form. Before 1.4 there is no other.
  RestChannel.publish:
    - { resultUnused: true, call: Publish, args: [name, data] }
    - resultUnused: true
      call: PublishMultiple
      args: &one [{ from: message, as: list }, &params { function: PublishWithParams, args: [params] }]
    - { resultUnused: true, call: PublishMultiple, args: &many [messages, *params] }
    - { call: PublishWithResult, args: [name, data], <<: &serials { then: Serial, as: list, into: serials } }
    - { call: PublishMultipleWithResult, args: *one, <<: *serials }
    - { call: PublishMultipleWithResult, args: *many, <<: *serials }
    - { call: Publish, args: [name, data] }
    - { call: PublishMultiple, args: *one }
    - { call: PublishMultiple, args: *many }
  RealtimeChannel.publish:
    - { resultUnused: true, call: Publish, args: [name, data] }
    - { resultUnused: true, call: PublishMultiple, args: &message [{ from: message, as: list }] }
    - { resultUnused: true, call: PublishMultiple, args: [messages] }
    - { call: PublishWithResult, args: [name, data], <<: *serials }
    - { call: PublishMultipleWithResult, args: *message, <<: *serials }
    - { call: PublishMultipleWithResult, args: [messages], <<: *serials }
    - { call: Publish, args: [name, data] }
    - { call: PublishMultiple, args: *message }
    - { call: PublishMultiple, args: [messages] }

  RestChannel.history: { args: &history [{ from: params, options: 'HistoryWith{Name}' }] }
  RealtimeChannel.history:
    - { when: { params.untilAttach: true }, call: HistoryUntilAttach, args: *history }
    - { when: { params.untilAttach: false }, args: *history }
    - { args: *history }
  RestPresence.get: { args: [{ from: params, options: 'GetPresenceWith{Name}' }] }
  RestPresence.history: &presenceHistory { args: [{ from: params, options: 'PresenceHistoryWith{Name}' }] }
  RealtimePresence.history: *presenceHistory
  RealtimePresence.get:
    - { call: Get, args: [] }
    - { call: GetWithOptions, args: [{ from: params, options: 'PresenceGetWith{Name}' }] }

  PaginatedResult.next: { function: uts.NextPage, args: [this] }
  PaginatedResult.first: { function: uts.FirstPage, args: [this] }
  PaginatedResult.items: { function: uts.Items, args: [this] }

  Crypto.getDefaultParams: { function: Crypto.GetDefaultParams, hints: *panics }
  Crypto.generateRandomKey: { function: Crypto.GenerateRandomKey }
  ChannelOptions.withCipherKey:
    function: uts.Applied
    args: [{ value: ChannelWithParams }, { function: ChannelWithCipherKey, args: [key] }]
    hints: *panics
  TokenParams.toQueryParams: Query
  ErrorInfo.toString: Error
  Error.message: { call: Error }

  # The specs' name for the wire form, which in Go is what the SDK's struct tags tell encoding/json.
  TokenDetails.toJson: &json
    - { when: { useBinaryProtocol: true }, unsupported: "ably-go's MessagePack encoder is internal" }
    - { when: { useBinaryProtocol: false }, function: json.Marshal, args: [this], as: json }
    - { function: json.Marshal, args: [this], as: json }
  TokenRequest.toJson: *json
  Message.toJson: *json
  PresenceMessage.toJson: *json

enums:
  LogLevel: { constant: 'Log{Name}', members: { WARN: LogWarning } }
  ChannelMode: { members: { MESSAGE_SUBSCRIBE: ChannelModeSubscribe } }
  MessageAction:
    members:
      MESSAGE_CREATE: MessageActionCreate
      MESSAGE_UPDATE: MessageActionUpdate
      MESSAGE_DELETE: MessageActionDelete
      MESSAGE_APPEND: MessageActionAppend
  CipherAlgorithm: { members: { AES: CipherAES } }
  CipherMode: { members: { CBC: CipherCBC } }

optional:
  ClientOptions.plugins.*: an SDK need not have every plugin
  RealtimeChannel.object: it does not implement LiveObjects
  Client.device: &push only platforms that receive push notifications need it
  Channel.push: *push

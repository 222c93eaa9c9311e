# yaml-language-server: $schema=../../schemas/binding-table.schema.json
uts-binding: 1
requires:
  # MessageOperation dates the SDK. Releases of 1.2 do not run on OkHttp, which is the engine that the driver tunnels.
  exports: [AblyRest, AblyRealtime, MessageOperation]
  versions: ably-java 1.5.0 and later

convention:
  member: '{name}'
  static: '{Type}.{name}'
  constant: '{Type}.{snake_name}'
  arguments: positional
  fields: assigned
  unit: milliseconds
  zeroIsAbsent: [Time]

types:
  RestClient: { class: AblyRest, new: { args: [options] } }
  RealtimeClient: { class: AblyRealtime, new: { args: [options] } }
  RestChannels: { class: AblyBase.Channels }
  RealtimeChannels: { class: AblyRealtime.Channels }
  RestChannel: { class: rest.Channel }
  RealtimeChannel: { class: realtime.Channel }
  RestPresence: { class: rest.ChannelBase.Presence }
  RealtimePresence: { class: realtime.Presence }
  Push: { class: push.Push }
  PushAdmin: { class: PushBase.Admin }
  PushDeviceRegistrations: { class: PushBase.DeviceRegistrations }
  PushChannelSubscriptions: { class: PushBase.ChannelSubscriptions }
  PushChannelSubscription:
    class: PushBase.ChannelSubscription
    new:
      - { function: ChannelSubscription.forDevice, args: [channel, deviceId] }
      - { function: ChannelSubscription.forClientId, args: [channel, clientId] }
  DevicePushDetails: { class: DeviceDetails.Push }

  AuthOptions:
    fields:
      token: &token [{ is: TokenDetails, name: tokenDetails }]
  ClientOptions:
    fields:
      token: *token
      logHandler: { callback: '0,2' }
  QueryParams: { pass: map }
  ChannelOptions:
    new:
      - {
          needs: [cipher],
          args:
            [{ from: cipher, name: cipherParams }, { name: encrypted, value: true }, &rest { from: '*', spread: true }],
        }
      - { args: [*rest] }
  CipherParams:
    new:
      - { function: Crypto.getDefaultParams, args: [key] }
      - { function: Crypto.getParams, args: [algorithm, key, { from: iv, optional: true }] }
  BatchPublishSpec: { class: Message.Batch, new: { args: [channels, messages] } }

  ErrorInfo: { class: ErrorInfo, also: [Error] }
  Error: { class: java.lang.Throwable, new: { function: java.lang.RuntimeException, args: [message] } }

  PresenceMap:
    class: uts.PresenceMap
    new: &presenceMap
      args:
        - function: AblyRealtime
          args: [{ function: ClientOptions, args: [{ value: 'app.key:secret' }, { name: autoConnect, value: false }] }]
        - { function: ProtocolMessage }
  LocalPresenceMap: { class: uts.LocalPresenceMap, new: *presenceMap }

members:
  # The caller has to encode the body. Following useBinaryProtocol here would do RSC19c for the SDK.
  Client.request:
    - { args: [method, path, params, { value: null }, headers] }
    - args: [method, path, params, { function: HttpUtils.requestBodyFromGson, args: [body, { value: false }] }, headers]
  Client.batchPublish:
    - { call: publishBatch, args: [{ from: spec, as: list }, { value: null }] }
    - { call: publishBatch, args: [specs, { value: null }] }
  Client.stats: &query { args: [params] }
  '*.history': *query
  '*.list': *query
  '*.listChannels': *query
  '*.removeWhere': *query
  RestPresence.get: *query
  Channel.getMessageVersions: { args: [serial, params] }
  '*.items': { call: items }
  HttpPaginatedResponse.errorCode: &optionalNumber { zeroIsAbsent: true }

  Auth.authorize: &auth { args: [tokenParams, authOptions] }
  Auth.requestToken: *auth
  Auth.createTokenRequest: *auth
  '*.ttl': *optionalNumber
  '*.toJson': { call: asJsonElement, args: [] }
  TokenDetails.fromJson:
    - { when: { json: String } }
    - { function: TokenDetails.fromJsonElement }
  TokenRequest.fromJson:
    - { when: { json: String } }
    - { function: TokenRequest.fromJsonElement }

  Channels.exists: containsKey
  Channels.iterate: values

  '*.errorReason': reason
  DevicePushDetails.errorReason: errorReason
  ConnectionStateChange.retryIn: *optionalNumber
  Connection.ping: &completes { args: [&done { completion: true }] }
  Connection.checkConnectivity: { call: connectionManager.~checkConnectivity }
  Connection.on: &connectionEvents
    - { args: [] }
    - { args: [listener] }
    - { args: [{ from: event, as: lowercase, enum: ConnectionEvent }, listener] }
  Connection.once: *connectionEvents
  Connection.off: *connectionEvents
  RealtimeChannel.on: &channelEvents
    - { args: [] }
    - { args: [listener] }
    - { args: [{ from: event, as: lowercase, enum: ChannelEvent }, listener] }
  RealtimeChannel.once: *channelEvents
  RealtimeChannel.off: *channelEvents

  RestChannel.publish:
    - { resultUnused: true, args: [name, data] }
    - { resultUnused: true, args: [{ from: message, as: list }] }
    - { resultUnused: true, args: [messages] }
    - { call: publishWithResult, args: [name, data] }
    - { call: publishWithResult, args: [{ from: message, as: list }] }
    - { call: publishWithResult, args: [messages] }
    - { args: [name, data] }
    - { args: [{ from: message, as: list }] }
    - { args: [messages] }
  RealtimeChannel.publish: [{ args: [name, data, *done] }, { args: [message, *done] }, { args: [messages, *done] }]
  RealtimeChannel.attach: *completes
  RealtimeChannel.detach: *completes
  RealtimeChannel.setOptions: { args: [options, *done] }
  RealtimeChannel.subscribe: &messages [{ args: [] }, { args: [listener] }, { args: [name, listener] }]
  RealtimeChannel.unsubscribe: *messages
  Channel.updateMessage: &edit { args: [message, { from: operation, optional: true }] }
  Channel.deleteMessage: *edit
  ChannelOptions.cipher: cipherParams

  RealtimePresence.get: { args: [{ from: params, optional: true }] }
  RealtimePresence.subscribe:
    - args:
        - listener
        # The SDK refuses a completion listener where it is not going to attach.
        - &attached { function: uts.Arguments.unlessFalse, args: [this.~channel.~options.attachOnSubscribe, *done] }
    - { args: [action, listener, *attached] }
    - { args: [actions, listener, *attached] }
  RealtimePresence.enter: &present { args: [data, *done] }
  RealtimePresence.update: *present
  RealtimePresence.leave: *present
  RealtimePresence.enterClient: &presentAs { args: [clientId, data, *done] }
  RealtimePresence.updateClient: *presentAs
  RealtimePresence.leaveClient: *presentAs
  RealtimeAnnotations.publish: &annotate { args: [messageSerial, annotation, *done] }
  RealtimeAnnotations.delete: *annotate

  '*.extras': { call: extras.asJsonObject }
  '*.fromEncoded': &encoded { args: [json, options] }
  '*.fromEncodedArray': *encoded
  Message.fromJson: { function: Message.fromEncoded, args: &json [json, { value: null }] }
  PresenceMessage.fromJson: { function: PresenceMessage.fromEncoded, args: *json }
  MessageAnnotations.summary: summary.~typeToSummaryJson
  Message.summaryDistinctV1: { function: Summary.asSummaryDistinctV1 }
  Message.summaryUniqueV1: { function: Summary.asSummaryUniqueV1 }
  Message.summaryMultipleV1: { function: Summary.asSummaryMultipleV1 }
  Message.summaryFlagV1: { function: Summary.asSummaryFlagV1 }
  Message.summaryTotalV1: { function: Summary.asSummaryTotalV1 }

  Crypto.getDefaultParams:
    - { args: [params.key, { from: params, spread: true }] }
  CipherParams.iv: ~ivSpec
  ErrorInfo.code: *optionalNumber
  ErrorInfo.statusCode: *optionalNumber

enums:
  PresenceAction: { constant: 'PresenceMessage.Action.{snake_name}' }
  MessageAction: { constant: '{Type}.{SNAKE_NAME}' }
  AnnotationAction: { constant: '{Type}.{SNAKE_NAME}' }
  ChannelMode: { members: { MESSAGE_SUBSCRIBE: ChannelMode.subscribe } }
  LogLevel: { plain: true, constant: 'Log.{SNAKE_NAME}' }

optional:
  RealtimeChannel.object: &objects its LiveObjects are a separate plugin, with an earlier API than the specs'
  Object*: *objects
  Live*: *objects
  InternalLive*: *objects
  PathObject*: *objects
  RealtimeObject: *objects
  ClientOptions.plugins: it has no plugins to pass
  Client.device: &push only platforms that receive push notifications need it
  Channel.push: *push
  Push.activate: *push
  Push.deactivate: *push
  ChannelStateChange.hasBacklog: it is optional (RTL2i)

# yaml-language-server: $schema=../../schemas/binding-table.schema.json
uts-binding: 1
modules: [ably, ably.pubsub.server]
requires:
  exports: [&rest [create_http_client, AblyRest], &realtime [create_realtime_client, AblyRealtime], ConnectionManager]
  versions: ably-python 2.0 and later

convention:
  member: '{snake_name}'
  static: '{Type}.{snake_name}'
  constant: '{Type}.{SNAKE_NAME}'
  arguments: named
  fields: named
  unit: milliseconds

types:
  RestClient:
    class: AblyRest
    new:
      - { function: *rest, when: { options: String }, args: [options] }
      - { function: *rest, args: [{ from: options, spread: true }] }
  RealtimeClient:
    class: AblyRealtime
    new:
      - { function: *realtime, when: { options: String }, args: [options] }
      - { function: *realtime, args: [{ from: options, spread: true }] }
  RestChannels: { class: [rest.channel.Channels, http.channel.Channels] }
  RestChannel: { class: [rest.channel.Channel, http.channel.Channel] }
  RealtimeChannels: { class: [realtime.channel.Channels, realtime_channel.Channels] }
  RealtimeChannel: { class: RealtimeChannel }
  RestPresence: { class: Presence }

  AuthOptions:
    new: &options { args: [{ from: token, name: auth_token }, { from: '*', spread: true }] }
    fields:
      authCallback: { callback: coroutine }
  ClientOptions:
    class: Options
    new: *options
    fields:
      authCallback: { callback: coroutine }
      httpOpenTimeout: { unit: seconds }
      httpRequestTimeout: { unit: seconds }
      httpMaxRetryDuration: { unit: seconds }
      plugins.vcdiff: vcdiff_decoder
  TokenParams: { pass: map }
  QueryParams: { pass: map }
  CipherParams:
    pass: map
    new: { args: [{ from: key, name: secret_key }, { from: '*', spread: true }] }
  VCDiffDecoder:
    new: { function: uts.implement, args: [{ from: decode, name: decode, callback: blocking }] }

  PresenceMessage:
    fields:
      timestamp: { unit: native }
  DeviceDetails: { pass: json }
  DevicePushDetails: { pass: json }
  PushChannelSubscription: { pass: json }

  ErrorInfo:
    class: AblyException
    also: [Error]
    new: { args: [message, statusCode, code, { from: '*', spread: true }] }
  Error:
    class: builtins.Exception
    new: { args: [message] }

  PresenceMap:
    class: uts.PresenceMap
    new: &presenceMap
      args: [{ function: *realtime, args: [{ value: 'app.key:secret' }, { name: auto_connect, value: false }] }]
  LocalPresenceMap: { class: uts.LocalPresenceMap, new: *presenceMap }

members:
  Client.request:
    args:
      [
        method,
        path,
        { from: version, name: version, as: text },
        { from: params, name: params },
        { from: body, name: body },
        { from: headers, name: headers },
      ]
  Client.stats: &query { args: [{ from: params, spread: true }] }
  '*.history': *query
  RestPresence.get: *query
  RealtimePresence.get: *query
  PushDeviceRegistrations.list: *query
  PushDeviceRegistrations.removeWhere: *query
  PushChannelSubscriptions.list: *query
  PushChannelSubscriptions.listChannels: *query
  PushChannelSubscriptions.removeWhere: *query

  Auth.requestToken: &token
    args:
      - tokenParams
      - { from: authOptions.key, name: key_name, as: keyName }
      - { from: authOptions.key, name: key_secret, as: keySecret }
      - { from: authOptions, spread: true }
  Auth.createTokenRequest: *token

  # These take *args, so the forms that they lack would not show.
  '*.on': &events
    - { args: [] }
    - { args: [listener], needs: [listener] }
    - { args: [event, listener], needs: [listener] }
  '*.once': *events
  '*.off': *events
  RealtimeChannel.subscribe: &messages
    - { args: [] }
    - { args: [listener], needs: [listener] }
    - { args: [name, listener], needs: [listener] }
  RealtimeChannel.unsubscribe: *messages
  RealtimePresence.subscribe: &presence
    - { args: [] }
    - { args: [listener], needs: [listener] }
    - { args: [{ from: action, as: lowercase }, listener], needs: [listener] }
    - {
        args: [actions, listener],
        unsupported: 'ably-python takes no list of actions, which is for languages with overloading (RTP6b)',
      }
  RealtimePresence.unsubscribe: *presence
  RealtimeAnnotations.subscribe: &annotations
    - { args: [] }
    - { args: [listener], needs: [listener] }
    - { args: [type, listener], needs: [listener] }
  RealtimeAnnotations.unsubscribe: *annotations

  Connection.checkConnectivity: connection_manager.check_connection
  Channels.exists: { call: __contains__, args: [name] }
  Channels.iterate: __iter__
  RestChannels.get: { args: [name, { from: options, call: to_dict, spread: true }] }
  Channel.options: { function: ChannelOptions.from_dict, args: [this.options] }
  RealtimeChannel.setOptions: { args: [options] }
  RestChannel.publish:
    - { args: [{ from: name, name: name }, { from: data, name: data }] }
    - { args: [message, { from: params, name: params }] }
    - { args: [messages, { from: params, name: params }] }
  RealtimeChannel.publish: [{ args: [name, data] }, { args: [message] }, { args: [messages] }]
  Channel.getMessage: { args: [serial] }
  Channel.getMessageVersions: { args: [serial, { from: params, name: params }] }
  RestAnnotations.publish: &annotate { args: [messageSerial, annotation] }
  RestAnnotations.delete: *annotate
  RestAnnotations.get: { args: [messageSerial, { from: params, name: params }] }
  HttpPaginatedResponse.headers: { as: map }

  AuthOptions.key: { get: [key_name, key_secret], as: key }
  AuthOptions.token: auth_token
  ClientOptions.httpOpenTimeout: { unit: seconds }
  ClientOptions.httpRequestTimeout: { unit: seconds }
  ClientOptions.httpMaxRetryDuration: { unit: seconds }
  CipherParams.key: secret_key
  CipherParams.iv: ~iv
  Crypto.getDefaultParams: { args: [params] }
  Crypto.generateRandomKey: { args: [{ from: keyLength, name: length }] }
  # The constructor enforces one of the two, as PCS5 allows.
  PushChannelSubscription.forDevice: { function: PushChannelSubscription }
  PushChannelSubscription.forClientId: { function: PushChannelSubscription }

  TokenDetails.capability: { call: capability.__str__ }
  TokenDetails.fromJson: { args: [json] }
  TokenRequest.fromJson: { args: [json] }
  TokenDetails.toJson: to_dict
  TokenRequest.toJson: to_dict

  '*.fromEncoded': { args: &encoded [json, { function: get_cipher, args: [options.cipher] }] }
  '*.fromEncodedArray': { args: *encoded }
  Message.fromJson: { function: Message.from_encoded, args: [json] }
  PresenceMessage.fromJson: { function: PresenceMessage.from_encoded, args: [json] }
  Annotation.fromJson: { function: Annotation.from_encoded, args: [json] }
  UpdateDeleteResult.fromJson: { function: UpdateDeleteResult.from_dict, args: [json] }
  ErrorInfo.fromJson: { function: AblyException.from_dict, args: [json] }
  Message.toJson: &asDict { call: as_dict, args: &binary [{ from: useBinaryProtocol, name: binary }] }
  Annotation.toJson: *asDict
  PresenceMessage.toJson: { call: to_encoded, args: *binary }
  MessageOperation.toJson: as_dict
  PresenceMessage.memberKey: { get: member_key }
  # The SDK joins a list of encodings, so none is the empty string.
  '*.encoding': { zeroIsAbsent: true }

  ErrorInfo.message: message
  Error.message: { call: __str__ }
  Error.toString: __str__

enums:
  PresenceAction: { plain: true }
  ChannelEvent: { constant: 'ChannelState.{SNAKE_NAME}', members: { UPDATE: { value: update } } }
  ChannelMode: { members: { MESSAGE_SUBSCRIBE: ChannelMode.SUBSCRIBE } }
  LogLevel:
    members:
      NONE: { value: 51 }
      ERROR: { value: 40 }
      WARN: { value: 30 }
      INFO: { value: 20 }
      DEBUG: { value: 10 }
      VERBOSE: { value: 10 }

optional:
  RealtimeChannel.object: &objects it does not implement LiveObjects
  ChannelMode.OBJECT_*: *objects
  Object*: *objects
  Live*: *objects
  InternalLive*: *objects
  PathObject*: *objects
  RealtimeObject: *objects
  ClientOptions.plugins.*: an SDK need not have every plugin
  Client.device: &push only platforms that receive push notifications need it
  Channel.push: *push
  Push.activate: *push
  Push.deactivate: *push
  ChannelStateChange.hasBacklog: it is optional (RTL2i)
  ClientOptions.agents: it is optional (RSC7d6)
  ClientOptions.fallbackHostsUseDefault: it is optional (TO3k7)
  ClientOptions.restHost: it is optional and deprecated (TO3k2)
  ClientOptions.realtimeHost: it is optional and deprecated (TO3k3)
  TokenDetails.fromJson: it is optional in a language without static types (TD7)
  TokenRequest.fromJson: it is optional in a language without static types (TE6)

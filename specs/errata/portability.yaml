# Faults that only show on an SDK which makes other legal choices than the one that the tests were first run against.
version: 1
errata:
  - name: request-takes-a-version
    reason: The test calls request() without its version, which is a mandatory parameter.
    clause: [RSC19f, RSC19f1]
    tests: ['rest/unit/**', 'rest/integration/**']
    edits:
      - pattern: .request("GET", $path)
        where: { path: '"/channels/(?:test"|"\s*\+\s*channel_name)' }
        replace: '.request("GET", $path, version: 3)'
        match: all

  - name: status-reply-is-whole-channel-details
    reason: The mock answers status() with ChannelDetails that lack a status or its occupancy, and the service sends both.
    clause: [RSL8a, CHD2b, CHS2b, CHO2a]
    tests: rest/unit/**
    when: .status()
    edits:
      - find: '{"channelId": "test", "status": {"isActive": true}}'
        replace: '{"channelId": "test", "status": {"isActive": true, "occupancy": {"metrics": {"connections": 0, "publishers": 0, "subscribers": 0, "presenceConnections": 0, "presenceMembers": 0, "presenceSubscribers": 0}}}}'
        match: all

  - name: one-message-need-not-be-a-list
    reason: >-
      The test reads the body of a publish as a list. No clause says whether one message goes alone or as a list of one,
      and the service takes both.
    clause: [RSL1a, RSL1b]
    files: [uts/rest/unit/channel/idempotency.md, uts/rest/unit/channel/publish.md, uts/rest/unit/encoding/message_encoding.md]
    when: .publish(
    unless: 'publish(messages:'
    edits:
      - regex: '(?:parse_json|msgpack_decode)\(\s*(?:request|captured_requests\[\s*\d\s*\])\.body,?\s*\)'
        replace: as_list($&)
        match: all

  - name: absent-encoding-is-left-out
    reason: The mock sends a null encoding. On the wire an encoding is text, and a message that has none leaves it out.
    clause: [TM2e, TP3f, 'protocol.md: Message']
    tests: ['rest/unit/**', 'realtime/unit/**']
    edits:
      - regex: ',\s*"?encoding"?: null'
        replace: ''
        match: all

  - name: absent-encoding-row-is-left-out
    reason: One row gives a null encoding. On the wire an encoding is text, and a message that has none leaves it out.
    clause: [TM2e, TP3f, 'protocol.md: Message']
    tests: [rest/unit/TM3/from-encoded-decodes-encoding-1, rest/unit/TP3/presence-encoded-data-from-json-1]
    edits:
      - find: ', "encoding": test_case.encoding'
        replace: ''
      - pattern: json_data = {$fields*}
        after: |
          IF test_case.encoding IS NOT null:
            json_data["encoding"] = test_case.encoding

  - name: colon-in-a-path-may-be-bare
    reason: The test demands that a colon be escaped. In a path segment it means the same either way, and no clause chooses.
    clause: [RSL8, RSL15b, RSH1b1, 'RFC 3986, section 3.3']
    tests:
      - rest/unit/RSL8/status-special-chars-encoded-1
      - rest/unit/RSL15b/serial-url-encoded-path-3
      - rest/unit/RSH1b1/get-url-encodes-deviceid-2
    edits:
      - find: .url.path
        replace: .url.path.split(":").join("%3A")

  - name: status-name-has-a-character-to-escape
    reason: >-
      The channel's name has only a colon, which may stay bare, and a space, which HTTP libraries escape by themselves.
      A slash shows whether the SDK escapes the name.
    clause: RSL8
    tests: rest/unit/RSL8/status-special-chars-encoded-1
    edits:
      - find: '"namespace:my channel"'
        replace: '"namespace:my channel/1"'
        match: all

  - name: capability-text-may-be-spaced
    reason: The test compares a capability as text, and the spacing of its JSON is not specified.
    clause: [RSA6, TE3, TD5]
    tests:
      - rest/unit/RSA6b/explicit-capability-preserved-0
      - rest/unit/RSA6c/capability-from-default-params-0
      - rest/unit/RSA6d/explicit-capability-overrides-default-0
      - rest/unit/RSA16a/reflects-capability-1
      - rest/unit/TD1/token-details-attributes-0
      - rest/unit/TD/token-details-from-json-0
    edits:
      - pattern: ASSERT $owner.capability == $text
        where: { text: '.\{.*\}.' }
        replace: ASSERT parse_json($owner.capability) == parse_json($text)
        match: all

  - name: callback-token-has-the-client-id
    reason: The callback gives an identified client the details of an anonymous token, which the client may refuse.
    clause: [RSA12a, RSA15a]
    tests: rest/unit/RSA12a/clientid-passed-to-callback-0
    edits:
      - find: 'token: "tok",'
        replace: 'token: "tok", clientId: "library-client-id",'

  - name: auth-url-token-has-the-client-id
    reason: The authUrl gives an identified client the details of an anonymous token, which the client may refuse.
    clause: [RSA12a, RSA15a]
    tests: rest/unit/RSA12b/clientid-sent-to-authurl-0
    edits:
      - find: '"token": "url-token",'
        replace: '"token": "url-token", "clientId": "url-client-id",'

  - name: payload-is-valid-base64
    reason: The test expects the Base64 step to succeed on text that is not Base64, and then that step must stay in the encoding.
    clause: RSL6b
    tests: rest/unit/RSL6b/unrecognized-encoding-preserved-0
    edits:
      - find: '"encrypted-data-here"'
        replace: base64("encrypted-data-here")

  - name: callback-error-may-be-the-cause
    reason: The test wants the callback's words in the message. The wording is the SDK's, which may attach the error as the cause.
    clause: [RSA4e, TI1]
    tests: rest/unit/RSA8d/callback-error-propagated-4
    edits:
      - find: error.message CONTAINS "Authentication server unavailable"
        replace: error.message CONTAINS "Authentication server unavailable" OR error.cause.message CONTAINS "Authentication server unavailable"

  - name: authorize-waits-for-the-first-attempt
    reason: >-
      The test counts on the first attempt having its token and socket as soon as the state is CONNECTING. A client may
      start on them a moment later, and then there is no attempt to halt.
    clause: [RTC8b, RTC8b1]
    tests: [realtime/unit/RTC8b/authorize-connecting-halts-attempt-0, realtime/unit/RTC8b1/authorize-connecting-fails-on-failed-0]
    edits:
      - find: AWAIT client.auth.authorize()
        before: AWAIT UNTIL connection_attempt_count == 1

  - name: timed-out-attempt-reached-the-proxy
    reason: The test also passes on a client that times out without ever reaching the server whose silence it is about.
    clause: RTN14c
    tests: realtime/proxy/RTN14c/connection-timeout-0
    edits:
      - find: ASSERT client.connection.key IS null
        after: ASSERT session.get_log().filter(e => e.type == "ws_connect").length >= 1

  - name: detach-is-checked-to-wait-for-the-attach
    reason: The test checks only the order of ATTACH and DETACH, so it passes on a client that does not wait for the reply.
    clause: RTL5i
    tests: realtime/unit/RTL5i/detach-while-attaching-1
    edits:
      - find: detach_future = channel.detach()
        after: ASSERT length(messages_from_client) == 1

  - name: heartbeats-false-needs-ping-frames
    reason: >-
      The test is for a client that can see ping frames, and it also passes on one that cannot and should have sent
      heartbeats=true. Sending a ping frame makes it unsupported there.
    clause: RTN23b
    tests: realtime/unit/RTN23b/heartbeats-false-query-param-0
    edits:
      - find: AWAIT_STATE client.connection.state == ConnectionState.connected
        after: mock_ws.active_connection.send_ping_frame()

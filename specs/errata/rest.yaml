version: 1
errata:
  - name: error-reply-is-a-whole-error-info
    reason: The mock's error lacks a code or a message, and an ErrorInfo has both. Its statusCode is optional on the wire.
    clause: [TI1, TI2, 'protocol.md: Error']
    tests: rest/unit/**
    edits:
      - find: '"error": {}'
        replace: '"error": {"code": 50000, "message": "Error"}'
        match: all
        optional: true
      - pattern: '"error": {"code": $code}'
        replace: '"error": {"code": $code, "message": "Error"}'
        match: all
        optional: true

  - name: checked-status-is-in-the-reply
    reason: The test checks the statusCode of an error to which the mock gives none.
    clause: [TI1, TI2]
    tests: rest/unit/RSC15l/http-4xx-no-fallback-5
    edits:
      - find: '{"code": status_code * 100}'
        replace: '{"code": status_code * 100, "statusCode": status_code, "message": "Error"}'

  - name: link-is-relative-to-the-resource
    reason: The mock's Link gives a path from the root, or no query. The service links to a page as ./name?query.
    clause: [TG4, TG5, TG6]
    tests: rest/unit/**
    when: rel=
    edits:
      - regex: '</channels/(?:test|"\s*\+\s*channel_name\s*\+\s*")/(?:presence/(?=history))?'
        replace: <./
        match: all
        optional: true
      - find: </stats?
        replace: <./stats?
        optional: true
      - find: <./messages>
        replace: <./messages?cursor=first>
        match: all
        optional: true

  - name: link-cell-is-relative-to-the-resource
    reason: The table's Link gives a path from the root, or no query. The service links to a page as ./name?query.
    clause: [TG4, TG5, TG6]
    tests: rest/unit/TG/link-header-parsing-1
    in: tables
    edits:
      - find: </path?
        replace: <./messages?
        match: all
      - find: </path>
        replace: <./messages?cursor=first>
        match: all

  - name: presence-action-is-a-number-on-the-wire
    reason: The test writes a presence action on the wire as a word, and it is a number there.
    clause: TP2
    tests: [rest/unit/TP3/presence-from-json-0, rest/unit/TP3/presence-to-json-2, rest/unit/TP3/null-attributes-omitted-3, rest/unit/TP4/from-encoded-presence-0, rest/unit/TP3/presence-encoded-data-from-json-1]
    edits:
      - regex: '("action"\s*(?::|\]\s*==))\s*"enter"'
        replace: $1 2
        match: all

  - name: leave-is-action-3
    reason: The mock sends action 4, which is UPDATE, and the test expects LEAVE.
    clause: TP2
    tests: rest/unit/RSP4/history-pagination-1
    edits:
      - find: '"action": 4'
        replace: '"action": 3'

  - name: ciphertext-is-whole
    reason: The ciphertext is ably-common's presence fixture with its last block cut off, so it cannot be decrypted.
    clause: RSL6a
    tests: rest/unit/RSP5/decode-cipher-channel-7
    edits:
      - pattern: encrypted_data = $text
        where: { text: '".*"' }
        replace: 'encrypted_data = load_json("ably-common/test-resources/test-app-setup.json").post_apps.channels[0].presence.last.data'

  - name: absent-default-is-also-checked
    reason: The only check is skipped when the SDK leaves the parameter to the service, so the test may check nothing.
    clause: [RSL2b2, RSL2b3]
    tests: [rest/unit/RSL2b1/default-direction-backwards-0, rest/unit/RSL2b3/default-limit-hundred-0]
    edits:
      - pattern: 'IF $name IN request.url.query_params: ASSERT'
        replace: ASSERT $name NOT IN request.url.query_params OR

  - name: removal-reaches-the-service
    reason: The test makes no check. The success that it describes is a DELETE that the service accepts.
    clause: [RSH1b4, RSH1b5, RSH1c4, RSH1c5]
    tests:
      - rest/unit/RSH1b4/remove-nonexistent-succeeds-1
      - rest/unit/RSH1b5/remove-where-no-match-succeeds-2
      - rest/unit/RSH1c4/remove-nonexistent-succeeds-2
      - rest/unit/RSH1c5/remove-where-no-match-succeeds-2
    edits:
      - find: AWAIT client.push.admin
        after: ASSERT [request.method FOR request IN mock_http.captured_requests] == ["DELETE"]

  - name: set-options-replaces-a-cipher
    reason: The test makes no check that the stored options are updated. A cipher's key length shows which are in use.
    clause: [RSL7, RSL5a]
    tests: rest/unit/RSL7/setoptions-updates-options-0
    edits:
      - find: client = Rest(
        before: |
          mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, {"serials": ["s1"]}))
          install_mock(mock_http)
      - find: channels.get("test-RSL7")
        replace: 'channels.get("test-RSL7", RestChannelOptions(cipher: {key: random_bytes(16)}))'
      - find: AWAIT channel.setOptions(RestChannelOptions())
        replace: |
          AWAIT channel.setOptions(RestChannelOptions(cipher: {key: random_bytes(32)}))
          AWAIT channel.publish(name: "event", data: "secret")
          sent = as_list(parse_json(mock_http.captured_requests[0].body))[0]
          ASSERT sent["encoding"] CONTAINS "cipher+aes-256-cbc"

  - name: set-options-applies-a-cipher
    reason: The test makes no check. Its comment asks for one that a cipher set this way applies to a later publish.
    clause: [RSL7, RSL5a]
    tests: rest/unit/RSL7/setoptions-stores-options-1
    edits:
      - find: respond_with(200, [])
        replace: 'respond_with(201, {"serials": ["s1"]})'
      - find: AWAIT channel.setOptions(RestChannelOptions())
        replace: |
          AWAIT channel.setOptions(RestChannelOptions(cipher: {key: random_bytes(16)}))
          AWAIT channel.publish(name: "event", data: "secret")
          ASSERT as_list(parse_json(mock_http.captured_requests[0].body))[0]["encoding"] CONTAINS "cipher+aes-128-cbc"

  - name: absent-id-stays-absent-in-a-mixed-batch
    reason: The test expects an ID to be generated, and when any message of a batch has one, none is.
    clause: RSL1k3
    tests: rest/unit/RSL1k/mixed-ids-in-batch-1
    edits:
      - pattern: body[1]["id"] matches $format
        replace: body[1]["id"] IS null

  - name: json-data-is-text-on-the-wire
    reason: The test expects an object in the request, and JSON data is sent as text.
    clause: [RSL4c3, RSL4d3]
    tests: rest/unit/RSL1a/publish-message-array-1
    edits:
      - find: body[1]["data"]
        replace: parse_json(body[1]["data"])

  - name: null-fields-compared-one-by-one
    reason: >-
      The test is about JSON, and its client sends MessagePack. It also wraps the expected list in another list, and
      leaves no room for a message's action or for the ID that idempotent publishing adds by default. The clause is about
      name and data.
    clause: [RSL1e, RSL1k1, TM2j, TO3f]
    tests: rest/unit/RSL1e/null-name-and-data-0
    edits:
      - find: 'key: "appId.keyId:keySecret"'
        replace: 'key: "appId.keyId:keySecret", useBinaryProtocol: false'
      - find: ASSERT body == [test_case.expected_body]
        replace: |
          ASSERT body.length == 1
          ASSERT body[0]["name"] == test_case.expected_body[0]["name"]
          ASSERT body[0]["data"] == test_case.expected_body[0]["data"]

  - name: message-size-comes-from-the-table
    reason: The code names columns that the table does not have, and the size of a message includes its five-byte name.
    clause: [RSL1i, TM6a]
    tests: rest/unit/RSL1i/message-size-limit-0
    edits:
      - find: test_case.size
        replace: (int(test_case.message_size.split(" ")[0]) - 5)
      - find: expected == "Success"
        replace: expected STARTS WITH "Success"

  - name: decoded-credentials-are-bytes
    reason: The test compares the bytes that base64_decode gives with text.
    clause: RSA11
    tests: rest/unit/RSC19b/uses-configured-auth-0
    edits:
      - find: ASSERT credentials
        replace: ASSERT utf8_decode(credentials)

  - name: one-reply-allows-no-fallback
    reason: The mock has one reply, to an error that the client must retry on fallback hosts.
    clause: [RSC15a, RSC15l]
    tests:
      - rest/unit/RSC19d/response-status-code-0
      - rest/unit/RSC19d/response-success-indicator-1
      - rest/unit/RSC8e/unsupported-content-type-0
      - rest/unit/RSC13/request-timeout-enforced-0
    edits:
      - find: 'key: "appId.keyId:keySecret"'
        replace: 'key: "appId.keyId:keySecret", fallbackHosts: []'
        match: all

  - name: only-one-fallback-host-is-stubbed
    reason: The mock answers one fallback host, and the client picks among five at random.
    clause: RSC15a
    tests: [rest/unit/RSC15f/successful-fallback-cached-0, rest/unit/RSC15f/cached-fallback-expires-1]
    edits:
      - find: 'key: "appId.keyId:keySecret"'
        replace: 'key: "appId.keyId:keySecret", fallbackHosts: ["main.a.fallback.ably-realtime.com"]'

  - name: network-errors-are-worded-by-the-platform
    reason: The test looks for a word in one spelling, and the wording of a network error is left to the platform.
    clause: [RSC19e, RSC13]
    tests: [rest/unit/RSC19e/network-error-propagated-0, rest/unit/RSC19e/timeout-error-handling-1, rest/unit/RSC13/request-timeout-enforced-0]
    edits:
      - regex: 'CONTAINS "(timeout|connect)(?:ion)?"'
        replace: CONTAINS "$1" (case insensitive)

  - name: basic-auth-over-http-may-fail-on-use
    reason: The test lets only the constructor fail, and the error is due when basic auth is used.
    clause: [RSC18, RSA1]
    tests: rest/unit/RSC18/basic-auth-over-http-rejected-1
    edits:
      - regex: '^Rest\(\s*options'
        replace: |-
          install_mock(MockHttpClient(onRequest: (req) => req.respond_with(200, [])))
          AWAIT Rest(options
      - find: )) FAILS WITH
        replace: )).channels.get("test").history() FAILS WITH
      - find: mock_http = MockHttpClient()
        after: install_mock(mock_http)

  - name: request-id-must-be-present
    reason: Two absent request IDs are equal, so the test passes on an SDK that sends none.
    clause: RSC7c
    tests: rest/unit/RSC7c/request-id-preserved-fallback-1
    edits:
      - find: ASSERT request_id_1 == request_id_2
        before: ASSERT request_id_1 IS NOT empty

  - name: log-wording-is-not-specified
    reason: The test looks for one SDK's wording of a log line, and what is logged is left to the platform.
    clause: TO3b
    tests: rest/unit/TO3b/log-level-changeable-0
    edits:
      - find: 'ANY log IN debug_logs: log.message CONTAINS "HTTP request"'
        replace: debug_logs.length > 0

  - name: log-context-is-not-specified
    reason: It demands a structured context for each log line, which no clause describes.
    clause: TO3c
    tests: [rest/unit/TO3c/custom-handler-structured-events-0, rest/unit/TO3c2/context-contains-expected-keys-0]
    when: .context
    specError: true

  - name: error-info-has-a-status-and-message
    reason: The test builds an ErrorInfo without the status and message that the type requires.
    clause: TI1
    tests: rest/unit/TI1/errorinfo-attributes-0
    edits:
      - find: 'href: "https'
        replace: 'statusCode: 400, message: "Bad request", href: "https'

  - name: exception-wrapper-is-not-specified
    reason: It tests a wrapper class that the features spec does not have.
    clause: TI1
    tests: rest/unit/TI/ably-exception-wraps-errorinfo-2
    when: AblyException(errorInfo
    specError: true

  - name: error-equality-is-not-specified
    reason: It demands equality by value between errors, which no clause requires.
    clause: TI1
    tests: rest/unit/TI/error-equality-5
    when: error1 == error2
    specError: true

  - name: a-silent-log-is-allowed
    reason: >-
      The check forbids entries below the default level, and an SDK may rightly log nothing here. ALL needs at least one
      item, so the same check is written as a prohibition.
    clause: RSC2
    tests: rest/unit/RSC2/default-log-level-warn-0
    edits:
      - find: 'ASSERT ALL log IN captured_logs: log.level IN [error, warn]'
        replace: 'ASSERT NOT (ANY log IN captured_logs: log.level NOT IN [error, warn])'

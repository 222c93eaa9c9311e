# Faults that show on an SDK which takes the mock's word, or the features spec's, more strictly than the tests do.
version: 1
errata:
  - name: connected-names-the-identified-client
    reason: >-
      The client has a clientId, and the mock's connectionDetails have none, which forbids the client any identity. The
      service sends the clientId back. Without it enter() may fail for that reason alone, also where a test wants another.
    clause: [CD2a, RTN21, RSA7e1]
    files: uts/realtime/unit/presence/*.md
    when: 'key: "fake.key:secret", clientId: "my-client"'
    edits:
      - find: 'ConnectionDetails('
        replace: 'ConnectionDetails(clientId: "my-client", '
        match: all
        optional: true
      - find: CONNECTED_MESSAGE
        replace: >-
          ProtocolMessage(action: CONNECTED, connectionId: "test-connection-id", connectionDetails:
          ConnectionDetails(clientId: "my-client", connectionKey: "test-connection-key", connectionStateTtl: 120000,
          maxIdleInterval: 15000))
        match: all
        optional: true

  - name: plain-proxy-needs-token-auth
    reason: The client has a key and no TLS, which is an error. Like the other proxy tests, it needs a token.
    clause: [RSA1, RSC18]
    tests:
      - realtime/proxy/RTN14a/fatal-connect-error-0
      - realtime/proxy/RTN14c/connection-timeout-0
      - realtime/proxy/RTN14d/retry-after-refused-0
      - realtime/proxy/RTN14g/server-error-causes-failed-0
    edits:
      - find: 'key: api_key,'
        replace: 'token: generate_jwt(keyName: extract_key_name(api_key), keySecret: extract_key_secret(api_key)),'

  - name: plain-http-needs-token-auth
    reason: One row gives a client basic auth and no TLS, which it may refuse as soon as it is made.
    clause: [RSA1, RSC18]
    tests: rest/unit/RSC18/tls-controls-protocol-scheme-0
    edits:
      - find: 'tls: test_case.tls'
        replace: 'useTokenAuth: true, tls: test_case.tls'

  - name: close-does-not-wait-for-closed
    reason: The test takes close() to return once the connection is CLOSED. It only starts the closing.
    clause: RTN12a
    tests:
      - realtime/unit/RTL4b/fails-connection-closed-0
      - realtime/unit/RTL6c4/fails-conn-closed-1
      - realtime/unit/RTN7e/pending-fail-closed-1
    edits:
      - find: ASSERT client.connection.state == ConnectionState.closed
        replace: AWAIT_STATE client.connection.state == ConnectionState.closed

  - name: connection-to-recover-is-not-resumed-first
    reason: >-
      The test closes the first client while it is already resuming. If the resume wins, the client's CLOSE ends the
      connection that the second client is to recover. The proxy now refuses the resume, and the test waits for that.
    clause: [RTN15a, RTN12f, RTN12d]
    tests: realtime/proxy/RTN16d/recovery-preserves-connid-0
    edits:
      - find: 'rules: []'
        match: 1
        replace: 'rules: [{"match": {"type": "ws_connect", "queryContains": {"resume": "*"}}, "action": {"type": "refuse_connection"}}]'
      - find: client_1.connection.close()
        before: |
          poll_until(() => session_1.get_log().filter(e => e.type == "ws_connect").length >= 2, interval: 100ms, timeout: 20s)
          poll_until(() => client_1.connection.state == ConnectionState.disconnected, interval: 100ms, timeout: 10s)

  - name: list-of-actions-is-optional
    reason: The test is about bulk entry, and subscribes with a list of actions, which an SDK need not accept.
    clause: RTP6b
    tests: realtime/integration/RTP4/bulk-enter-observed-0
    edits:
      - find: 'action: [ENTER, PRESENT],'
        replace: ''
      - find: entered_client_ids.add(event.clientId)
        replace: |-
          IF event.action IN [ENTER, PRESENT]:
            entered_client_ids.add(event.clientId)

  - name: plus-in-a-path-may-be-bare
    reason: The test demands that a colon and a plus sign be escaped. In a path segment each means the same either way.
    clause: [RSL11b, 'RFC 3986, section 3.3']
    tests: rest/unit/RSL11b/url-encodes-serial-1
    edits:
      - find: .url.path
        replace: .url.path.split(":").join("%3A").split("+").join("%2B")

  - name: history-has-two-paths
    reason: >-
      The test demands that history be read from /messages. No clause gives the path, and upstream's own RTN17e test
      expects /history, the service's other name for it. A colon in the channel's name need not be escaped either.
    clause: [RSL2, 'RFC 3986, section 3.3']
    tests: [rest/unit/RSL2/request-url-format-0, rest/unit/RSC25/request-path-preserved-4]
    edits:
      - find: .url.path
        replace: .url.path.split("/history").join("/messages").split(":").join("%3A")

  - name: host-header-may-name-the-port
    reason: The test wants the bare host name in the Host header, which may also give the port.
    clause: [RSC15j, 'RFC 9110, section 7.2']
    tests: rest/unit/RSC15j/host-header-matches-request-0
    edits:
      - regex: '==\s*(request_\d\.url\.host)'
        replace: 'IN [$1, $1 + ":443"]'
        match: all

  - name: conflict-may-be-found-by-the-client
    reason: The test wants ClientOptions itself to refuse the pair. The clause does not say when, and a client's constructor may.
    clause: REC1b1
    tests: rest/unit/TO/conflicting-options-validation-1
    edits:
      - pattern: ClientOptions($options*) FAILS
        replace: 'Rest(options: ClientOptions($options)) FAILS'

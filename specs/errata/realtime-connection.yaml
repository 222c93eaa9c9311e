version: 1
errata:
  - name: constructor-string-in-pseudocode
    reason: The test points at a file that does not exist, and lists its cases in prose.
    clause: [RTC12, RSC1a]
    tests: realtime/unit/RTC12/constructor-string-detection-0
    digest: 'dc5659348'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(200, []))
      install_mock(mock_http)
      install_mock(MockWebSocket(onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE)))
      AWAIT Realtime("app.key:secret").channels.get("lobby").history()
      ASSERT mock_http.captured_requests[0].headers["Authorization"] == "Basic " + base64("app.key:secret")
      AWAIT Realtime("a-token").channels.get("lobby").history()
      ASSERT mock_http.captured_requests[1].headers["Authorization"] IN ["Bearer a-token", "Bearer " + base64("a-token")]
      Realtime("") FAILS WITH error

  - name: realtime-credentials-run-rsc1b
    reason: The test only points at the REST test of missing credentials.
    clause: RTC12
    tests: realtime/unit/RTC12/invalid-arguments-error-1
    runs:
      - file: uts/rest/unit/auth/auth_scheme.md
        tests: rest/unit/RSC1b/no-auth-method-error-0
        edits:
          - find: Rest(
            replace: Realtime(

  - name: realtime-request-runs-rest-tests
    reason: The test only says to run the REST tests on a realtime client.
    clause: RTC9
    tests: realtime/unit/RTC9/request-proxies-rest-0
    runs:
      - file: uts/rest/unit/request.md
        edits:
          - find: 'Rest(options: ClientOptions('
            replace: 'Realtime(options: ClientOptions(autoConnect: false, '
            match: all

  - name: realtime-stats-runs-rest-tests
    reason: The test only says to run the REST tests on a realtime client.
    clause: RTC5a
    tests: realtime/unit/RTC5/stats-proxies-rest-0
    runs:
      - file: uts/rest/unit/stats.md
        edits:
          - find: 'Rest(options: ClientOptions('
            replace: 'Realtime(options: ClientOptions(autoConnect: false, '
            match: all

  - name: realtime-time-runs-rest-tests
    reason: The test only says to run the REST tests on a realtime client.
    clause: RTC6a
    tests: realtime/unit/RTC6/time-proxies-rest-0
    runs:
      - file: uts/rest/unit/time.md
        edits:
          - find: 'Rest(options: ClientOptions('
            replace: 'Realtime(options: ClientOptions(autoConnect: false, '
            match: all

  - name: updated-key-runs-the-resume-test
    reason: The test only repeats one check of the resume test, with no set-up of its own.
    clause: RTN15e
    tests: realtime/unit/RTN15e/connection-key-updated-0
    pseudocode: |
      mock_ws = MockWebSocket(onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE(connectionKey: "key-1")))
      install_mock(mock_ws)
      client = Realtime(options: ClientOptions(key: "app.key:secret"))
      AWAIT_STATE client.connection.state == ConnectionState.connected
      ASSERT client.connection.key == "key-1"
      mock_ws.onConnectionAttempt = (conn) => conn.respond_with_success(CONNECTED_MESSAGE(connectionKey: "key-1-updated"))
      mock_ws.simulate_disconnect()
      AWAIT UNTIL mock_ws.events.filter(e => e.type == CONNECTION_SUCCESS).length == 2
      AWAIT_STATE client.connection.state == ConnectionState.connected
      ASSERT client.connection.key == "key-1-updated"
    when: key-1-updated
    unless: MockWebSocket

  - name: fallback-needs-a-connectivity-check
    reason: A client tries a fallback host only once the connectivity check says yes, and the test has no mock to say it.
    clause: [RTN17j, RTN17f1]
    tests:
      - realtime/unit/RTN15h3/non-token-error-resume-0
      - realtime/unit/RTN17i/prefer-primary-domain-0
      - realtime/unit/RTN17f/fallback-on-error-0
      - realtime/unit/RTN17f1/disconnected-5xx-fallback-0
      - realtime/unit/RTN17h/fallback-domains-from-rec2-0
      - realtime/unit/RTN17j/fallback-random-order-1
    edits:
      - find: install_mock(mock_ws)
        after: 'install_mock(MockHttpClient(onRequest: (req) => req.respond_with(200, "yes")))'

  - name: unresolvable-host-is-a-dns-error
    reason: The test passes text where the mock takes a protocol message. It means a host that does not resolve.
    clause: RSC15l1
    tests: realtime/unit/RTN17f/fallback-on-error-0
    edits:
      - find: respond_with_error("Host unresolvable")
        replace: respond_with_dns_error()

  - name: primary-is-ready-before-the-drop
    reason: The client reconnects at once, so the test resets its mock too late to see that attempt.
    clause: RTN15a
    tests: realtime/unit/RTN17i/prefer-primary-domain-0
    edits:
      - find: mock_ws.active_connection.close()
        through: 5 seconds
        replace: ''
      - find: AWAIT_STATE client.connection.state == ConnectionState.connected
        match: last
        before: |
          mock_ws.active_connection.close()
          AWAIT_STATE client.connection.state == ConnectionState.disconnected

  - name: history-goes-to-messages
    reason: The mock does not answer the connectivity check, knows only one of history's two paths, and gives it the wrong shape.
    clause: [RTN17j, RSL2a, RTN17e]
    tests: realtime/unit/RTN17e/http-uses-same-fallback-0
    edits:
      - find: '"/history"'
        replace: '"/channels/"'
        match: all
      - find: 'respond_with(200, { "items"'
        through: '})'
        replace: respond_with(200, [])
      - find: respond_with(200, {})
        replace: respond_with(200, "yes")

  - name: fallback-id-is-only-described
    reason: The test calls a function that only its comment describes.
    clause: [RTN17e, REC2c1]
    tests: realtime/unit/RTN17e/http-uses-same-fallback-0
    helper: |
      function EXTRACT_FALLBACK_ID(host):
        RETURN host.split(".")[1]

  - name: renewal-needs-token-auth
    reason: The test counts token requests, and a client with a key alone uses basic auth and makes none.
    clause: RSA4
    tests:
      - realtime/unit/RTN15h2/token-error-renew-success-0
      - realtime/unit/RTN15c5/token-error-during-resume-0
      - realtime/unit/RTN14b/token-error-with-renewal-0
      - realtime/unit/RTN15h2/token-error-renew-fails-1
    edits:
      - find: 'autoConnect: false'
        replace: 'useTokenAuth: true, autoConnect: false'

  - name: only-the-renewal-fails
    reason: The mock refuses every token request, so a client on token auth could not connect in the first place.
    clause: RTN15h2
    tests: realtime/unit/RTN15h2/token-error-renew-fails-1
    edits:
      - find: 'IF req.url.path CONTAINS "/keys/":'
        replace: |-
          IF mock_http.captured_requests.length == 1:
            req.respond_with(200, {"token": "first-token", "issued": now(), "expires": now() + 3600000})
          ELSE:

  - name: token-that-cannot-be-renewed-is-40171
    reason: The test expects the server's own error, and a client that cannot renew its token reports 40171.
    clause: RSA4a2
    tests: realtime/unit/RTN15h1/token-error-no-renew-0
    edits:
      - find: errorReason.code == 40142
        replace: errorReason.code == 40171

  - name: second-attempt-is-not-the-second-event
    reason: The mock's events include more than attempts, so the second event belongs to the first connection.
    clause: RTN15b1
    tests: realtime/unit/RTN15h3/non-token-error-resume-0
    edits:
      - find: mock_ws.events[1]
        replace: mock_ws.events.filter(e => e.type == CONNECTION_ATTEMPT)[1].data

  - name: resume-no-longer-stops-after-the-ttl
    reason: It asserts a retired clause. A client now goes on trying to resume however long it has been away.
    clause: RTN14h
    tests: realtime/unit/RTN15g/state-cleared-after-ttl-0
    when: '"resume" NOT IN'
    specError: true

  - name: default-ttl-is-two-minutes
    reason: The test sets a variable to a short TTL, which no client can see.
    clause: DF1a
    tests: [realtime/unit/RTN14e/disconnected-to-suspended-0, realtime/unit/RTN25/error-reason-suspended-2]
    edits:
      - regex: 'DEFAULT_CONNECTION_STATE_TTL\s*=\s*5000\b.*'
        replace: DEFAULT_CONNECTION_STATE_TTL = 120000

  - name: suspension-takes-the-ttl
    reason: The test waits for SUSPENDED with the clock stopped, and its mock accepts a connection long before the TTL.
    clause: [RTN14e, RTN14f]
    tests: realtime/unit/RTN14f/suspended-retries-indefinitely-0
    edits:
      - find: 'IF connection_attempt_count < 3:'
        replace: 'IF before_suspension IS null OR connection_attempt_count < before_suspension + 2:'
      - find: client.connect()
        before: before_suspension = null
      - find: AWAIT_STATE client.connection.state == ConnectionState.suspended
        replace: |-
          ADVANCE_TIME(120100)
          AWAIT_STATE client.connection.state == ConnectionState.suspended
          before_suspension = connection_attempt_count
      - find: WAIT_FOR connection_attempt_count >= 2
        replace: WAIT_FOR connection_attempt_count > before_suspension
      - find: ASSERT connection_attempt_count >= 3
        replace: ASSERT connection_attempt_count >= before_suspension + 2

  - name: suspending-mock-counts-its-own-attempts
    reason: The third mock reads a counter that only the first one changes, so it accepts every attempt.
    clause: RTN14e
    tests: realtime/unit/RTN16g2/recovery-key-null-inactive-0
    edits:
      - find: 'IF connection_attempt_count == 1:'
        replace: 'IF mock_ws_suspended.events.filter(e => e.type == CONNECTION_ATTEMPT).length == 1:'

  - name: mock-events-are-not-proxy-events
    reason: The test filters the mock's events by the fields of the proxy's log, so it finds none.
    clause: 'helpers/mock_websocket.md: MockEventType'
    tests: [realtime/unit/RTN16f/recover-initializes-msgserial-0, realtime/unit/RTN16j/recover-channel-serials-0]
    edits:
      - find: e.type == "ws_frame" AND e.direction == "client_to_server"
        replace: e.type == MESSAGE_FROM_CLIENT

  - name: channel-retry-delay-is-measured
    reason: >-
      The test sends ERROR, which fails a channel, where it needs DETACHED. It also reads a retryIn that only a
      connection's state change has, so the delays are taken from the clock instead.
    clause: [RTL14, RTL13b, RTB1]
    tests: realtime/unit/RTB1/suspended-channel-retry-delay-1
    edits:
      - find: 'action: ERROR'
        replace: 'action: DETACHED'
      - find: retry_delays = []
        after: suspended_at = null
      - find: retry_delays.append(change.retryIn)
        replace: suspended_at = now()
      - find: 'IF change.current == ChannelState.suspended:'
        before: |
          IF change.previous == ChannelState.suspended AND change.current == ChannelState.attaching:
            retry_delays.append(now() - suspended_at)

  - name: heartbeats-depends-on-the-platform
    reason: The test is for a client that cannot see ping frames, and says so only in prose. One that can should send false.
    clause: RTN23b
    tests: realtime/unit/RTN23a/heartbeats-true-query-param-0
    edits:
      - find: install_mock(mock_ws)
        after: mock_ws.require_hidden_ping_frames()

  - name: reauth-keeps-the-connection-id
    reason: The mock gives a live connection a new ID, which the service never does, as upstream's own RTN24 test notes.
    clause: [RTN24, 'protocol.md: connectionId']
    tests: realtime/unit/RTC8a1/successful-reauth-update-event-0
    edits:
      - find: '"connection-id-2"'
        replace: '"connection-id-1"'
        match: all

  - name: state-changes-are-not-states
    reason: The test records state changes and compares them with states.
    clause: TA2
    tests: realtime/unit/RTC8a2/failed-reauth-connection-failed-0
    edits:
      - find: state_changes.append(change)
        replace: state_changes.append(change.current)

  - name: failed-reauth-sets-the-error-reason
    reason: It expects no errorReason after a failed reauth. The clause, and upstream's other RSA4c3 test, say that it is set.
    clause: RSA4c1
    tests: realtime/unit/RSA4c3/callback-error-connected-stays-0
    when: errorReason IS null
    specError: true

  - name: closed-may-already-have-been-emitted
    reason: The test accepts that the connection is already CLOSED, and then waits for a later CLOSED event.
    clause: RTE4
    tests: realtime/unit/RTC16/close-method-0
    edits:
      - find: AWAIT client.connection.once(ConnectionEvent.closed)
        replace: AWAIT closed_event
      - find: 'mock_ws.on_message(action: CLOSE'
        before: closed_event = client.connection.once(ConnectionEvent.closed)

  - name: count-after-the-immediate-retry
    reason: The test takes its count at the first DISCONNECTED, before the immediate retry that it means to include.
    clause: RTN15a
    tests: realtime/unit/RTC7/disconnected-retry-timeout-2
    edits:
      - find: count_after_immediate = connection_attempt_count
        before: process_pending_events()

# Faults in uts/realtime/unit/presence.
version: 1
errata:
  # Identity

  - name: wildcard-client-id-comes-from-the-service
    reason: The test gives "*" as the clientId option, which is forbidden. A client learns of the wildcard from CONNECTED.
    clause: [RSA7c, RSA7b4, CD2a]
    tests:
      - realtime/unit/RTP8j/enter-wildcard-clientid-errors-1
      - realtime/unit/RTP14a/enterclient-on-behalf-0
      - realtime/unit/RTP15a/updateclient-leaveclient-0
      - realtime/unit/RTP15e/enterclient-implicitly-attaches-0
      - realtime/unit/RTP4/bulk-enterclient-same-connection-0
      - realtime/unit/RTP4/bulk-enterclient-diff-connections-1
    edits:
      - find: 'clientId: "*", autoConnect'
        replace: autoConnect
      - find: respond_with_success(CONNECTED_MESSAGE)
        replace: 'respond_with_success(CONNECTED(clientId: "*"))'
        optional: true
      - pattern: 'action: CONNECTED, connectionId: "$id"'
        where: { id: 'conn-[1A]' }
        replace: '$&, connectionDetails: ConnectionDetails(connectionKey: "key-$id", clientId: "*")'
        optional: true

  - name: identified-client-cannot-enter-others
    reason: A client identified as "admin" enters other clients, which must be an error. It needs the wildcard identity.
    clause: [RTP15f, RTP15a, CD2a]
    tests: realtime/unit/RTP17g/reentry-publishes-enter-with-data-0
    edits:
      - find: 'clientId: "admin", autoConnect'
        replace: autoConnect
      - pattern: 'action: CONNECTED, connectionId: "$id"'
        replace: '$&, connectionDetails: ConnectionDetails(connectionKey: "key-$id", clientId: "*")'

  - name: wildcard-client-cannot-enter-as-itself
    reason: >-
      It needs enter() and enterClient() for another client to succeed on one connection. A wildcard client must refuse
      the first, and an identified client gets an error for the second.
    clause: [RTP8j, RTP15f, RSA7c]
    tests: realtime/unit/RTP15c/enterclient-no-side-effects-0
    when: 'clientId: "*", autoConnect'
    specError: true

  - name: service-refuses-a-mismatched-client-id
    reason: >-
      The error may come from the client or from the service, as the test's own note says, but the mock never answers
      the PRESENCE.
    clause: RTP15f
    tests: realtime/unit/RTP15f/enterclient-mismatched-clientid-0
    edits:
      - find: 'IF msg.action == ATTACH:'
        before: |
          IF msg.action == PRESENCE AND msg.presence[0].clientId == "other-client":
            mock_ws.send_to_client(ProtocolMessage(action: NACK, msgSerial: msg.msgSerial, count: 1, error: ErrorInfo(code: 40012, statusCode: 400, message: "Invalid clientId")))

  # Set-up that cannot reach the state that the test needs

  - name: one-disconnect-does-not-suspend-a-channel
    reason: >-
      The test drops the connection and waits for a SUSPENDED channel, but the mock accepts the immediate reconnection.
      The connection has to stay down until it is SUSPENDED itself.
    clause: [RTL3e, RTL3c, RTN15a, RTN14e]
    tests:
      - realtime/unit/RTP5f/suspended-maintains-presence-map-0
      - realtime/unit/RTL11/queued-presence-fail-suspended-1
      - realtime/unit/RTP11d/get-suspended-errors-default-0
      - realtime/unit/RTP11d/get-suspended-no-wait-returns-1
    edits:
      - find: mock_ws.active_connection.simulate_disconnect()
        before: mock_ws.onConnectionAttempt = (conn) => conn.respond_with_refused()
      - find: AWAIT_STATE channel.state == ChannelState.suspended
        before: |
          LOOP up to 40 times:
            ADVANCE_TIME(5000)
            IF client.connection.state == ConnectionState.suspended:
              BREAK
      - find: client.connect()
        before: enable_fake_timers()

  - name: refused-attach-suspends-the-channel
    reason: >-
      The test wants a DETACHED channel, but DETACHED in answer to an ATTACH leaves it SUSPENDED until the client
      detaches it. The same answer would also fail an enter that wrongly attached, so the state is checked afterwards.
    clause: [RTL13b, RTL5j, RTP8g]
    tests: realtime/unit/RTP16c/presence-errors-other-states-0
    edits:
      - find: ASSERT channel.state == ChannelState.detached
        before: AWAIT channel.detach()
      - find: ASSERT error IS NOT null
        after: ASSERT channel.state == ChannelState.detached

  # Mocks that no helper defines

  - name: each-mock-is-installed-for-its-client
    reason: install_mock has no client parameter. Each mock is installed when its client is about to connect.
    clause: [RTP4, helpers/mock_websocket.md]
    tests: realtime/unit/RTP4/bulk-enterclient-diff-connections-1
    edits:
      - find: 'install_mock(mock_ws_a, client: "A")'
        replace: install_mock(mock_ws_a)
      - find: 'install_mock(mock_ws_b, client: "B")'
        replace: ''
      - find: client_b.connect()
        before: install_mock(mock_ws_b)

  - name: presence-history-params-use-the-http-mock
    reason: No helper defines MockRest. The HTTP mock does its job, and there a query parameter is text.
    clause: [RTP12a, helpers/mock_http.md]
    tests: realtime/unit/RTP12a/history-supports-rest-params-0
    edits:
      - pattern: mock_rest = MockRest($handler*)
        replace: |-
          mock_http = MockHttpClient(
            onRequest: (req) => {
              captured_history_requests.append({ path: req.url.path, params: req.url.query_params })
              req.respond_with(200, [])
            }
          )
          install_mock(mock_http)
      - regex: '(\.params\.\w+\s*==\s*)(\d+)'
        replace: '$1"$2"'
        match: all

  - name: presence-history-result-uses-the-http-mock
    reason: No helper defines MockRest. The HTTP mock does its job, with the actions as their wire numbers.
    clause: [RTP12c, TP2, helpers/mock_http.md]
    tests: realtime/unit/RTP12c/history-returns-paginated-result-0
    edits:
      - pattern: mock_rest = MockRest($handler*)
        replace: |-
          mock_http = MockHttpClient(
            onRequest: (req) => req.respond_with(200, [
              { "action": 2, "clientId": "alice", "timestamp": 1000 },
              { "action": 4, "clientId": "alice", "timestamp": 2000 },
              { "action": 3, "clientId": "alice", "timestamp": 3000 }
            ])
          )
          install_mock(mock_http)

  # Checks

  - name: stale-update-is-checked-before-the-newer-one
    reason: The check that the stale update changed nothing comes after the newer update, and contradicts the next check.
    clause: RTP2b2
    tests: realtime/unit/RTP2b2/newness-by-msgserial-index-0
    edits:
      - find: ASSERT map.get("conn-1:client-1").data == "first"
        replace: ''
      - find: newer_result = map.put(
        before: ASSERT map.get("conn-1:client-1").data == "first"

  - name: discarded-sync-is-checked-to-count-for-nothing
    reason: >-
      The second sync repeats the only member of the first, so the test passes whether or not the first is discarded. A
      member that only the discarded sync named has to leave.
    clause: [RTP18a, RTP19]
    tests: realtime/unit/RTP18a/new-sync-discards-previous-1
    edits:
      - find: ASSERT map.get("c2:bob") IS NOT null
        after: |
          map.startSync()
          map.put(PresenceMessage(action: PRESENT, clientId: "alice", connectionId: "c1", id: "c1:3:0", timestamp: 400))
          map.startSync()
          map.put(PresenceMessage(action: PRESENT, clientId: "bob", connectionId: "c2", id: "c2:2:0", timestamp: 500))
          leave_events = map.endSync()
          ASSERT leave_events.map(e => e.clientId) == ["alice"]
          ASSERT map.get("c1:alice") IS null

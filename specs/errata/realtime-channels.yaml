# Faults in uts/realtime/unit/channels.
version: 1
errata:
  # What the mock sends

  - name: ack-res-is-a-list
    reason: The mock's ACK has one result as its res. The service sends a list, with a result for each message.
    clause: TR4s
    files: uts/realtime/unit/channels/channel_update_delete_message.md
    edits:
      - pattern: 'res: { "serials": $serials }'
        replace: 'res: [{ "serials": $serials }]'
        match: all

  - name: text-delta-is-binary-and-utf-8
    reason: >-
      The mock sends a delta as text, with vcdiff as its only encoding. A delta is binary and so is its result, which
      becomes text only through a utf-8 step.
    clause: [VD2a, RTL19c, RSL6a]
    files: uts/realtime/unit/channels/channel_delta_decoding.md
    except: [realtime/unit/RTL19a/base64-decoded-before-store-0, realtime/unit/PC3/no-plugin-fails-1]
    edits:
      - regex: 'data: (delta\w*|"[^"\n]*"),(\s*)encoding: "(?:utf-8/)?vcdiff"'
        replace: 'data: utf8_encode($1),$2encoding: "utf-8/vcdiff"'
        match: all
      - find: decode_calls[0].delta == delta
        replace: decode_calls[0].delta == utf8_encode(delta)
        optional: true

  - name: failed-resume-renumbers-pending-messages
    reason: >-
      The second CONNECTED has its key outside connectionDetails. Also, the pending messages have serials 0 and 1 both
      before and after the failed resume, so the test passes whether or not they are renumbered.
    clause: [CD2b, RTN19a2]
    tests: realtime/unit/RTN19a2/new-serial-failed-resume-1
    edits:
      - find: 'connectionKey: "key-new"'
        replace: 'connectionDetails: ConnectionDetails(connectionKey: "key-new")'
      - find: future1 = channel.publish(
        before: |
          acknowledged = channel.publish(name: "msg0", data: "data0")
          ASSERT length(captured_messages) == 1
          mock_ws.send_to_client(ProtocolMessage(action: ACK, msgSerial: 0, count: 1, res: [PublishResult(serials: ["serial-0"])]))
          AWAIT acknowledged
          captured_messages = []
      - find: first_transport_msgs[1].msg.msgSerial == 1
        replace: first_transport_msgs[1].msg.msgSerial == 2
      - find: first_transport_msgs[0].msg.msgSerial == 0
        replace: first_transport_msgs[0].msg.msgSerial == 1

  - name: the-service-suppresses-echoes
    reason: >-
      The mock echoes a message although the client asked it not to, and the test expects the client to filter it out.
      A client only has to ask, as the test's own note says.
    clause: [RTC1a, RTN2b]
    tests: realtime/unit/RTL7f/no-echo-messages-0
    edits:
      - find: mock_ws.active_connection.send_to_client(
        match: 1
        replace: |-
          IF mock_ws.active_connection.url.query_params["echo"] != "false":
            mock_ws.active_connection.send_to_client(

  # Set-up that cannot reach the state that the test needs

  - name: channel-attaches-without-a-server
    reason: The test awaits an attach, but it has no mock and never connects.
    clause: [RTL4c, RTL4i]
    tests:
      - realtime/unit/RTS3c1/error-reattach-params-0
      - realtime/unit/RTL16a/triggers-reattach-0
      - realtime/unit/RTS4a/release-detaches-attached-2
    edits:
      - find: AWAIT channel.attach()
        before: |
          attach_messages = []
          mock_ws = MockWebSocket(
            onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE),
            onMessageFromClient: (msg) => {
              IF msg.action == ATTACH:
                attach_messages.append(msg)
                mock_ws.send_to_client(ProtocolMessage(action: ATTACHED, channel: msg.channel))
              ELSE IF msg.action == DETACH:
                mock_ws.send_to_client(ProtocolMessage(action: DETACHED, channel: msg.channel))
            }
          )
          install_mock(mock_ws)
          client.connect()
          AWAIT_STATE client.connection.state == ConnectionState.connected

  - name: attaching-state-is-left-as-a-comment
    reason: The step that puts the channel in ATTACHING is only a comment.
    clause: [RTS3c1, RTL16a]
    tests: realtime/unit/RTS3c1/error-reattach-modes-1
    edits:
      - find: channel = client.channels.get(channel_name)
        after: |
          mock_ws = MockWebSocket(onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE))
          install_mock(mock_ws)
          client.connect()
          AWAIT_STATE client.connection.state == ConnectionState.connected
          channel.attach()
          AWAIT_STATE channel.state == ChannelState.attaching

  - name: attach-test-waits-out-the-state-ttl
    reason: The test waits for SUSPENDED without letting the two minutes of connectionStateTtl pass.
    clause: [RTN14e, DF1a]
    tests: realtime/unit/RTL4b/fails-connection-suspended-2
    edits:
      - find: client.connect()
        before: enable_fake_timers()
      - find: AWAIT_STATE client.connection.state == ConnectionState.suspended
        before: |
          LOOP up to 40 times:
            ADVANCE_TIME(5000)
            IF client.connection.state == ConnectionState.suspended:
              BREAK

  - name: publish-test-invents-a-state-ttl-option
    reason: connectionStateTtl is not a client option. Without it, SUSPENDED comes after the default two minutes.
    clause: [DF1a, TO3]
    tests:
      - realtime/unit/RTL6c4/fails-conn-suspended-0
      - realtime/unit/RTN7e/pending-fail-suspended-0
    edits:
      - find: ', connectionStateTtl: 5000'
        replace: ''
      - find: LOOP up to 15 times
        replace: LOOP up to 75 times

  - name: second-mock-has-no-connection-to-drop
    reason: The test replaces its mock, and then drops a connection that only the first mock has.
    clause: RTN7e
    tests: realtime/unit/RTN7e/pending-fail-suspended-0
    edits:
      - find: 'mock_ws = MockWebSocket(onConnectionAttempt: (conn) => conn.respond_with_refused()) install_mock(mock_ws)'
        replace: mock_ws.onConnectionAttempt = (conn) => conn.respond_with_refused()

  - name: publish-test-listens-after-the-disconnect
    reason: >-
      The test starts to watch for DISCONNECTED only after dropping the connection. The client reconnects at once, so
      the state may already have passed.
    clause: [RTN15a, RTN15h3]
    tests:
      - realtime/unit/RTL6c2/queued-when-disconnected-1
      - realtime/unit/RTN7d/fail-disconnected-no-queue-0
    edits:
      - find: mock_ws.active_connection.simulate_disconnect()
        replace: ''
      - find: AWAIT_STATE client.connection.state == ConnectionState.disconnected
        before: mock_ws.active_connection.simulate_disconnect()

  - name: baseline-is-counted-before-the-publish
    reason: The count that must later grow is taken after the publish, when the client may already have reconnected and sent it.
    clause: [RTL6c2, RTN15h3]
    tests: realtime/unit/RTL6c2/queued-when-disconnected-1
    edits:
      - find: message_count_before = length(captured_messages)
        replace: ''
      - find: 'channel.publish(name: "during-disconnect"'
        before: message_count_before = length(captured_messages)

  - name: retry-test-stays-disconnected
    reason: The mock accepts the immediate reconnection, after which the client has to attach the channel again.
    clause: [RTL13c, RTN15a, RTL3d]
    tests: realtime/unit/RTL13c/retry-cancelled-disconnected-0
    edits:
      - find: mock_ws.active_connection.simulate_disconnect()
        before: mock_ws.onConnectionAttempt = (conn) => conn.respond_with_refused()

  # Names that nothing defines

  - name: cipher-params-come-from-crypto
    reason: CipherParams has no fromKey, and nothing defines the key.
    clause: [RSE1, TB2b1]
    tests: realtime/unit/RTS3c/options-updated-existing-0
    edits:
      - find: CipherParams.fromKey(someKey)
        replace: 'Crypto.getDefaultParams({key: "MDEyMzQ1Njc4OTAxMjM0NQ=="})'

  # Checks

  - name: channel-state-changes-are-not-states
    reason: The test collects ChannelStateChange objects and compares them with states. It means their current states.
    clause: [RTL2d, TH2]
    files: uts/realtime/unit/channels/*.md
    when: append(change)
    edits:
      - regex: 'ASSERT (\w*state_changes) CONTAINS_IN_ORDER'
        replace: ASSERT $1.map(c => c.current) CONTAINS_IN_ORDER
        match: all

  - name: realtime-json-data-is-a-string-on-the-wire
    reason: The test expects an object in the frame, where a JSON payload is a string with the json encoding.
    clause: [RTL6a, RSL4c3, RSL4d3]
    tests: realtime/unit/RTL6i1/publish-message-object-1
    edits:
      - find: captured_messages[0].messages[0].data
        replace: parse_json(captured_messages[0].messages[0].data)
      - find: ASSERT parse_json
        before: ASSERT captured_messages[0].messages[0].encoding == "json"

  - name: set-options-sends-an-attach
    reason: >-
      The test demands a change to ATTACHING. The clause asks for an ATTACH that carries the new params, and leaves the
      state open.
    clause: RTL16a
    tests: realtime/unit/RTL16a/triggers-reattach-0
    edits:
      - find: ASSERT stateChanges
        through: ChannelState.attaching
        replace: |-
          ASSERT length(attach_messages) == 2
          ASSERT attach_messages[1].params["rewind"] == "1"

  - name: release-is-checked-to-detach
    reason: The test is about detaching on release, and never checks that the channel was detached.
    clause: RTS4a
    tests: realtime/unit/RTS4a/release-detaches-attached-2
    edits:
      - find: ASSERT client.channels.exists(channel_name) == false
        after: ASSERT channel.state == ChannelState.detached

  - name: annotation-mode-may-be-spelled-in-any-case
    reason: The test looks for the mode's name in upper case, but each SDK words its warning with its own spelling of it.
    clause: [RTAN4e, RTAN4e1]
    tests:
      - realtime/unit/RTAN4e/subscribe-warns-no-mode-0
      - realtime/unit/RTAN4e1/no-warn-unattached-0
    edits:
      - find: msg CONTAINS "ANNOTATION_SUBSCRIBE"
        replace: msg.toUpperCase() matches "ANNOTATION_?SUBSCRIBE"

  - name: absent-warning-is-looked-for-with-warnings-on
    reason: The test passes on any SDK that logs no warnings by default, whether or not it gives this one.
    clause: [RTAN4e1, TO3b]
    tests: realtime/unit/RTAN4e1/no-warn-unattached-0
    edits:
      - find: 'logHandler:'
        replace: 'logLevel: LogLevel.warn, logHandler:'

  - name: attach-timeout-hides-the-connection-suspending
    reason: The attach times out long before the connection is SUSPENDED, so the channel is SUSPENDED whatever the SDK does then.
    clause: [RTL3c, RTL4f]
    tests: realtime/unit/RTL3c/suspended-attaching-to-suspended-1
    edits:
      - find: 'disconnectedRetryTimeout: 1000'
        replace: 'realtimeRequestTimeout: 600000, disconnectedRetryTimeout: 1000'

  - name: reattach-hides-a-wrong-channel-serial
    reason: >-
      The second ATTACHED restores the serial before the test looks, so it passes even if DETACHED changed it. The
      second ATTACH shows the serial in between.
    clause: [RTL15b, RTL4c1]
    tests: realtime/unit/RTL15b/serial-not-updated-irrelevant-3
    edits:
      - find: attach_count++
        after: |
          IF attach_count == 2:
            ASSERT msg.channelSerial == "serial-001"

  - name: delta-recovery-is-checked-to-happen
    reason: The test waits for ATTACHED, which also holds if the channel never began to recover.
    clause: RTL18c
    tests: realtime/unit/RTL18c/recovery-completes-on-attached-0
    edits:
      - find: AWAIT_STATE channel.state == ChannelState.attached
        after: ASSERT attach_count == 2

  - name: detach-leaves-an-initialized-channel-alone
    reason: The test of doing nothing also accepts a change to DETACHED, which the clause rules out.
    clause: [RTL5a, RTL5l]
    tests: realtime/unit/RTL5a/detach-initialized-noop-0
    edits:
      - find: ChannelState.initialized OR channel.state == ChannelState.detached
        replace: ChannelState.initialized

  # Beyond repair

  - name: no-clause-fails-a-channel-for-a-missing-decoder
    reason: >-
      It expects FAILED with code 40019, which no clause asks for. Its delta also refers to a message that the client
      never received, for which the features spec requires a re-attach.
    clause: [PC3, RTL18, RTL20]
    tests: realtime/unit/PC3/no-plugin-fails-1
    when: channel.errorReason.code == 40019
    specError: true

  - name: attach-resume-flag-is-retired
    reason: It expects the ATTACH_RESUME flag, which an SDK has not had to set since version 6.1.0 of the features spec.
    clause: RTL4j
    tests: realtime/unit/RTL4j/attach-resume-flag-0
    when: ATTACH_RESUME
    specError: true

  - name: suspended-channel-keeps-its-serial
    reason: It expects SUSPENDED to clear channelSerial, which the clause that replaced RTL15b1 forbids.
    clause: RTL15b2
    tests: realtime/unit/RTL15b1/serial-cleared-suspended-1
    when: channel.properties.channelSerial IS null
    specError: true

  - name: only-attach-from-failed-clears-error-reason
    reason: >-
      It expects a SUSPENDED channel to lose its errorReason on attaching, and attributes that to RTL4c, which does not
      say so. The features spec clears it only on an attach from FAILED, and on connect().
    clause: [RTL4c, RTL4g, RTL24]
    tests:
      - realtime/unit/RTL4c/clears-error-reason-0
      - realtime/unit/RTL4c/error-cleared-on-attach-0
    when: ASSERT channel.errorReason IS null
    specError: true

  # Tests that point at the REST tests

  - name: realtime-history-runs-rest-tests
    reason: The test only says to run the REST history tests on a realtime channel.
    clause: [RTL10a, RTL10c]
    tests: realtime/unit/RTL10a/supports-rest-params-0
    runs:
      - file: uts/rest/unit/channel/history.md
        edits: &on-a-realtime-client
          - find: 'Rest(options: ClientOptions('
            replace: 'Realtime(options: ClientOptions(autoConnect: false, '
            match: all

  - name: realtime-get-message-runs-rest-tests
    reason: The test only says to run the REST getMessage tests on a realtime channel.
    clause: RTL28
    tests: realtime/unit/RTL28/identical-to-rest-0
    runs:
      - file: uts/rest/unit/channel/get_message.md
        edits: *on-a-realtime-client

  - name: realtime-message-versions-runs-rest-tests
    reason: The test only says to run the REST getMessageVersions tests on a realtime channel.
    clause: RTL31
    tests: realtime/unit/RTL31/identical-to-rest-0
    runs:
      - file: uts/rest/unit/channel/message_versions.md
        edits: *on-a-realtime-client

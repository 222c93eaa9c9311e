# LiveObjects.
version: 1
errata:
  - name: apply-operation-returns-a-boolean
    reason: >-
      The test reads an update from the result of applyOperation. That result is a boolean, as other tests of the same
      file assert, and the update is emitted.
    clause: [RTLC7g, RTLC7d, RTLM15g, RTLM15d]
    files: [uts/objects/unit/internal_live_counter.md, uts/objects/unit/internal_live_map.md]
    unless: update == false
    edits:
      - pattern: update = $object.applyOperation($arguments*)
        replace: |-
          ASSERT $object.applyOperation($arguments) == true
          update = $object.emittedUpdate

  - name: tombstone-check-names-no-map
    reason: The check has to look in a pool, and the test calls it on nothing. It is a method of the map.
    clause: RTLM14c
    tests: objects/unit/RTLM14/tombstone-check-objectid-ref-0
    edits:
      - find: isTombstoned(
        replace: map.isEntryTombstoned(
        match: all

  - name: map-gc-uses-the-current-time
    reason: The test hands the map a time of its own, and the map goes by its clock.
    clause: RTLM19a1
    tests: objects/unit/RTLM19/gc-tombstoned-entries-0
    edits:
      - find: now = 1700100000000
        replace: now = time_now()
      - find: (grace_period, now)
        replace: (grace_period)

  - name: create-with-object-id-has-two-fields
    reason: The fixture gives a create-with-ID payload the fields of a plain create. It has an initial value and a nonce.
    clause: [MCRO2, CCRO2]
    tests: objects/unit/PAOOP3/*-create-from-with-object-id-0
    edits:
      - pattern: 'mapCreateWithObjectId: {objectId: $fields* derivedFrom: $create}'
        replace: 'mapCreateWithObjectId: {initialValue: to_json($create), nonce: "sixteen-or-more-characters", derivedFrom: $create}'
        optional: true
      - pattern: 'counterCreateWithObjectId: {objectId: $fields* derivedFrom: $create}'
        replace: 'counterCreateWithObjectId: {initialValue: to_json($create), nonce: "sixteen-or-more-characters", derivedFrom: $create}'
        optional: true

  - name: capturing-setup-is-a-comment
    reason: A comment stands in for the set-up, so the test has no client. This is the set-up that it points to.
    clause: RTLM20
    tests:
      - objects/unit/RTLM20/set-value-types-0
      - objects/unit/RTLM20e7g/set-counter-value-type-0
      - objects/unit/RTLM20e7g/set-map-value-type-0
      - objects/unit/RTLM20h1/set-nested-value-types-0
      - objects/unit/RTLM21/remove-sends-map-remove-0
    edits:
      - regex: '// \(same mock setup.*'
        replace: |-
          { client, channel, root, mock_ws } = AWAIT setup_synced_channel("test")
          mock_ws.on_client_message((msg) => {
            IF msg.action == OBJECT:
              captured_messages.append(msg)
          })

  - name: creating-an-object-needs-the-server-time
    reason: A new object's ID holds the server's time, and the test has no mock that could tell it.
    clause: [RTLCV4e, RTLMV4h, RTO16]
    files: [uts/objects/unit/value_types.md, uts/objects/unit/internal_live_map_api.md]
    except: objects/unit/RTL?V3*/*
    edits:
      - regex: '\bLive(?:Counter|Map)\s*\.create\('
        match: 1
        before: |
          install_mock(MockHttpClient(
            onConnectionAttempt: (conn) => conn.respond_with_success(),
            onRequest: (req) => req.respond_with(200, [1700000000000])
          ))

  - name: evaluated-bytes-are-not-encoded
    reason: The row expects base64 in the payload that the SDK retains. That holds the bytes, which only JSON encodes.
    clause: [RTLMV4d7, OD2d]
    tests: objects/unit/RTLMV4d/map-set-all-types-table-0
    edits:
      - find: '"AQID"'
        replace: bytes([1, 2, 3])

  - name: base64-bytes-need-the-json-protocol
    reason: The test expects base64 on the wire, but its client uses MessagePack, which carries the bytes themselves.
    clause: [OD4c2, OD4d2, TO3f]
    tests: objects/unit/RTLM20/set-bytes-value-0
    edits:
      - find: 'key: "fake:key"'
        replace: 'key: "fake:key", useBinaryProtocol: false'

  - name: invalid-amounts-are-separate-cases
    reason: >-
      The text says that the null row does not apply to every SDK, but as the first round of a plain loop it would keep
      the other rows from running.
    clause: [RTLC12e1, 'uts/README.md: Language-inapplicable inputs']
    tests: objects/unit/RTLC12e1/increment-invalid-amounts-table-0
    edits:
      - find: invalid_amounts
        replace: test_cases
        match: all

  - name: path-is-a-function
    reason: The test compares `path` with a list. On a PathObject it is a function, which gives "" for the empty path.
    clause: [RTPO4, RTPO4c]
    files: uts/objects/unit/realtime_object.md
    edits:
      - find: .path == []
        replace: .path() == ""

  - name: granted-modes-are-flags
    reason: The mock's ATTACHED lists the granted modes in a field that ProtocolMessage does not have. They go in its flags.
    clause: [RTL4m, RTO2a, TR3]
    files: uts/objects/unit/realtime_object.md
    edits:
      - pattern: 'flags: HAS_OBJECTS, modes: ["$mode"]'
        replace: 'flags: HAS_OBJECTS | $mode'

  - name: collected-object-can-be-told-from-a-tombstone
    reason: >-
      A tombstone reads as absent whether or not it has been collected, so the check cannot fail. Once it is gone, an
      operation on its ID makes a new object. The second test also ends before the interval that the first allows for.
    clause: [RTO10a, RTO10c1b, RTO9a2a1, RTLC7e]
    tests: [objects/unit/RTO10/gc-tombstoned-objects-0, objects/unit/RTO10b1/gc-grace-period-source-0]
    edits:
      - find: ADVANCE_TIME(5000 + 1000)
        replace: ADVANCE_TIME(5000 + 300000)
        optional: true
      - find: .value() == null
        after: |
          mock_ws.send_to_client(build_object_message("test", [build_counter_inc("counter:score@1000", 3, "01", "site2")]))
          ASSERT root.get("score").value() == 3

  - name: map-clear-reaches-a-child-path
    reason: >-
      The serial sorts before those of the entries, so nothing is cleared, and the test listens on no child path, which
      is what its text is about.
    clause: [RTLM24e1, RTO24b2a]
    tests: objects/unit/RTPO19/map-clear-triggers-child-events-0
    edits:
      - find: '"99"'
        replace: remote_serial(0)
      - find: events = []
        after: |
          child_events = []
          root.get("name").subscribe((event) => child_events.append(event))
      - find: ASSERT events.length >= 1
        after: ASSERT child_events.length == 1

  - name: path-subscription-hears-the-new-object
    reason: The event for the replacement itself meets the check, so the test never sees that the new object is followed.
    clause: RTPO19f
    tests: objects/unit/RTPO19f/subscribe-follows-path-0
    edits:
      - find: event.object.path() == "score"
        replace: event.object.path() == "score" AND event.message.operation.objectId == "counter:new@2000"

  - name: second-unsubscribe-is-checked
    reason: The test checks nothing. After both calls its listener must be gone, and another must remain.
    clause: [RTLO4b7, SUB2b]
    tests: objects/unit/RTLO4b7/subscription-unsubscribe-idempotent-0
    edits:
      - find: sub = instance.subscribe((event) => {})
        replace: |-
          heard = []
          instance.subscribe((event) => heard.append("kept"))
          sub = instance.subscribe((event) => heard.append("removed"))
      - find: sub.unsubscribe()
        match: 2
        after: |
          increment = build_counter_inc("counter:score@1000", 5, "01", "remote")
          mock_ws.send_to_client(build_object_message("test", [increment]))
          ASSERT heard == ["kept"]

  - name: unsubscribe-is-shown-by-calling-it
    reason: Not every language can ask whether a method exists. Calling it, and seeing its effect, shows that in all of them.
    clause: [RTLO4b7, SUB2a]
    tests: objects/unit/RTLO4b7/subscribe-returns-subscription-0
    edits:
      - find: sub = instance.subscribe((event) => {})
        replace: |-
          heard = []
          instance.subscribe((event) => heard.append("kept"))
          sub = instance.subscribe((event) => heard.append("removed"))
      - find: ASSERT sub.unsubscribe IS Function
        replace: |-
          sub.unsubscribe()
          increment = build_counter_inc("counter:score@1000", 5, "01", "remote")
          mock_ws.send_to_client(build_object_message("test", [increment]))
          ASSERT heard == ["kept"]

  - name: objects-cleanup-in-pseudocode
    reason: The hook says in English which clients it closes.
    clause: RTN12
    files: uts/objects/integration/proxy/objects_faults.md
    in: shared
    edits:
      - find: FOR EACH client created by
        through: ':'
        replace: |-
          clients = []
          IF client IS NOT null:
            clients.append(client)
          IF client_a IS NOT null:
            clients.append(client_a)
          IF client_b IS NOT null:
            clients.append(client_b)
          FOR client IN clients:

  - name: objects-ack-has-a-count
    reason: The helper's ACK has no count, so it acknowledges no message and a write never completes.
    clause: [TR4g, 'protocol.md: Message acknowledgement']
    files:
      - uts/objects/unit/instance.md
      - uts/objects/unit/internal_live_*_api.md
      - uts/objects/unit/path_object_mutations.md
      - uts/objects/unit/realtime_object.md
    in: helpers
    edits:
      - find: 'msgSerial: msgSerial,'
        replace: 'msgSerial: msgSerial, count: 1,'

  - name: reattach-is-answered-once
    reason: >-
      After DETACHED the client attaches again, and the standard mock answers with a sync. The scenario also sends an
      ATTACHED and a sync of its own, which makes two syncs where it expects one.
    clause: [RTL13a, RTO4c]
    tests: objects/unit/RTO17-RTO18/sync-event-sequences-0
    edits:
      - pattern: >-
          action: DETACHED, channel: "test"))
          mock_ws.send_to_client(ProtocolMessage(action: ATTACHED, $fields*))
          mock_ws.send_to_client(build_object_sync_message("test", "sync2:", STANDARD_POOL_OBJECTS))
        replace: 'action: DETACHED, channel: "test"))'

  - name: objects-proxy-clients-use-a-token
    reason: The client behind the proxy uses Basic auth without TLS, which an SDK must refuse. The other proxy specs use a JWT.
    clause: [RSA1, RSC18]
    files: uts/objects/integration/proxy/objects_faults.md
    edits:
      - regex: 'key: api_key(?=,\s*endpoint: "localhost")'
        replace: 'authCallback: (params) => generate_jwt(keyName: extract_key_name(api_key), keySecret: extract_key_secret(api_key))'

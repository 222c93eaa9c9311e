version: 1
errata:
  - name: key-parts-are-never-defined
    reason: The test signs a JWT with key_name and key_secret, which nothing in its file defines.
    clause: RSA8g
    files: [uts/realtime/integration/proxy/channel_faults.md, uts/realtime/integration/proxy/connection_resume.md]
    unless: key_name =
    edits:
      - find: 'keyName: key_name, keySecret: key_secret'
        replace: 'keyName: extract_key_name(api_key), keySecret: extract_key_secret(api_key)'
        match: all

  - name: mismatched-jwt-fails-the-connection
    reason: A constructor cannot know the clientId of a token that it has not fetched. The test's own comment gives the real outcome.
    clause: RSA15c
    tests: realtime/integration/RSA7/mismatched-clientid-fails-1
    edits:
      - find: EXPECT THROW creating Realtime
        replace: client = Realtime
      - pattern: client = Realtime($options*)
        after: |
          client.connect()
          AWAIT_STATE client.connection.state == FAILED
          ASSERT client.connection.errorReason.code == 40102

  - name: initialized-needs-auto-connect-off
    reason: The test expects INITIALIZED from a client that connects as soon as it is made.
    clause: RTN3
    tests: realtime/integration/RTN4b/successful-connection-0
    edits:
      - find: 'key: api_key,'
        replace: 'key: api_key, autoConnect: false,'

  - name: message-gap-is-made-by-the-proxy
    reason: >-
      The test fakes a gap by clearing one SDK's private field, and waits in prose. Dropping a message at the proxy
      makes the same gap for any SDK.
    clause: RTL20
    tests: realtime/integration/RTL18/recovery-message-id-mismatch-0
    edits:
      - find: client = Realtime(
        before: 'session = create_proxy_session(endpoint: "nonprod:sandbox")'
      - find: 'key: api_key, endpoint: "nonprod:sandbox",'
        replace: |-
          authCallback: (params) => generate_jwt(keyName: extract_key_name(api_key), keySecret: extract_key_secret(api_key)),
          endpoint: "localhost", port: session.proxy_port, tls: false,
      - find: CLEAR channel._lastPayload.messageId
        replace: 'session.add_rules([{match: {type: "ws_frame_to_client", action: "MESSAGE"}, action: {type: "suppress"}, times: 1}])'
      - find: WAIT UNTIL (unique
        through: length(test_data)-1
        replace: WAIT UNTIL COUNT_UNIQUE([m.name FOR m IN received_messages]) == length(test_data)

  - name: tcp-close-steps-in-pseudocode
    reason: The test has a set-up, and otherwise only says that it is the same as the one before.
    clause: RTN15a
    tests: realtime/proxy/RTN15a/tcp-close-triggers-resume-1
    unless: ASSERT
    edits:
      - pattern: create_proxy_session($rules*)
        after: |
          sign = (params) => generate_jwt(keyName: extract_key_name(api_key), keySecret: extract_key_secret(api_key))
          client = Realtime(options: ClientOptions(authCallback: sign, endpoint: "localhost", port: session.proxy_port, tls: false, useBinaryProtocol: false))
          seen = []
          client.connection.on((change) => seen.append(change.current))
          AWAIT UNTIL seen.filter(state => state == ConnectionState.connected).length >= 2
            WITH timeout: 30s
          ASSERT seen CONTAINS_IN_ORDER [ConnectionState.disconnected, ConnectionState.connecting, ConnectionState.connected]
          ASSERT session.get_log().filter(e => e.type == "ws_connect")[1].queryParams["resume"] IS NOT null

  - name: proxy-resume-no-longer-stops-after-the-ttl
    reason: It asserts a retired clause. A client now goes on trying to resume however long it has been away.
    clause: RTN14h
    tests: realtime/proxy/RTN15g/ttl-expiry-clears-resume-0
    when: '["resume"] IS null'
    specError: true

  - name: resend-is-read-from-the-real-log
    reason: The test polls in prose, reads members that a future does not have, and filters the log by fields that it never holds.
    clause: 'docs/proxy.md: Event Log'
    tests: realtime/proxy/RTN19a/unacked-resent-on-resume-0
    edits:
      - find: log has ws_frame client_to_server action==15
        replace: log.any(e => e.direction == "client_to_server" AND e.type == "ws_frame" AND e.message.action == 15)
      - find: log has ws_frame server_to_client action==1 with ruleMatched
        replace: log.any(e => e.direction == "server_to_client" AND e.type == "ws_frame" AND e.message.action == 1 AND e.ruleMatched IS NOT null)
      - find: publish_future.completed == true
        through: error IS null
        replace: publish_future IS complete
      - find: e.type == "ws_frame_to_server"
        through: '"MESSAGE"'
        replace: e.type == "ws_frame" AND e.direction == "client_to_server" AND e.message.action == 15

  - name: successful-publish-has-a-result
    reason: '`IS successful` names no type. A publish that succeeds gives a PublishResult.'
    clause: RSL1n
    tests: realtime/proxy/RSC10/token-renewal-on-401-0
    edits:
      - find: IS successful
        replace: IS PublishResult

  - name: connect-and-wait-is-never-defined
    reason: The test calls a function that only its comment describes.
    clause: RTN4b
    tests: realtime/proxy/RTL6/publish-history-through-proxy-0
    helper: |
      function connectAndWait(realtime):
        realtime.connect()
        AWAIT_STATE realtime.connection.state == ConnectionState.connected

  - name: members-leave-when-their-connection-closes
    reason: The test closes the connection that entered the members, which removes them, before it asks who is present.
    clause: RSC24
    tests: rest/integration/RSC24/restricted-key-channel-failure-1
    edits:
      - find: AWAIT realtime.close()
        replace: ''
      - find: result = AWAIT restricted_rest.batchPresence
        after: AWAIT realtime.close()

  - name: range-includes-its-end
    reason: The loop runs one past the last item.
    clause: TG5
    tests: rest/integration/TG4/first-retrieves-page-0
    edits:
      - find: 0..first_page.items.length
        replace: 0..first_page.items.length - 1

  - name: removed-device-is-gone
    reason: >-
      The test makes no check, so it passes on an SDK that sends nothing. A device that is registered and then removed
      shows that removal reaches the service, and is then one that does not exist.
    clause: RSH1b4
    tests: rest/integration/RSH1b4/remove-nonexistent-device-1
    edits:
      - find: AWAIT client.push.admin.deviceRegistrations.remove("nonexistent-device-" + random_id())
        replace: |
          device_id = "nonexistent-device-" + random_id()
          devices = client.push.admin.deviceRegistrations
          push = DevicePushDetails(recipient: {"transportType": "apns", "deviceToken": random_id()})
          AWAIT devices.save(DeviceDetails(id: device_id, platform: "ios", formFactor: "phone", push: push))
          AWAIT devices.remove(device_id)
          AWAIT devices.get(device_id) FAILS WITH error
          ASSERT error.statusCode == 404
          AWAIT devices.remove(device_id)

  - name: removed-subscription-is-gone
    reason: >-
      The test makes no check, so it passes on an SDK that sends nothing. A subscription that is saved and then removed
      shows that removal reaches the service.
    clause: RSH1c4
    tests: rest/integration/RSH1c4/remove-nonexistent-subscription-1
    edits:
      - find: client.push.admin.channelSubscriptions.remove(
        match: 1
        before: |
          subscriptions = client.push.admin.channelSubscriptions
          saved = PushChannelSubscription(channel: "pushenabled:removed-" + random_id(), clientId: "removed-client")
          AWAIT subscriptions.save(saved)
          AWAIT subscriptions.remove(saved)
          left = AWAIT subscriptions.list({"channel": saved.channel})
          ASSERT left.items.length == 0

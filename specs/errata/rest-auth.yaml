version: 1
errata:
  - name: token-reply-has-an-issue-time
    reason: The mock's TokenDetails leaves out `issued`, which the type requires and the service always sends.
    clause: TD4
    files: uts/rest/unit/auth/*.md
    when: authUrl
    unless: '"issued"'
    edits:
      - find: '"expires": now()'
        replace: '"issued": now(), "expires": now()'
        match: all

  - name: capability-is-json-text
    reason: The test gives and expects a capability as a map, and TokenParams holds it as JSON text.
    clause: TK2b
    tests: rest/unit/RSA8d/callback-receives-token-params-3
    edits:
      - pattern: 'capability: {$grants*}'
        replace: 'capability: to_json({$grants})'
      - find: received_params.capability
        replace: parse_json(received_params.capability)

  - name: auth-url-failure-is-40170
    reason: The test expects the status of the authUrl's server, and a failure of authUrl has its own code and status.
    clause: RSA4e
    tests: rest/unit/RSA8c/authurl-error-propagated-5
    edits:
      - find: error.statusCode == 500
        through: '"auth"'
        replace: error.code == 40170 AND error.statusCode == 401

  - name: no-credentials-may-fail-at-construction
    reason: The test lets only the request fail, and the error may come as soon as the client is constructed.
    clause: RSC1b
    tests: rest/unit/RSC1b/no-auth-method-error-0
    edits:
      - find: client = Rest(
        replace: make_client = () => Rest(
      - find: AWAIT client.request
        replace: AWAIT make_client().request

  - name: mismatched-client-id-may-fail-on-use
    reason: The test lets only the constructor fail, and the error is due when the token is used.
    clause: [RSA15a, RSA15c]
    tests: rest/unit/RSA15a/token-clientid-must-match-0
    edits:
      - find: ASSERT Rest(
        replace: AWAIT Rest(
      - find: )) THROWS error
        replace: )).channels.get("test").status() FAILS WITH error

  - name: incompatible-client-id-runs-rsa15a
    reason: For REST the test only points at the mismatch case of RSA15a.
    clause: RSA15c
    tests: rest/unit/RSA15c/incompatible-clientid-error-0
    runs:
      - file: uts/rest/unit/auth/client_id.md
        tests: rest/unit/RSA15a/token-clientid-must-match-0

  - name: server-reports-the-expired-token
    reason: >-
      The test expects the client to notice expiry by its own clock, which it may do only after querying the server's
      time. The clause is about the server's token error, which request() may give as a response and not as a failure.
    clause: [RSA4a2, RSA4b1, HP5]
    tests: rest/unit/RSA4a2/expired-token-no-renewal-0
    edits:
      - find: 'respond_with(200, {"channelId": "test"})'
        replace: 'respond_with(401, {"error": {"code": 40142, "statusCode": 401, "message": "Token expired"}})'
      - find: client.request("GET", "/channels/test")
        replace: client.channels.get("test").status()
      - find: captured_requests.length == 0
        replace: captured_requests.length == 1

  - name: server-rejects-the-token-once-expired
    reason: The mock accepts an expired token, so only a client that takes the optional shortcut would renew it.
    clause: [RSA4b, RSA4b1]
    tests: rest/unit/RSA16c/updated-after-expiry-renewal-2
    edits:
      - find: token_count = 0
        after: |
          expiry = test_clock.now() + 1000
          is_expired = (req) => test_clock.now() > expiry AND req.headers["Authorization"] IN ["Bearer token-v1", "Bearer " + base64("token-v1")]
      - find: '(req) => req.respond_with(200,'
        replace: '(req) => req.respond_with(401, {"error": {"code": 40142, "statusCode": 401, "message": "Token expired"}}) IF is_expired(req) ELSE req.respond_with(200,'

  - name: preemptive-renewal-is-optional
    reason: It demands a shortcut that is optional, and that is allowed only after the server's time has been queried.
    clause: RSA4b1
    tests: rest/unit/RSA4b1/preemptive-renewal-0
    when: expired-token
    unless: queryTime
    specError: true

  - name: authorize-never-selects-basic-auth
    reason: It expects authorize() to switch to basic auth, and authorize() always leaves a client on token auth.
    clause: RSA10a
    tests: rest/unit/RSA16d/null-after-switch-to-basic-3
    when: 'useTokenAuth: false'
    specError: true

  - name: authorize-replaces-the-key
    reason: It makes no check, and the key that it says is kept is superseded by the options given to authorize().
    clause: RSA10j
    tests: rest/unit/RSA10i/authorize-preserves-key-0
    when: new-auth.example.com
    unless: ASSERT
    specError: true

  - name: query-time-options-need-the-key
    reason: The options given to authorize() supersede the client's, so without a key they cannot get a token.
    clause: RSA10j
    tests: rest/unit/RSA10k/authorize-query-time-0
    edits:
      - find: 'AuthOptions(queryTime: true)'
        replace: 'AuthOptions(key: "appId.keyId:keySecret", queryTime: true)'

  - name: renewal-needs-an-authenticated-request
    reason: The test expects time() to fetch and renew a token, and time() is not authenticated.
    clause: [RSC16, RSC10]
    tests: rest/unit/RSA4b/renewal-msgpack-response-4
    edits:
      - find: client.time()
        replace: client.channels.get("test").history()
      - find: '[1234567890000]'
        replace: '[{"timestamp": 1234567890000}]'
      - find: ASSERT result ==
        replace: ASSERT result.items[0].timestamp ==

  - name: revocation-reply-is-a-batch-result
    reason: The mock answers with a bare array, and the service answers with a BatchResult, as the file's own introduction shows.
    clause: RSA17c
    files: uts/rest/unit/auth/revoke_tokens.md
    edits:
      - pattern: respond_with(200, [])
        replace: 'respond_with(200, {"successCount": 0, "failureCount": 0, "results": []})'
        match: all
        optional: true
      - pattern: respond_with(200, [$a])
        replace: 'respond_with(200, {"successCount": 1, "failureCount": 0, "results": [$a]})'
        match: all
        optional: true
      - pattern: respond_with(200, [$a, $b])
        replace: 'respond_with(200, {"successCount": 2, "failureCount": 0, "results": [$a, $b]})'
        match: all
        optional: true
      - pattern: respond_with(200, [$a, $b, $c])
        replace: 'respond_with(200, {"successCount": 3, "failureCount": 0, "results": [$a, $b, $c]})'
        match: all
        optional: true

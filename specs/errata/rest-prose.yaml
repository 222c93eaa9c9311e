# Pseudocode for the REST tests that upstream writes in prose.
version: 1
errata:
  - name: single-spec-post-messages-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22c
    tests: rest/unit/RSC22c/single-spec-post-messages-0
    digest: 'da3de082a'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 2, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}, {"channel": "b", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a", "b"], messages: [Message(name: "event", data: "hello")]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      ASSERT request.method == "POST"
      ASSERT request.url.path == "/messages"
      ASSERT specs.length == 1
      ASSERT specs[0]["channels"] == ["a", "b"]
      ASSERT [[m["name"], m["data"]] FOR m IN specs[0]["messages"]] == [["event", "hello"]]

  - name: array-specs-post-messages-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22c
    tests: rest/unit/RSC22c/array-specs-post-messages-0
    digest: 'd1044c607'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}, {"successCount": 1, "failureCount": 0, "results": [{"channel": "b", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish([BatchPublishSpec(channels: ["a"], messages: [Message(name: "e1", data: "d1")]), BatchPublishSpec(channels: ["b"], messages: [Message(name: "e2", data: "d2")])])
      request = mock_http.captured_requests[0]
      specs = parse_json(request.body)
      ASSERT request.method == "POST"
      ASSERT request.url.path == "/messages"
      ASSERT [spec["channels"] FOR spec IN specs] == [["a"], ["b"]]
      ASSERT [[[m["name"], m["data"]] FOR m IN spec["messages"]] FOR spec IN specs] == [[["e1", "d1"]], [["e2", "d2"]]]

  - name: single-spec-single-result-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22b
    tests: rest/unit/RSC22c/single-spec-single-result-0
    digest: 'd4949a5af'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      ASSERT result IS BatchResult
      ASSERT result IS NOT List
      ASSERT result.results[0] IS BatchPublishSuccessResult
      ASSERT result.results[0].channel == "a"

  - name: array-specs-array-results-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22b
    tests: rest/unit/RSC22c/array-specs-array-results-0
    digest: 'dab2ab03b'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}, {"successCount": 1, "failureCount": 0, "results": [{"channel": "b", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish([BatchPublishSpec(channels: ["a"], messages: [Message(name: "e1", data: "d1")]), BatchPublishSpec(channels: ["b"], messages: [Message(name: "e2", data: "d2")])])
      ASSERT result IS List
      ASSERT ALL each IN result: each IS BatchResult
      ASSERT [each.results[0].channel FOR each IN result] == ["a", "b"]

  - name: multiple-channels-multiple-results-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22b
    tests: rest/unit/RSC22c/multiple-channels-multiple-results-0
    digest: 'd7440ba52'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 3, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}, {"channel": "b", "messageId": "m1", "serials": ["s1"]}, {"channel": "c", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a", "b", "c"], messages: [Message(name: "event", data: "hello")]))
      ASSERT [each.channel FOR each IN result.results] == ["a", "b", "c"]

  - name: messages-encoded-per-rsl4-in-pseudocode
    reason: The test is written in prose.
    clause: [RSC22c, RSL4d]
    tests: rest/unit/RSC22c/messages-encoded-per-rsl4-0
    digest: 'db9099e55'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret", useBinaryProtocol: false))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(data: "text"), Message(data: bytes([1, 2, 3])), Message(data: {"k": "v"})]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      sent = specs[0]["messages"]
      ASSERT sent[0]["data"] == "text"
      ASSERT sent[0]["encoding"] IS null
      ASSERT sent[1]["data"] == "AQID"
      ASSERT sent[1]["encoding"] == "base64"
      ASSERT sent[2]["encoding"] == "json"
      ASSERT parse_json(sent[2]["data"]) == {"k": "v"}

  - name: uses-configured-auth-in-pseudocode
    reason: The test is written in prose.
    clause: [RSC22c, RSA3b, RSA11]
    tests: rest/unit/RSC22c/uses-configured-auth-0
    digest: 'dfe5561c6'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      request = mock_http.captured_requests[0]
      ASSERT request.headers["Authorization"] == "Basic " + base64("app.key:secret")
      AWAIT Rest(options: ClientOptions(token: "a-token")).batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      ASSERT mock_http.captured_requests[1].headers["Authorization"] IN ["Bearer a-token", "Bearer " + base64("a-token")]
      ASSERT [each.method FOR each IN mock_http.captured_requests] == ["POST", "POST"]

  - name: idempotent-ids-generated-in-pseudocode
    reason: The test is written in prose.
    clause: [RSC22d, RSL1k1]
    tests: rest/unit/RSC22d/idempotent-ids-generated-0
    digest: 'd983aae24'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}, {"successCount": 1, "failureCount": 0, "results": [{"channel": "b", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret", idempotentRestPublishing: true))
      result = AWAIT client.batchPublish([BatchPublishSpec(channels: ["a"], messages: [Message(data: "1"), Message(data: "2")]), BatchPublishSpec(channels: ["b"], messages: [Message(data: "1"), Message(data: "2")])])
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      ASSERT specs.length == 2
      bases = []
      FOR spec IN specs:
        ASSERT spec["messages"][0]["id"] matches pattern "^[A-Za-z0-9+/_-]{12,}=*:0$"
        base = spec["messages"][0]["id"].split(":")[0]
        ASSERT spec["messages"][1]["id"] == base + ":1"
        bases.append(base)
      ASSERT bases[0] != bases[1]

  - name: explicit-ids-preserved-in-pseudocode
    reason: The test is written in prose.
    clause: [RSC22d, RSL1k3]
    tests: rest/unit/RSC22d/explicit-ids-preserved-0
    digest: 'd6e6e1261'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret", idempotentRestPublishing: true))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(id: "own-1", data: "1"), Message(id: "own-2", data: "2")]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      ASSERT [m["id"] FOR m IN specs[0]["messages"]] == ["own-1", "own-2"]

  - name: ids-not-generated-disabled-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22d
    tests: rest/unit/RSC22d/ids-not-generated-disabled-0
    digest: 'de281b6b1'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret", idempotentRestPublishing: false))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      ASSERT "id" NOT IN specs[0]["messages"][0]

  - name: channels-array-strings-in-pseudocode
    reason: The test is written in prose.
    clause: BSP2a
    tests: rest/unit/BSP2a/channels-array-strings-0
    digest: 'd35cea3e5'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 3, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}, {"channel": "b", "messageId": "m1", "serials": ["s1"]}, {"channel": "c", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a", "b", "c"], messages: [Message(name: "event", data: "hello")]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      ASSERT specs[0]["channels"] == ["a", "b", "c"]

  - name: messages-array-objects-in-pseudocode
    reason: The test is written in prose.
    clause: [BSP2b, RSL4d3]
    tests: rest/unit/BSP2b/messages-array-objects-0
    digest: 'd3cc0e280'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event1", data: "data1"), Message(name: "event2", data: {"k": "v"})]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      sent = specs[0]["messages"]
      ASSERT [m["name"] FOR m IN sent] == ["event1", "event2"]
      ASSERT sent[0]["data"] == "data1"
      ASSERT sent[1]["encoding"] == "json"
      ASSERT parse_json(sent[1]["data"]) == {"k": "v"}

  - name: success-channel-name-in-pseudocode
    reason: The test is written in prose.
    clause: BPR2a
    tests: rest/unit/BPR2a/success-channel-name-0
    digest: 'd5ae994dd'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      ASSERT result.results[0].channel == "a"

  - name: success-message-id-prefix-in-pseudocode
    reason: The test is written in prose.
    clause: BPR2b
    tests: rest/unit/BPR2b/success-message-id-prefix-0
    digest: 'db0b76ed4'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      ASSERT result.results[0].messageId == "m1"

  - name: serials-array-in-pseudocode
    reason: The test is written in prose.
    clause: BPR2c
    tests: rest/unit/BPR2c/serials-array-0
    digest: 'd6e68b40c'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1", "s2", "s3"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(data: "1"), Message(data: "2"), Message(data: "3")]))
      ASSERT result.results[0].serials == ["s1", "s2", "s3"]

  - name: serials-null-conflated-in-pseudocode
    reason: The test is written in prose.
    clause: BPR2c
    tests: rest/unit/BPR2c/serials-null-conflated-0
    digest: 'd8f5040c2'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1", null, "s3"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(data: "1"), Message(data: "2"), Message(data: "3")]))
      ASSERT result.results[0].serials == ["s1", null, "s3"]

  - name: failure-channel-name-in-pseudocode
    reason: The test is written in prose.
    clause: BPF2a
    tests: rest/unit/BPF2a/failure-channel-name-0
    digest: 'dce6116bf'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 0, "failureCount": 1, "results": [{"channel": "b", "error": {"code": 40160, "statusCode": 401, "message": "Publishing is not permitted"}}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["b"], messages: [Message(name: "event", data: "hello")]))
      ASSERT result.results[0].channel == "b"

  - name: failure-error-info-in-pseudocode
    reason: The test is written in prose.
    clause: BPF2b
    tests: rest/unit/BPF2b/failure-error-info-0
    digest: 'dac143796'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 0, "failureCount": 1, "results": [{"channel": "b", "error": {"code": 40160, "statusCode": 401, "message": "Publishing is not permitted"}}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["b"], messages: [Message(name: "event", data: "hello")]))
      error = result.results[0].error
      ASSERT error IS ErrorInfo
      ASSERT error.code == 40160
      ASSERT error.statusCode == 401
      ASSERT error.message CONTAINS "not permitted"

  - name: partial-success-mixed-results-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22b
    tests: rest/unit/RSC22c/partial-success-mixed-results-0
    digest: 'd31fc545b'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 1, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}, {"channel": "b", "error": {"code": 40160, "statusCode": 401, "message": "Publishing is not permitted"}}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a", "b"], messages: [Message(name: "event", data: "hello")]))
      ASSERT result.results.length == 2
      ASSERT result.results[0] IS BatchPublishSuccessResult
      ASSERT result.results[1] IS BatchPublishFailureResult

  - name: distinguish-success-failure-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22b
    tests: rest/unit/RSC22c/distinguish-success-failure-0
    digest: 'd65d59a0c'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 1, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}, {"channel": "b", "error": {"code": 40160, "statusCode": 401, "message": "Publishing is not permitted"}}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a", "b"], messages: [Message(name: "event", data: "hello")]))
      success, failure = result.results
      ASSERT success IS NOT BatchPublishFailureResult
      ASSERT success.messageId == "m1"
      ASSERT success.serials == ["s1"]
      ASSERT failure IS NOT BatchPublishSuccessResult
      ASSERT failure.error.code == 40160

  - name: empty-channels-rejected-in-pseudocode
    reason: The test is written in prose. No clause has the client look for empty channels, so the service may be the one to refuse.
    clause: RSC22
    tests: rest/unit/RSC22/empty-channels-rejected-0
    digest: 'd2f348f33'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => {
        IF as_list(parse_json(req.body)).any(spec => spec["channels"] IS null OR spec["channels"].length == 0):
          req.respond_with(400, {"error": {"code": 40000, "statusCode": 400, "message": "No channels"}})
        ELSE:
          req.respond_with(201, [{"successCount": 0, "failureCount": 0, "results": []}])
      })
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      AWAIT client.batchPublish(BatchPublishSpec(channels: [], messages: [Message(name: "event", data: "hello")])) FAILS WITH error
      ASSERT error.statusCode == 400
      ASSERT error.code >= 40000 AND error.code < 40100

  - name: empty-messages-rejected-in-pseudocode
    reason: The test is written in prose. No clause has the client look for empty messages, so the service may be the one to refuse.
    clause: RSC22
    tests: rest/unit/RSC22/empty-messages-rejected-0
    digest: 'd1ba6b246'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => {
        IF as_list(parse_json(req.body)).any(spec => spec["messages"] IS null OR spec["messages"].length == 0):
          req.respond_with(400, {"error": {"code": 40000, "statusCode": 400, "message": "No messages"}})
        ELSE:
          req.respond_with(201, [{"successCount": 0, "failureCount": 0, "results": []}])
      })
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [])) FAILS WITH error
      ASSERT error.statusCode == 400
      ASSERT error.code >= 40000 AND error.code < 40100

  - name: server-error-propagated-in-pseudocode
    reason: The test is written in prose.
    clause: [RSC22, TI2]
    tests: rest/unit/RSC22/server-error-propagated-0
    digest: 'd96c7589f'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(500, {"error": {"code": 50000, "statusCode": 500, "message": "Refused"}}))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")])) FAILS WITH error
      ASSERT error IS ErrorInfo
      ASSERT error.code == 50000
      ASSERT error.statusCode == 500

  - name: auth-error-propagated-in-pseudocode
    reason: The test is written in prose.
    clause: [RSC22, TI2]
    tests: rest/unit/RSC22/auth-error-propagated-0
    digest: 'd7cc3dbea'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(401, {"error": {"code": 40101, "statusCode": 401, "message": "Refused"}}))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")])) FAILS WITH error
      ASSERT error IS ErrorInfo
      ASSERT error.code == 40101
      ASSERT error.statusCode == 401

  - name: standard-headers-included-in-pseudocode
    reason: The test is written in prose. Its version, 2, is the first of the whole numbers that a client may speak.
    clause: [RSC7d, RSC7e, RSC8b, CSV2a]
    tests: rest/unit/RSC22/standard-headers-included-0
    digest: 'da5af3d3e'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret", useBinaryProtocol: false))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      request = mock_http.captured_requests[0]
      ASSERT request.headers["X-Ably-Version"] matches pattern "^[0-9]+$"
      ASSERT int(request.headers["X-Ably-Version"]) >= 2
      ASSERT request.headers["Ably-Agent"] matches pattern "ably-[a-z-]+/[0-9]"
      ASSERT request.headers["Content-Type"] == "application/json"

  - name: request-id-included-in-pseudocode
    reason: The test is written in prose.
    clause: RSC7c
    tests: rest/unit/RSC22/request-id-included-0
    digest: 'd823e1ba2'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret", addRequestIds: true))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      request = mock_http.captured_requests[0]
      ASSERT request.url.query_params["request_id"] IS NOT empty
      AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(name: "event", data: "hello")]))
      second_id = mock_http.captured_requests[1].url.query_params["request_id"]
      ASSERT second_id IS NOT empty
      ASSERT second_id != request.url.query_params["request_id"]

  - name: multiple-messages-per-channel-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22c
    tests: rest/unit/RSC22/multiple-messages-per-channel-0
    digest: 'dc205e4e3'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 1, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": [str(i) FOR i IN 1..100]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a"], messages: [Message(data: str(i)) FOR i IN 1..100]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      ASSERT [m["data"] FOR m IN specs[0]["messages"]] == [str(i) FOR i IN 1..100]
      ASSERT result.results[0].serials.length == 100

  - name: multiple-channels-multiple-messages-in-pseudocode
    reason: The test is written in prose.
    clause: RSC22c
    tests: rest/unit/RSC22/multiple-channels-multiple-messages-0
    digest: 'd4a0b2ce8'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, [{"successCount": 3, "failureCount": 0, "results": [{"channel": "a", "messageId": "m1", "serials": ["s1"]}, {"channel": "b", "messageId": "m1", "serials": ["s1"]}, {"channel": "c", "messageId": "m1", "serials": ["s1"]}]}]))
      install_mock(mock_http)
      client = Rest(options: ClientOptions(key: "app.key:secret"))
      result = AWAIT client.batchPublish(BatchPublishSpec(channels: ["a", "b", "c"], messages: [Message(data: "1"), Message(data: "2"), Message(data: "3")]))
      request = mock_http.captured_requests[0]
      specs = as_list(parse_json(request.body))
      ASSERT specs[0]["channels"] == ["a", "b", "c"]
      ASSERT [m["data"] FOR m IN specs[0]["messages"]] == ["1", "2", "3"]
      ASSERT [each.channel FOR each IN result.results] == ["a", "b", "c"]
      ASSERT ALL each IN result.results: each IS BatchPublishSuccessResult

  - name: presence-channel-attribute-in-pseudocode
    reason: The test is written in prose.
    clause: RSL3
    tests: rest/unit/RSP1a/presence-channel-attribute-0
    digest: 'd6a092f59'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(200, []))
      install_mock(mock_http)
      presence = Rest(options: ClientOptions(key: "app.key:secret")).channels.get("lobby").presence
      ASSERT presence IS RestPresence
      AWAIT presence.get()
      ASSERT mock_http.captured_requests[0].url.path == "/channels/lobby/presence"

  - name: same-instance-returned-in-pseudocode
    reason: The test is written in prose.
    clause: RSL3
    tests: rest/unit/RSP1b/same-instance-returned-0
    digest: 'ddd6399df'
    pseudocode: |
      channel = Rest(options: ClientOptions(key: "app.key:secret")).channels.get("lobby")
      ASSERT channel.presence IS RestPresence
      ASSERT channel.presence IS SAME AS channel.presence

  - name: encoding-fixtures-ably-common-in-pseudocode
    reason: It loads a fixture file, with fields, that ably-common does not have. This uses the one that it does have.
    clause: [RSL4c, RSL4d]
    tests: rest/unit/RSL4/encoding-fixtures-ably-common-0
    digest: 'de2022392'
    pseudocode: |
      mock_http = MockHttpClient(onRequest: (req) => req.respond_with(201, {"serials": ["s1"]}))
      install_mock(mock_http)
      channel = Rest(options: ClientOptions(key: "app.key:secret", useBinaryProtocol: false)).channels.get("fixtures")
      binary_channel = Rest(options: ClientOptions(key: "app.key:secret", useBinaryProtocol: true)).channels.get("fixtures")
      FOR fixture IN load_json("ably-common/test-resources/messages-encoding.json").messages:
        data = base64_decode(fixture.data) IF fixture.expectedType == "binary" ELSE fixture.expectedValue
        AWAIT channel.publish(name: "event", data: data)
        sent = as_list(parse_json(mock_http.captured_requests.last.body))[0]
        ASSERT sent["encoding"] == fixture.encoding
        IF fixture.encoding == "json":
          ASSERT parse_json(sent["data"]) == fixture.expectedValue
        ELSE:
          ASSERT sent["data"] == fixture.data
        AWAIT binary_channel.publish(name: "event", data: data)
        packed = as_list(msgpack_decode(mock_http.captured_requests.last.body))[0]
        IF fixture.expectedType == "binary":
          ASSERT packed["data"] == data
          ASSERT packed["encoding"] IS null
        ELSE:
          ASSERT packed["data"] == sent["data"]
          ASSERT packed["encoding"] == fixture.encoding

  - name: connectionid-from-protocol-message-in-pseudocode
    reason: It builds a ProtocolMessage and reads it back, but the field is filled in only when a client receives one.
    clause: TP3d
    tests: rest/unit/TP3d/connectionid-from-protocol-message-0
    digest: 'd609ea593'
    pseudocode: |
      mock_ws = MockWebSocket(
        onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE),
        onMessageFromClient: (msg) => mock_ws.send_to_client(ProtocolMessage(action: ATTACHED, channel: "lobby"))
      )
      install_mock(mock_ws)
      channel = Realtime(options: ClientOptions(key: "app.key:secret")).channels.get("lobby")
      received = []
      AWAIT channel.presence.subscribe((member) => received.append(member))
      members = [PresenceMessage(action: ENTER, clientId: "a"), PresenceMessage(action: ENTER, clientId: "b")]
      mock_ws.send_to_client(ProtocolMessage(action: PRESENCE, channel: "lobby", id: "proto-msg-42", connectionId: "proto-conn-1", presence: members))
      ASSERT received[0].connectionId == "proto-conn-1"

  - name: id-from-protocol-message-in-pseudocode
    reason: It builds a ProtocolMessage and reads it back, but the field is filled in only when a client receives one.
    clause: TP3a
    tests: rest/unit/TP3a/id-from-protocol-message-1
    digest: 'dadd793b3'
    pseudocode: |
      mock_ws = MockWebSocket(
        onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE),
        onMessageFromClient: (msg) => mock_ws.send_to_client(ProtocolMessage(action: ATTACHED, channel: "lobby"))
      )
      install_mock(mock_ws)
      channel = Realtime(options: ClientOptions(key: "app.key:secret")).channels.get("lobby")
      received = []
      AWAIT channel.presence.subscribe((member) => received.append(member))
      members = [PresenceMessage(action: ENTER, clientId: "a"), PresenceMessage(action: ENTER, clientId: "b")]
      mock_ws.send_to_client(ProtocolMessage(action: PRESENCE, channel: "lobby", id: "proto-msg-42", connectionId: "c1", presence: members))
      ASSERT received[0].id == "proto-msg-42:0"
      ASSERT received[1].id == "proto-msg-42:1"

  - name: timestamp-from-protocol-message-in-pseudocode
    reason: It builds a ProtocolMessage and reads it back, but the field is filled in only when a client receives one.
    clause: TP3g
    tests: rest/unit/TP3g/timestamp-from-protocol-message-0
    digest: 'd102c7cd3'
    pseudocode: |
      mock_ws = MockWebSocket(
        onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE),
        onMessageFromClient: (msg) => mock_ws.send_to_client(ProtocolMessage(action: ATTACHED, channel: "lobby"))
      )
      install_mock(mock_ws)
      channel = Realtime(options: ClientOptions(key: "app.key:secret")).channels.get("lobby")
      received = []
      AWAIT channel.presence.subscribe((member) => received.append(member))
      members = [PresenceMessage(action: ENTER, clientId: "a"), PresenceMessage(action: ENTER, clientId: "b")]
      mock_ws.send_to_client(ProtocolMessage(action: PRESENCE, channel: "lobby", id: "proto-msg-42", connectionId: "c1", timestamp: 9999999, presence: members))
      ASSERT received[0].timestamp == 9999999

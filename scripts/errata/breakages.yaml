# For each erratum that touches a check or supplies code: a fault in ably-js that its test must still catch.
# `npm run errata:break` tries them. The format is in docs/reference/errata.md.

- fault: sends a batch to another path
  errata: [single-spec-post-messages-in-pseudocode]
  edits:
    - find: 'this.client, "/messages", requestBody'
      replace: 'this.client, "/batch", requestBody'

- fault: sends only the first spec of a batch
  errata: [array-specs-post-messages-in-pseudocode]
  edits:
    - find: 'requestBodyDTO = specOrSpecs;'
      replace: 'requestBodyDTO = specOrSpecs.slice(0, 1);'

- fault: gives a list for one spec
  errata: [single-spec-single-result-in-pseudocode]
  edits:
    - find: 'return batchResults[0];'
      replace: 'return batchResults;'

- fault: gives the results of a batch in reverse
  errata: [array-specs-array-results-in-pseudocode]
  edits:
    - find: 'return batchResults;'
      replace: 'return batchResults.reverse();'

- fault: keeps only the first channel of a result
  errata:
    [
      multiple-channels-multiple-results-in-pseudocode,
      multiple-channels-multiple-messages-in-pseudocode,
      partial-success-mixed-results-in-pseudocode,
    ]
  edits:
    - find: 'return batchResults[0];'
      replace: 'return { ...batchResults[0], results: batchResults[0].results.slice(0, 1) };'

- fault: does not encode the messages of a batch
  errata: [messages-encoded-per-rsl4-in-pseudocode, messages-array-objects-in-pseudocode]
  repair:
    - find: 'singleSpecMode = true; }'
      replace: 'singleSpecMode = true; } requestBodyDTO = await Promise.all(requestBodyDTO.map(async (spec) => ({ ...spec, messages: await encodeArray(message_default.fromValuesArray(spec.messages), {}) })));'

- fault: gives the messages of a batch no IDs
  errata: [idempotent-ids-generated-in-pseudocode]
  repair:
    - find: 'singleSpecMode = true; }'
      replace: 'singleSpecMode = true; } for (const spec of requestBodyDTO) { const base = await randomString(9); spec.messages.forEach((each, index) => each.id = base + ":" + index); }'

- fault: gives every message of a batch an ID of its own making
  errata: [explicit-ids-preserved-in-pseudocode, ids-not-generated-disabled-in-pseudocode]
  edits:
    - find: 'requestBodyDTO = [specOrSpecs];'
      replace: 'requestBodyDTO = [{ ...specOrSpecs, messages: specOrSpecs.messages.map((each, index) => ({ ...each, id: "made:" + index })) }];'

- fault: sends the channels of a batch as one string
  errata: [channels-array-strings-in-pseudocode]
  edits:
    - find: 'requestBodyDTO = [specOrSpecs];'
      replace: 'requestBodyDTO = [{ ...specOrSpecs, channels: specOrSpecs.channels.join() }];'

- fault: sends only 50 messages of a batch
  errata: [multiple-messages-per-channel-in-pseudocode]
  edits:
    - find: 'requestBodyDTO = [specOrSpecs];'
      replace: 'requestBodyDTO = [{ ...specOrSpecs, messages: specOrSpecs.messages.slice(0, 50) }];'

- fault: makes up a channel for a batch that has none
  errata: [empty-channels-rejected-in-pseudocode]
  edits:
    - find: 'requestBodyDTO = [specOrSpecs];'
      replace: 'requestBodyDTO = [{ ...specOrSpecs, channels: ["any"] }];'

- fault: makes up a message for a batch that has none
  errata: [empty-messages-rejected-in-pseudocode]
  edits:
    - find: 'requestBodyDTO = [specOrSpecs];'
      replace: 'requestBodyDTO = [{ ...specOrSpecs, messages: [{ name: "any" }] }];'

- fault: loses the channel of a result
  errata: [success-channel-name-in-pseudocode, failure-channel-name-in-pseudocode]
  edits:
    - find: 'return batchResults[0];'
      replace: 'return { ...batchResults[0], results: batchResults[0].results.map((each) => ({ ...each, channel: "" })) };'

- fault: loses the message ID of a result
  errata: [success-message-id-prefix-in-pseudocode, distinguish-success-failure-in-pseudocode]
  edits:
    - find: 'return batchResults[0];'
      replace: 'return { ...batchResults[0], results: batchResults[0].results.map((each) => each.error ? each : { ...each, messageId: "" }) };'

- fault: reverses the serials of a result
  errata: [serials-array-in-pseudocode]
  edits:
    - find: 'return batchResults[0];'
      replace: 'return { ...batchResults[0], results: batchResults[0].results.map((each) => ({ ...each, serials: each.serials.reverse() })) };'

- fault: drops the null serials of a result
  errata: [serials-null-conflated-in-pseudocode]
  edits:
    - find: 'return batchResults[0];'
      replace: 'return { ...batchResults[0], results: batchResults[0].results.map((each) => ({ ...each, serials: each.serials.filter(Boolean) })) };'

- fault: changes the code of a result's error
  errata: [failure-error-info-in-pseudocode]
  edits:
    - find: 'return batchResults[0];'
      replace: 'return { ...batchResults[0], results: batchResults[0].results.map((each) => ({ ...each, error: { ...each.error, code: 40000 } })) };'

- fault: changes the code of the service's errors
  errata: [server-error-propagated-in-pseudocode, auth-error-propagated-in-pseudocode]
  edits:
    - find: 'const error = body.error ? ErrorInfo.fromWireValues(body.error)'
      replace: 'const error = body.error ? ErrorInfo.fromWireValues({ ...body.error, code: 40000 })'

- fault: sends no agent in a POST
  errata: [standard-headers-included-in-pseudocode]
  edits:
    - find: '"content-type": contentType, "X-Ably-Version": protocolVersion.toString(), "Ably-Agent": getAgentString(options)'
      replace: '"content-type": contentType, "X-Ably-Version": protocolVersion.toString(), "Ably-Agent": "none"'

- fault: sends no request ID
  errata: [request-id-included-in-pseudocode, request-id-must-be-present]
  repair:
    - find: 'const uriFromHost = typeof path'
      replace: 'if (client.options.addRequestIds) params = { ...params, request_id: Math.random().toString(36).slice(2).padEnd(12, "0") }; const uriFromHost = typeof path'

- fault: sends another token than it has
  errata: [uses-configured-auth-in-pseudocode, constructor-string-in-pseudocode]
  edits:
    - find: '"Bearer " + toBase64(tokenDetails.token)'
      replace: '"Bearer " + toBase64(tokenDetails.token + "x")'

- fault: sends another token than it was given
  errata: [bearer-token-may-be-base64, request-takes-a-version]
  test: rest/unit/RSA8d/callback-invoked-for-auth-0
  edits:
    - find: '"Bearer " + toBase64(tokenDetails.token)'
      replace: '"Bearer " + toBase64(tokenDetails.token + "x")'

- fault: sends only the name of its key
  errata: [decoded-credentials-are-bytes]
  edits:
    - find: 'toBase64(authOptions.key)'
      replace: 'toBase64(authOptions.key.split(":")[0])'

- fault: gives a channel another channel's presence
  errata: [presence-channel-attribute-in-pseudocode]
  edits:
    - find: 'new restpresence_default(this)'
      replace: 'new restpresence_default(Object.create(this, { name: { value: "other" } }))'

- fault: makes a new presence object each time
  errata: [same-instance-returned-in-pseudocode]
  edits:
    - find: 'this.presence = new restpresence_default(this);'
      replace: 'Object.defineProperty(this, "presence", { get: () => new restpresence_default(this) });'

- fault: does not mark JSON data as such
  errata: [encoding-fixtures-ably-common-in-pseudocode, realtime-json-data-is-a-string-on-the-wire]
  edits:
    - find: 'encoding: encoding ? encoding + "/json" : "json"'
      replace: 'encoding'

- fault: sends JSON data as an object
  errata: [json-data-is-text-on-the-wire]
  edits:
    - find: 'data: JSON.stringify(data),'
      replace: 'data,'

- fault: does not take a frame's connection ID
  errata: [connectionid-from-protocol-message-in-pseudocode]
  edits:
    - find: 'msg.connectionId = connectionId;'
      replace: 'msg.connectionId = "other";'

- fault: gives each message of a frame the same ID
  errata: [id-from-protocol-message-in-pseudocode]
  edits:
    - find: 'msg.id = id + ":" + i;'
      replace: 'msg.id = id + ":0";'

- fault: does not take a frame's timestamp
  errata: [timestamp-from-protocol-message-in-pseudocode]
  edits:
    - find: 'msg.timestamp = timestamp;'
      replace: 'msg.timestamp = 1;'

- fault: uses a token that is another client's
  errata: [mismatched-client-id-may-fail-on-use, incompatible-client-id-runs-rsa15a]
  edits:
    - find: 'return !!(this.clientId && this.clientId !== "*" &&'
      replace: 'return !!(false &&'

- fault: stays DISCONNECTED for a fatal error
  errata: [mismatched-jwt-fails-the-connection]
  edits:
    - find: 'const newState = this.states[indicated.state];'
      replace: 'const newState = this.states[indicated.state === "failed" ? "disconnected" : indicated.state];'

- fault: does not recover from a delta that it cannot decode
  errata: [message-gap-is-made-by-the-proxy, delta-recovery-is-checked-to-happen]
  edits:
    - find: 'if (!this._lastPayload.decodeFailureRecoveryInProgress) {'
      replace: 'if (false) {'

- fault: never asks to resume
  errata: [tcp-close-steps-in-pseudocode, second-attempt-is-not-the-second-event]
  edits:
    - find: 'params.resume = this.connectionKey;'
      replace: ''

- fault: never asks to recover
  errata: [connection-to-recover-is-not-resumed-first]
  edits:
    - find: 'params.recover = recoveryContext.connectionKey;'
      replace: ''

- fault: numbers a message again when it resends it
  errata: [resend-is-read-from-the-real-log]
  edits:
    - find: 'pendingMessage.ackRequired && !pendingMessage.sendAttempted'
      replace: 'pendingMessage.ackRequired'

- fault: does not renew a token that the service refuses
  errata: [successful-publish-has-a-result, renewal-needs-an-authenticated-request]
  edits:
    - find: 'error.code >= 40140 && error.code < 40150'
      replace: 'false'

- fault: gives an empty history
  errata: [connect-and-wait-is-never-defined, realtime-history-runs-rest-tests]
  edits:
    - find: 'return _fromEncodedArray2(decoded, channel); }).get(params);'
      replace: 'return []; }).get(params);'

- fault: sends no DELETE
  errata: [removed-device-is-gone, removed-subscription-is-gone, removal-reaches-the-service]
  edits:
    - find: 'return _Resource.do(HttpMethods_default.Delete, client, path, null, headers, params, envelope, throwError);'
      replace: 'return {};'

- fault: emits no update
  errata: [apply-operation-returns-a-boolean]
  test: objects/unit/RTLC9/counter-inc-basic-0
  bundle: liveobjects.js
  edits:
    - find: 'notifyUpdated(update) {'
      replace: 'notifyUpdated(update) { return;'

- fault: overlooks an entry whose object is a tombstone
  errata: [tombstone-check-names-no-map]
  bundle: liveobjects.js
  edits:
    - find: 'refObject == null ? void 0 : refObject.isTombstoned()'
      replace: 'false'

- fault: gives the root a path
  errata: [path-is-a-function]
  bundle: liveobjects.js
  edits:
    - find: 'return this._escapePath(this._path).join(".");'
      replace: 'return "root";'

- fault: never collects a tombstone
  errata: [collected-object-can-be-told-from-a-tombstone]
  bundle: liveobjects.js
  edits:
    - find: 'toDelete.push(objectId);'
      replace: ''

- fault: tells no child path of an update
  errata: [map-clear-reaches-a-child-path]
  bundle: liveobjects.js
  edits:
    - find: 'preferenceOrderedCandidatePaths.push([...pathToThis, key]);'
      replace: ''

- fault: tells no path of a counter's updates
  errata: [path-subscription-hears-the-new-object]
  bundle: liveobjects.js
  edits:
    - find: 'const pathsToThis = this.getFullPaths();'
      replace: 'const pathsToThis = update._type === "LiveMapUpdate" ? this.getFullPaths() : [];'

- fault: removes every listener on a second unsubscribe
  errata: [second-unsubscribe-is-checked]
  bundle: liveobjects.js
  edits:
    - find: 'const unsubscribe = () => { this._subscriptions.off("updated" /* updated */, listener);'
      replace: 'let calls = 0; const unsubscribe = () => { this._subscriptions.off("updated", calls++ ? void 0 : listener);'

- fault: does not unsubscribe
  errata: [unsubscribe-is-shown-by-calling-it]
  bundle: liveobjects.js
  edits:
    - find: 'const unsubscribe = () => { this._subscriptions.off("updated" /* updated */, listener);'
      replace: 'const unsubscribe = () => {'

- fault: does not escape a channel's name
  errata: [colon-in-a-path-may-be-bare, status-name-has-a-character-to-escape]
  test: rest/unit/RSL8/status-special-chars-encoded-1
  edits:
    - find: '"/channels/" + encodeURIComponent(channel.name)'
      replace: '"/channels/" + channel.name'

- fault: does not escape a serial
  errata: [plus-in-a-path-may-be-bare]
  edits:
    - find: 'encodeURIComponent(serial), headers, {}'
      replace: 'serial, headers, {}'

- fault: reads history from another path
  errata: [history-has-two-paths]
  edits:
    - find: 'this.basePath(channel) + "/messages", headers, envelope'
      replace: 'this.basePath(channel) + "/past", headers, envelope'

- fault: widens a capability
  errata: [capability-text-may-be-spaced]
  test: rest/unit/RSA6b/explicit-capability-preserved-0
  edits:
    - find: 'c14nCapability[keys[i]] = capability[keys[i]].sort();'
      replace: 'c14nCapability[keys[i]] = ["*"];'

- fault: widens the capability that it gives a callback
  errata: [capability-is-json-text]
  edits:
    - find: 'c14nCapability[keys[i]] = capability[keys[i]].sort();'
      replace: 'c14nCapability[keys[i]] = ["*"];'

- fault: hides the callback's error
  errata: [callback-error-may-be-the-cause]
  edits:
    - find: 'function normaliseAuthcallbackError(err) {'
      replace: 'function normaliseAuthcallbackError(err) { return new ErrorInfo("Failed", 40170, 401);'

- fault: gives the authUrl's own status
  errata: [auth-url-failure-is-40170]
  edits:
    - find: 'function normaliseAuthcallbackError(err) {'
      replace: 'function normaliseAuthcallbackError(err) { return err;'

- fault: lets authorize() succeed when the connection fails
  errata: [authorize-waits-for-the-first-attempt]
  test: realtime/unit/RTC8b1/authorize-connecting-fails-on-failed-0
  edits:
    - find: 'case "suspended": this.off(listener); callback(stateChange.reason || this.getStateError());'
      replace: 'case "suspended": this.off(listener); callback(null, tokenDetails);'

- fault: times out without opening a socket
  errata: [timed-out-attempt-reached-the-proxy]
  edits:
    - find: 'this.connectImpl(transportParams, connectCount);'
      replace: ''

- fault: does not wait for an attach before it detaches
  errata: [detach-is-checked-to-wait-for-the-attach]
  repair:
    - find: 'async detach() {'
      replace: 'async detach() { if (this.state === "attaching") await this.once("attached");'

- fault: gives the decoder the delta as its base
  errata: [text-delta-is-binary-and-utf-8]
  test: realtime/unit/PC3/vcdiff-plugin-decodes-0
  edits:
    - find: 'context.baseEncodedPreviousPayload = lastPayload;'
      replace: 'context.baseEncodedPreviousPayload = "other";'

- fault: keeps its message serials after a failed resume
  errata: [failed-resume-renumbers-pending-messages]
  repair:
    - find: 'static fromWireValues(values) {'
      replace: 'static fromWireValues(values) { values = { statusCode: 400, ...values };'
  edits:
    - find: 'if (connIdChanged || recoverFailure) {'
      replace: 'if (false) {'

- fault: lets get() change options that need a re-attach
  errata: [attaching-state-is-left-as-a-comment, channel-attaches-without-a-server]
  edits:
    - find: 'if (channel._shouldReattachToSetOptions(channelOptions, channel.channelOptions)) {'
      replace: 'if (false) {'

- fault: sends no ATTACH for new options
  errata: [set-options-sends-an-attach]
  edits:
    - find: 'if (this._shouldReattachToSetOptions(options, previousChannelOptions)) {'
      replace: 'if (false) {'

- fault: re-attaches without entering ATTACHING
  errata: [channel-state-changes-are-not-states]
  test: realtime/unit/RTL3d/reattach-attached-with-serial-0
  edits:
    - find: 'channel.requestState("attaching"); } } }'
      replace: 'channel.attachImpl(); } } }'

- fault: releases a channel without detaching it
  errata: [release-is-checked-to-detach]
  edits:
    - find: 'if (s === "initialized" || s === "detached" || s === "failed") { delete'
      replace: 'if (true) { delete'

- fault: takes the channel serial of a DETACHED
  errata: [reattach-hides-a-wrong-channel-serial]
  edits:
    - find: 'if (message.action === actions.ATTACHED || message.action === actions.MESSAGE'
      replace: 'if (message.action === actions.DETACHED || message.action === actions.ATTACHED || message.action === actions.MESSAGE'

- fault: moves an INITIALIZED channel to DETACHED
  errata: [detach-leaves-an-initialized-channel-alone]
  repair:
    - find: 'async detach() {'
      replace: 'async detach() { if (this.state === "initialized") return;'

- fault: asks for a message at another path
  errata: [realtime-get-message-runs-rest-tests]
  edits:
    - find: '"/messages/" + encodeURIComponent(serial), headers, {}'
      replace: '"/message/" + encodeURIComponent(serial), headers, {}'

- fault: asks for versions at another path
  errata: [realtime-message-versions-runs-rest-tests]
  edits:
    - find: '"/versions"'
      replace: '"/edits"'

- fault: gives another code for missing credentials
  errata: [realtime-credentials-run-rsc1b, no-credentials-may-fail-at-construction]
  edits:
    - find: 'message: msg, code: 40106'
      replace: 'message: msg, code: 40000'

- fault: ignores the params of stats()
  errata: [realtime-stats-runs-rest-tests]
  edits:
    - find: 'return statsValues; }).get(params);'
      replace: 'return statsValues; }).get({});'

- fault: gives another time than the service does
  errata: [realtime-time-runs-rest-tests]
  edits:
    - find: 'const time = body[0];'
      replace: 'const time = body[0] + 1000;'

- fault: sends request() with another method
  errata: [realtime-request-runs-rest-tests]
  test: realtime/unit/RTC9/request-proxies-rest-0
  edits:
    - find: 'const _method = method.toLowerCase();'
      replace: 'const _method = "get";'

- fault: keeps its key after a resume
  errata: [updated-key-runs-the-resume-test]
  edits:
    - find: 'connectionKey && this.connectionKey != connectionKey'
      replace: 'connectionKey && !this.connectionKey'

- fault: sends HTTP to the primary host while on a fallback
  errata: [fallback-id-is-only-described, history-goes-to-messages]
  edits:
    - find: 'if (connectionHost) {'
      replace: 'if (false) {'

- fault: gives 40171 a status of 403
  errata: [token-that-cannot-be-renewed-is-40171]
  repair:
    - find: 'code: 40171, statusCode: 403'
      replace: 'code: 40171, statusCode: 401'

- fault: does not retry once SUSPENDED
  errata: [suspension-takes-the-ttl]
  edits:
    - find: '} else if (state === "disconnected" || state === "suspended") { this.startRetryTimer'
      replace: '} else if (state === "disconnected") { this.startRetryTimer'

- fault: keeps its key after a reauthorization
  errata: [reauth-keeps-the-connection-id]
  repair:
    - find: 'this.onConnectionDetailsUpdate(connectionDetails2, transport);'
      replace: 'this.realtime.connection.key = this.connectionKey = connectionDetails2.connectionKey; this.onConnectionDetailsUpdate(connectionDetails2, transport);'

- fault: attaches a DETACHED channel to enter it
  errata: [refused-attach-suspends-the-channel]
  repair:
    - find: 'static fromWireValues(values) {'
      replace: 'static fromWireValues(values) { values = { statusCode: 400, ...values };'
    - find: 'async _enterOrUpdateClient(id, clientId, data, action) {'
      replace: 'async _enterOrUpdateClient(id, clientId, data, action) { if (this.channel.state === "detached") throw this.channel.invalidStateError();'

- fault: ignores the params of presence history
  errata: [presence-history-params-use-the-http-mock]
  edits:
    - find: 'return _fromEncodedArray(decoded, presence.channel); } ).get(params);'
      replace: 'return _fromEncodedArray(decoded, presence.channel); } ).get({});'

- fault: takes any presence message as newer
  errata: [stale-update-is-checked-before-the-newer-one]
  edits:
    - find: 'function newerThan(item, existing) {'
      replace: 'function newerThan(item, existing) { return true;'

- fault: goes on with a sync that another replaces
  errata: [discarded-sync-is-checked-to-count-for-nothing]
  edits:
    - find: 'startSync() { const map'
      replace: 'startSync() { if (this.syncInProgress) return; const map'

- fault: judges a token's expiry by its own clock
  errata: [server-reports-the-expired-token]
  edits:
    - find: '!this.client.isTimeOffsetSet() || !token.expires ||'
      replace: '!token.expires ||'

- fault: numbers presence actions from 1
  errata: [presence-action-is-a-number-on-the-wire, leave-is-action-3]
  edits:
    - find: '["absent", "present", "enter", "leave", "update"]'
      replace: '["", "absent", "present", "enter", "leave", "update"]'

- fault: asks for history forwards by default
  errata: [absent-default-is-also-checked]
  edits:
    - find: 'channelMixin.history(this, params != null ? params : null)'
      replace: 'channelMixin.history(this, { direction: "forwards", ...params })'

- fault: ignores setOptions()
  errata: [set-options-replaces-a-cipher, set-options-applies-a-cipher]
  edits:
    - find: 'setOptions(options) { var _a2; this.channelOptions'
      replace: 'setOptions(options) { return; this.channelOptions'

- fault: fills in the IDs that a batch lacks
  errata: [absent-id-stays-absent-in-a-mixed-batch]
  edits:
    - find: 'idempotentRestPublishing && allEmptyIds(messages)'
      replace: 'idempotentRestPublishing'
    - find: 'message.id = msgIdBase'
      replace: 'message.id = message.id || msgIdBase'

- fault: sends a null name
  errata: [null-fields-compared-one-by-one]
  repair:
    - find: 'if (typeof first === "string" || first === null) { messages = [message_default.fromValues({ name: first, data: second })];'
      replace: 'if (typeof first === "string" || first === null) { messages = [message_default.fromValues({ name: first ?? void 0, data: second ?? void 0 })];'

- fault: hides the cause of a network error
  errata: [network-errors-are-worded-by-the-platform]
  test: rest/unit/RSC19e/network-error-propagated-0
  edits:
    - find: 'if (err) { return { error: err }; }'
      replace: 'if (err) { return { error: new PartialErrorInfo("Failed", 40000) }; }'

- fault: sends its key without TLS
  errata: [basic-auth-over-http-may-fail-on-use]
  repair:
    - find: 'async getAuthHeaders() {'
      replace: 'async getAuthHeaders() { if (this.method == "basic" && !this.client.options.tls) throw new ErrorInfo("Insecure", 40103, 401);'

- fault: ignores the log level
  errata: [log-wording-is-not-specified]
  edits:
    - find: 'this.logger.setLog(options.logLevel,'
      replace: 'this.logger.setLog(void 0,'

- fault: logs everything unless told otherwise
  errata: [a-silent-log-is-allowed]
  edits:
    - find: 'this.logger.setLog(options.logLevel,'
      replace: 'this.logger.setLog(options.logLevel ?? 4,'

- fault: lets a closed client attach
  errata: [close-does-not-wait-for-closed]
  edits:
    - find: 'return this.state.queueEvents || this.state.sendEvents;'
      replace: 'return true;'

- fault: sends the primary's Host header to a fallback
  errata: [host-header-may-name-the-port]
  edits:
    - find: 'const result = await this.doUri(method, uriFromHost(host), headers, body, params);'
      replace: 'const result = await this.doUri(method, uriFromHost(host), { ...headers, host: client.options.primaryDomain }, body, params);'

- fault: accepts options that conflict
  errata: [conflict-may-be-found-by-the-client]
  edits:
    - find: 'checkIfClientOptionsAreValid(options);'
      replace: ''

- fault: retries a channel with no backoff
  errata: [channel-retry-delay-is-measured]
  edits:
    - find: 'getRetryTime(this.client.options.timeouts.channelRetryTimeout, this.retryCount)'
      replace: 'this.client.options.timeouts.channelRetryTimeout'

- fault: lets the server echo
  errata: [the-service-suppresses-echoes]
  edits:
    - find: 'params.echo = "false";'
      replace: ''

- fault: ignores Link headers
  errata: [link-is-relative-to-the-resource]
  test: rest/unit/TG3/next-fetches-next-page-0
  edits:
    - find: 'function parseRelLinks(linkHeader) {'
      replace: 'function parseRelLinks(linkHeader) { return {};'

- fault: ignores the Link headers of a table of them
  errata: [link-cell-is-relative-to-the-resource]
  edits:
    - find: 'function parseRelLinks(linkHeader) {'
      replace: 'function parseRelLinks(linkHeader) { return {};'

# Edits of ably-js's build/ably-node.js, each of which breaks one clause. See docs/reference/mutation.md.

- clause: RTF1
  says: An unknown action on a channel fails the connection
  find: '"Protocol error: unrecognised message action (" + message.action + ")" );'
  put: '""); this.connectionManager.activeProtocol.getTransport().fail(new ErrorInfo("Unknown action", 5e4, 500));'

- clause: RTN7e
  says: A message that was queued but never sent outlives the connection
  find: 'this.completeMessages("all", err);'
  put: 'this.completeMessages({ serial: 0, count: 1e9 }, err);'

- clause: RTN12d
  says: A quick reconnect undoes close()
  find: 'const autoReconnect = () => { if (this.state === this.states.disconnected) {'
  put: 'const autoReconnect = () => { if (true) {'

- clause: RTN7b
  says: An ACK settles one message, whatever its count
  find: 'selector.serial + selector.count;'
  put: 'selector.serial + 1;'

- clause: RTN7b
  says: An ACK settles every message in flight
  find: 'messages.splice(0, endSerial - startSerial)'
  put: 'messages.splice(0)'

- clause: RTN8d
  says: The id outlives the connection
  find: 'this.realtime.connection.id = this.connectionId = void 0;'
  put: 'this.connectionId = void 0;'

- clause: RTN9d
  says: The key outlives the connection
  find: 'this.realtime.connection.key = this.connectionKey = void 0;'
  put: 'this.connectionKey = void 0;'

- clause: RTN11d
  says: A new connection goes on counting from the old one
  find: 'this.connectionKey = void 0; this.msgSerial = 0;'
  put: 'this.connectionKey = void 0;'

- clause: RTN13e
  says: Any heartbeat answers a ping
  find: 'if (responseId === id) {'
  put: 'if (true) {'

- clause: RTN14b
  says: 40140 is not a token error
  find: 'error.code >= 40140'
  put: 'error.code > 40140'

- clause: RTN14g
  says: 40150 is a token error
  find: 'error.code < 40150'
  put: 'error.code <= 40150'

- clause: RTN15c7
  says: A failed resume keeps its serials
  find: 'if (connIdChanged || recoverFailure) {'
  put: 'if (recoverFailure) {'

- clause: RTN15c7
  says: A failed resume leaves no errorReason
  find: 'this.realtime.connection.errorReason = error || null;'
  put: 'this.realtime.connection.errorReason = null;'

- clause: RTN15e
  says: A resumed connection keeps its old key
  find: 'if (connectionKey && this.connectionKey != connectionKey) {'
  put: 'if (this.connectionId != connectionId) {'

- clause: RTN16k
  says: The recovery key is sent again
  find: 'delete this.options.recover; this.unpersistConnection();'
  put: 'this.unpersistConnection();'

- clause: RTN16g
  says: The recovery key has no serial
  find: 'msgSerial: this.msgSerial,'
  put: 'msgSerial: 0,'

- clause: RTN17f1
  says: A DISCONNECTED with 504 does not move host
  find: 'error.statusCode > 500 &&'
  put: 'error.statusCode > 500 && error.statusCode < 504 &&'

- clause: RTN19a
  says: What was in flight is sent again in reverse
  find: 'this.queuedMessages.prepend(pendingMessages);'
  put: 'this.queuedMessages.prepend(pendingMessages.reverse());'

- clause: RTN19a2
  says: A resumed connection numbers its messages afresh
  find: 'pendingMessage.ackRequired && !pendingMessage.sendAttempted'
  put: 'pendingMessage.ackRequired'

- clause: RTN19b
  says: A DETACH is not sent again
  find: 'if (channel.state === "attaching" || channel.state === "detaching") {'
  put: 'if (channel.state === "attaching") {'

- clause: RTN23a
  says: Activity does not put off the idle timer
  find: 'this.lastActivity = Platform.Config.now();'
  put: 'this.lastActivity ??= Platform.Config.now();'

- clause: RTC8b1
  says: authorize() outlives a suspension
  find: 'case "closed": case "suspended": this.off(listener);'
  put: 'case "closed": this.off(listener);'

- clause: RTL3a
  says: A failed connection fails idle channels too
  find: 'if (fromChannelStates.includes(channel.state)) {'
  put: 'if (connectionState === "failed" || fromChannelStates.includes(channel.state)) {'

- clause: RTL3b
  says: Closing detaches a FAILED channel
  find: 'if (fromChannelStates.includes(channel.state)) {'
  put: 'if (connectionState === "closed" && channel.state === "failed" || fromChannelStates.includes(channel.state)) {'

- clause: RTL3c
  says: An ATTACHING channel is not suspended
  find: 'if (fromChannelStates.includes(channel.state)) {'
  put: 'if (!(connectionState === "suspended" && channel.state === "attaching") && fromChannelStates.includes(channel.state)) {'

- clause: RTL3d
  says: A FAILED channel comes back with the connection
  find: '} else if (channel.state === "suspended") { channel._attach'
  put: '} else if (channel.state === "suspended" || channel.state === "failed") { channel._attach'

- clause: RTL4c1
  says: ATTACH has no serial
  find: 'channelSerial: this.properties.channelSerial });'
  put: '});'

- clause: RTL4d
  says: attach() outlives a suspension
  find: 'case "detached": case "suspended": case "failed": callback'
  put: 'case "detached": case "failed": callback'

- clause: RTL4f
  says: An attach that times out fails the channel
  find: 'this.notifyState("suspended", err);'
  put: 'this.notifyState("failed", err);'

- clause: RTL5f
  says: A detach that times out is taken as done
  find: 'this.notifyState("attached", err);'
  put: 'this.notifyState("detached", err);'

- clause: RTL5j
  says: A SUSPENDED channel stays so
  find: 'case "suspended": this.notifyState("detached");'
  put: 'case "suspended":'

- clause: RTL5k
  says: An ATTACHED that crosses a DETACH is ignored
  find: '} else if (this.state === "detaching") { this.checkPendingState();'
  put: '} else if (this.state === "detaching") {'

- clause: RTL5l
  says: detach() waits while DISCONNECTED
  find: 'if (connectionManager.state.state !== "connected") {'
  put: 'if (!["connected", "disconnected"].includes(connectionManager.state.state)) {'

- clause: RTL6a
  says: A message of exactly the limit is refused
  find: 'this.channelOptions); const size = getMessagesSize(wireMessages); if (size > maxMessageSize) {'
  put: 'this.channelOptions); const size = getMessagesSize(wireMessages); if (size >= maxMessageSize) {'

- clause: RTL6c2
  says: The queue is sent last first
  find: 'pendingMessage = this.queuedMessages.shift()'
  put: 'pendingMessage = this.queuedMessages.messages.pop()'

- clause: RTL6c4
  says: A SUSPENDED channel publishes
  find: 'if (this.state === "failed" || this.state === "suspended") { throw'
  put: 'if (this.state === "failed") { throw'

- clause: RTL6j
  says: Every message of an ACK gets the first result
  find: 'void 0 : res[i];'
  put: 'void 0 : res[0];'

- clause: RTL7a
  says: Frames overtake each other while one is decoded
  find: 'if (!this.pendingChannelMessagesState.isProcessing) {'
  put: 'if (true) {'

- clause: RTL12
  says: A resumed ATTACHED is an UPDATE
  find: 'if (!resumed || this.channelOptions.updateOnAttached) {'
  put: 'if (true) {'

- clause: RTL13a
  says: A SUSPENDED channel ignores DETACHED
  find: '} else if (this.state === "attached" || this.state === "suspended") { this.requestState'
  put: '} else if (this.state === "attached") { this.requestState'

- clause: RTL13b
  says: A channel retries only once
  find: 'if (this.retryTimer) return; this.retryCount++;'
  put: 'if (this.retryTimer || this.retryCount) return; this.retryCount++;'

- clause: RTL14
  says: An ERROR is ignored while DETACHING
  find: 'if (err && err.code == 80016) {'
  put: 'if (this.state === "detaching") {'

- clause: RTL15b
  says: A SYNC's cursor becomes the channel's serial
  find: 'if (message.action === actions.ATTACHED || message.action === actions.MESSAGE'
  put: 'if (message.action === actions.SYNC || message.action === actions.ATTACHED || message.action === actions.MESSAGE'

- clause: RTL15b2
  says: A suspension clears the serial
  find: '["detached", "failed"].includes(state)'
  put: '["detached", "failed", "suspended"].includes(state)'

- clause: RTL15c
  says: A resumed ATTACHED moves attachSerial
  find: 'if (!resumed) { this.properties.attachSerial'
  put: 'if (true) { this.properties.attachSerial'

- clause: RTL17
  says: Messages are delivered while DETACHING
  find: 'case actions.MESSAGE: { if (this.state !== "attached") {'
  put: 'case actions.MESSAGE: { if (this.state !== "attached" && this.state !== "detaching") {'

- clause: RTL18c
  says: Only the first failed delta is recovered from
  find: '() => { this._lastPayload.decodeFailureRecoveryInProgress = false;'
  put: '() => {'

- clause: RTL20
  says: The first id of a frame is kept, not the last
  find: 'messageId = lastMessage.id;'
  put: 'messageId = firstMessage.id;'

- clause: RTL11
  says: Queued presence outlives a suspension
  find: 'case "suspended": this.failPendingPresence(err);'
  put: 'this.failPendingPresence(err);'

- clause: RTP1
  says: HAS_PRESENCE does not start a sync
  find: 'if (hasPresence) { this.members.startSync();'
  put: 'if (hasPresence) {'

- clause: RTP2b1
  says: Only the new message is checked for being synthesized
  find: 'item.isSynthesized() || existing.isSynthesized()'
  put: 'item.isSynthesized()'

- clause: RTP2b1a
  says: A tie goes to the earlier message
  find: 'item.timestamp >= existing.timestamp'
  put: 'item.timestamp > existing.timestamp'

- clause: RTP2b2
  says: Serials are compared as text
  find: 'itemOrderings.msgSerial > existingOrderings.msgSerial'
  put: 'String(itemOrderings.msgSerial) > String(existingOrderings.msgSerial)'

- clause: RTP2b2
  says: A repeat counts as newer
  find: 'itemOrderings.index > existingOrderings.index'
  put: 'itemOrderings.index >= existingOrderings.index'

- clause: RTP5a
  says: Own members outlive DETACHED
  find: 'this._clearMyMembers(); this.members.clear();'
  put: 'this.members.clear();'

- clause: RTP5b
  says: Queued presence is sent on every attach
  find: 'if (pendingPresCount) { this.pendingPresence = [];'
  put: 'if (pendingPresCount) {'

- clause: RTP5f
  says: A suspension clears the members
  find: 'case "suspended": this.failPendingPresence(err);'
  put: 'case "suspended": this.members.clear(); this.failPendingPresence(err);'

- clause: RTP11c1
  says: get() lists members who left during a sync
  find: 'if (item.action === "absent") continue;'
  put: ';'

- clause: RTP11c3
  says: The connectionId filter is dropped beside a clientId
  find: 'if (connectionId && connectionId != item.connectionId)'
  put: 'if (!clientId && connectionId && connectionId != item.connectionId)'

- clause: RTP17b
  says: A synthesized LEAVE ends an own member
  find: 'presence.connectionId === connId && !presence.isSynthesized()'
  put: 'presence.connectionId === connId'

- clause: RTP17b
  says: Another connection's member is taken for an own one
  find: 'if (presence.connectionId === connId) { myMembers.put'
  put: 'if (true) { myMembers.put'

- clause: RTP17g1
  says: A re-entry on a new connection keeps its id
  find: 'entry.connectionId === connId ? entry.id : void 0'
  put: 'entry.id'

- clause: RTP17i
  says: A resumed ATTACHED enters again
  find: 'if (!resumed) { if (this._presence) {'
  put: 'if (true) { if (this._presence) {'

- clause: RTP18a
  says: A cursor with a colon ends the sync
  find: '/^([\w-]+):(.*)$/'
  put: '/^([\w-]+):([^:]*)$/'

- clause: RTP19
  says: A stale mention does not keep a member
  find: 'if (this.residualMembers) delete this.residualMembers[key];'
  put: 'if (this.residualMembers && (!map[key] || this.newerThan(item, map[key]))) delete this.residualMembers[key];'

- clause: RSA4b
  says: 40149 does not renew a token
  find: 'error.code < 40150'
  put: 'error.code < 40149'

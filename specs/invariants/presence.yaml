# What `uts explore` holds realtime presence to. docs/reference/explore.md gives the format and the terms.
version: 1
area: presence

sets:
  actions: &actions [enter, update, leave]
  ended: &ended [DETACHED, SUSPENDED, FAILED]

invariants:
  # Entering, updating and leaving

  - id: presence-sends-at-once
    clauses: [RTP16a, RTP8c, RTP9d, RTP10c]
    says: On an attached channel of a connected client, a presence call is sent at once
    for: call
    when: { step: *actions, made: now, connection was: CONNECTED, channel was: ATTACHED }
    then: { times sent: 1, outcome: pending }

  - id: presence-queues
    clauses: [RTP16b, RTP16a]
    says: A presence call waits for a channel that is attaching, or for a connection that is on its way
    for: call
    when: { step: *actions, made: now, connection was: [CONNECTING, CONNECTED, DISCONNECTED], channel was: [ATTACHING, ATTACHED], queueMessages: true }
    unless: [{ connection was: CONNECTED, channel was: ATTACHED }]
    then: { outcome: pending, times sent: 0 }

  - id: enter-attaches
    clauses: [RTP8d, RTP15e]
    says: Entering attaches an INITIALIZED channel, and waits for it
    for: call
    when: { step: [enter, update], made: now, connection was: CONNECTED, channel was: INITIALIZED, queueMessages: true }
    then: { channel: ATTACHING, outcome: pending, times sent: 0 }

  - id: presence-refused
    clauses: [RTP16c, RTP8g]
    says: A presence call fails at once on a channel that is detaching, detached, suspended or failed
    for: call
    when: { step: *actions, made: now, channel was: [DETACHING, DETACHED, SUSPENDED, FAILED] }
    then: { outcome: failed, times sent: 0, readable error: true }
    by: [channel was]
    survivable: true

  - id: presence-needs-connection
    clauses: [RTP16c, RTP8b, RTP10b, RTN7e]
    says: No presence call is pending while the connection is SUSPENDED, CLOSED or FAILED
    for: call
    when: { call: *actions, connection: [SUSPENDED, CLOSED, FAILED], sent before: never }
    then: { outcome: failed }
    by: [overlap]

  - id: wrong-identity-refused
    clauses: [RTP8j, RTP15f]
    says: A client cannot enter with no clientId, or with one that is not its own
    for: call
    when: { step: enter-wrongly, made: now }
    then: { outcome: [pending, failed] }
    survivable: true

  - id: attached-sends-queue
    clauses: [RTP5b, RTL3d2, RTN19a]
    says: When a channel becomes ATTACHED, each presence call that it has queued is sent once
    for: call
    when: { call: *actions, made: earlier, ended: { not: before }, step: attached, channel entered: [ATTACHED], sent before: { not: on this socket }, connection was: CONNECTED }
    then: { times sent: 1 }

  - id: presence-awaits-attach
    clauses: [RTL3d2, RTP16b]
    says: Presence that has never been sent waits until its channel is ATTACHED
    for: call
    when: { call: *actions, sent before: never, channel: ATTACHING, channel entered: { not: { includes: ATTACHED } }, step: { not: overlap } }
    then: { times sent: 0 }
    survivable: true

  - id: lost-channel-fails-queue
    clauses: [RTL11, RTP5a, RTP5f]
    says: Queued presence fails when its channel becomes DETACHED, SUSPENDED or FAILED
    for: call
    when: { call: *actions, made: earlier, made while: [INITIALIZED, ATTACHING], sent before: never, channel was: ATTACHING, channel entered: { oneOf: [[DETACHED], [SUSPENDED], [FAILED]] } }
    then: { outcome: failed, readable error: true }

  - id: queue-outlasts-waiting
    clauses: [RTP16b, RTL3e]
    says: Queued presence waits for as long as its channel is ATTACHING
    for: call
    when: { call: *actions, made: earlier, ended: { not: before }, sent before: never, channel was: ATTACHING, channel entered: [], queueMessages: true, connection entered: { within: [CONNECTING, CONNECTED, DISCONNECTED] } }
    then: { outcome: pending }

  - id: presence-keeps-order
    clauses: [RTP16b, RTP5b]
    says: A channel's presence calls are sent in the order in which they were made
    for: channel
    then: { presence order: $due presence order }

  - id: presence-goes-as-given
    clauses: [RTP8c, RTP8e, RTP9d, RTP10c, RTP14a]
    says: A presence call goes with its action and its payload, encoded once
    for: submission
    when: { frame: PRESENCE }
    then: { channel sent: $due channel, actions sent: $due actions, encodings sent: $due encodings, data sent: $due data }

  - id: presence-names-only-others
    clauses: [RTP8c, RTP14a]
    says: A presence message has a clientId only if the call gave one
    for: submission
    when: { frame: PRESENCE }
    then: { clientIds sent: $due clientIds }

  # The members

  - id: presence-events-follow-frames
    clauses: [RTP2a, RTP2b, RTP2d1, RTP2h, RTP6a]
    says: A presence message is emitted if it is newer than the member's last, and a LEAVE only for a known member outside a sync
    for: channel
    when: { step: [presence, echo], connection was: CONNECTED, variant: { not: leave during sync } }
    then: { presence events: $due presence events }
    by: [reserved name]

  - id: leave-during-sync-is-silent
    clauses: [RTP2h2, RTP2h2a]
    says: A LEAVE that comes during a sync is stored, and not emitted
    for: channel
    when: { step: [presence, echo], variant: leave during sync }
    then: { presence events: [] }
    survivable: true

  - id: sync-emits-differences
    clauses: [RTP19, RTP18, RTP2c, RTP2h2b]
    says: A sync emits what is new, and at its end a LEAVE for each member that it did not name
    for: channel
    when: { step: sync, connection was: CONNECTED }
    then: { presence events: { anyOrder: $due presence events } }
    by: [members left]

  - id: empty-attach-clears-members
    clauses: [RTP19a, RTP1]
    says: An ATTACHED without HAS_PRESENCE emits a LEAVE for every member, and one with it emits nothing
    for: channel
    when: { step: attached, channel: ATTACHED, channel was: [ATTACHING, ATTACHED], connection was: CONNECTED }
    then: { presence events: { anyOrder: $due presence events } }

  - id: no-other-presence-events
    clauses: [RTP5a, RTP5f]
    says: Nothing but a frame for its channel causes a presence event
    for: channel
    when: { step: { not: [presence, echo, sync, attached] } }
    then: { presence events: [] }
    by: [detach timed out]

  - id: sync-complete-when-done
    clauses: [RTP13, RTP1, RTP18b]
    says: syncComplete is true once a sync has ended, or none was announced
    for: channel
    when: { step: [sync, attached], channel: ATTACHED, sync: complete, connection was: CONNECTED }
    then: { sync complete: true }

  - id: get-gives-members
    clauses: [RTP11a, RTP11c2, RTP2, RTP5a, RTP5f]
    says: get() gives the members that the frames so far add up to
    for: call
    when: { call: get, ended: succeeded, channel: [ATTACHED, SUSPENDED], step: { not: overlap } }
    then: { members: { anyOrder: $due members } }

  - id: get-awaits-sync
    clauses: [RTP11c1, RTP11a]
    says: By default, get() gives no members while a sync is under way
    for: call
    when: { call: get, waits for sync: true, channel: ATTACHED, sync: under way, step: { not: overlap } }
    then: { outcome: [pending, failed] }
    survivable: true

  - id: get-ends-with-sync
    clauses: [RTP11a, RTP11c1]
    says: get() on an attached channel ends as soon as there is no sync to wait for
    for: call
    when: { call: get, channel: ATTACHED, connection: CONNECTED, step: [get, sync, attached] }
    unless: [{ waits for sync: true, sync: under way }]
    then: { outcome: succeeded }
    survivable: true
    by: [made]

  - id: get-when-suspended
    clauses: [RTP11d]
    says: By default, get() on a SUSPENDED channel fails with error 91005
    for: call
    when: { step: get, made: now, channel was: SUSPENDED, waits for sync: true }
    then: { outcome: failed, error code: 91005 }
    survivable: true

  - id: get-stale-when-suspended
    clauses: [RTP11d]
    says: get() that need not wait gives the last known members of a SUSPENDED channel
    for: call
    when: { step: get, made: now, channel was: SUSPENDED, waits for sync: false }
    then: { outcome: succeeded }
    survivable: true

  - id: get-when-failed
    clauses: [RTP11e, RTL33c]
    says: get() on a FAILED channel fails
    for: call
    when: { step: get, made: now, channel was: FAILED }
    then: { outcome: failed }
    survivable: true

  # Re-entry

  - id: own-members-reenter
    clauses: [RTP17i, RTP17g, RTP17g1, RTP17b, RTP5a]
    says: Each of the connection's own members enters again on an ATTACHED, unless it continues an attachment
    for: channel
    when: { step: attached, channel: ATTACHED, channel was: [ATTACHING, ATTACHED], connection was: CONNECTED }
    then: { re-entries: { anyOrder: $due re-entries }, re-entry ids: { anyOrder: $due re-entry ids } }

  - id: no-other-reentry
    clauses: [RTP17i]
    says: Nothing but an ATTACHED makes a member enter again
    for: channel
    when: { step: { not: [attached, overlap] } }
    then: { re-entries: $due re-entries }
    by: [detach timed out]

  - id: refused-reentry-updates
    clauses: [RTP17e]
    says: A refused re-entry emits an UPDATE with error 91004
    for: channel
    when: { step: nack, re-entries refused: { atLeast: 1 }, channel was: ATTACHED, connection was: CONNECTED }
    then: { channel reasons: { includes: 91004 }, says resumed: true }

  # Progress

  - id: healed-presence-settles
    clauses: [RTP8b, RTP10b, RTL11]
    says: Once faults stop, every enter, update and leave ends
    for: call
    when: { step: healed, call: *actions, connection: [CONNECTED, CLOSED, FAILED], serial gap: false }
    then: { outcome: [succeeded, failed] }
    by: [outlived connection, listener called]


# What `uts explore` holds a realtime channel to. docs/reference/explore.md gives the format and the terms.
version: 1
area: channel

sets:
  active: &active [ATTACHING, ATTACHED]
  at rest: &resting [INITIALIZED, DETACHED, SUSPENDED, FAILED]
  no prospect: &hopeless [CLOSING, CLOSED, SUSPENDED, FAILED]
  on the way: &coming [INITIALIZED, CONNECTING, DISCONNECTED]

invariants:
  # Events

  - id: channel-emits-changes
    clauses: [RTL2a, RTL2b]
    says: Each change of a channel's state is emitted
    for: channel
    unless: [{ channel: INITIALIZED }]
    then: { channel emitted its state: true, channel: $channel last emitted }

  - id: channel-never-repeats
    clauses: [RTL2g]
    says: No state event of a channel repeats its state
    for: channel
    then: { channel repeats: 0 }

  - id: channel-event-chain
    clauses: [RTL2d, TH2]
    says: An event's previous state is the one that the last event gave
    for: channel event
    then: { previous: $from }

  - id: channel-unmoved-by-other-traffic
    clauses: [RTL2, RTL6c5, RTL3e, RTF1]
    says: Messages, publishing, other channels and a connection that is only interrupted do nothing to a channel
    for: channel
    when:
      step: { not: [attach, detach, set-options, subscribe, enter, update, leave, get, attached, detached, channel-error, time, overlap, connect] }
      connection entered: { within: [CONNECTING, DISCONNECTED] }
    unless: [{ channel was: DETACHING, connection entered: { not: [] } }, { connection was: [CLOSING, CLOSED, FAILED], connection entered: { not: [] } }]
    then: { channel changes: [], attaches sent: 0, detaches sent: 0 }

  - id: updates-have-a-cause
    clauses: [RTL2g, RTL12]
    says: A channel emits UPDATE only for an ATTACHED or a refused re-entry
    for: channel
    when: { step: { not: [attached, nack, overlap] }, connection entered: { within: [CONNECTING, CONNECTED] }, channel entered: { within: [ATTACHING, DETACHING] } }
    then: { channel updates: 0 }

  # The connection's effects

  - id: no-channel-without-connection
    clauses: [RTL3a, RTL3b, RTL3c]
    says: No channel is attaching or attached while the connection is SUSPENDED, CLOSED or FAILED
    for: channel
    when: { connection: [SUSPENDED, CLOSED, FAILED] }
    then: { channel: { not: *active } }

  - id: failed-connection-fails-channel
    clauses: [RTL3a]
    says: A FAILED connection fails its active channels, with its error
    for: channel
    when: { connection entered: [FAILED], channel was: *active, step: { not: overlap } }
    then: { channel changes: [FAILED], channel has error: true }

  - id: closed-connection-detaches-channel
    clauses: [RTL3b]
    says: A CLOSED connection detaches its active channels
    for: channel
    when: { connection entered: { includes: CLOSED }, connection: CLOSED, channel was: *active, step: { not: overlap } }
    then: { channel: DETACHED }

  - id: suspended-connection-suspends-channel
    clauses: [RTL3c]
    says: A SUSPENDED connection suspends its active channels
    for: channel
    when: { connection entered: { includes: SUSPENDED }, channel was: *active, step: { not: overlap } }
    then: { channel changes: [SUSPENDED] }

  - id: idle-channel-left-alone
    clauses: [RTL3, RTL3d]
    says: A channel that is INITIALIZED, DETACHED or FAILED stays so, whatever the connection and the clock do
    for: channel
    when: { channel was: [INITIALIZED, DETACHED, FAILED], step: { not: [attach, detach, subscribe, enter, update, leave, get, attached, channel-error, overlap] } }
    unless: [{ connection was: [CLOSING, CLOSED, FAILED], connection entered: { includes: CONNECTING } }]
    then: { channel changes: [], attaches sent: 0, detaches sent: 0 }

  - id: connected-reattaches
    clauses: [RTL3d, RTN15c6, RTN15c7, RTN19b]
    says: On every CONNECTED, each attaching, attached or suspended channel sends one ATTACH
    for: channel
    when: { step: connected, connection: CONNECTED, channel was: [ATTACHING, ATTACHED, SUSPENDED] }
    then: { channel: ATTACHING, attaches sent: 1, detaches sent: 0 }

  - id: connected-resends-detach
    clauses: [RTN19b]
    says: On CONNECTED, a channel that is still DETACHING sends DETACH again
    for: channel
    when: { step: connected, connection: CONNECTED, channel was: DETACHING, channel: DETACHING }
    then: { detaches sent: 1, attaches sent: 0 }

  - id: connect-resets-channels
    clauses: [RTN11d, RTN11b]
    says: connect() after CLOSED or FAILED makes every channel INITIALIZED, with no error
    for: channel
    when: { step: connect, connection was: [CLOSING, CLOSED, FAILED] }
    then: { channel: INITIALIZED, channel has error: false }
    survivable: true

  - id: no-requests-while-offline
    clauses: [RTL4i, RTL13c, RTL3e]
    says: While the connection is not CONNECTED, time does nothing to a channel
    for: channel
    when: { step: time, connection was: { not: CONNECTED }, connection entered: { within: [CONNECTING, DISCONNECTED] }, channel was: { not: DETACHING } }
    unless: [{ request timer: due }]
    then: { channel changes: [] }

  # attach()

  - id: attach-sends-attach
    clauses: [RTL4c, RTL4g]
    says: attach() on a connected client sends one ATTACH and waits in ATTACHING
    for: channel
    when: { step: attach, connection was: CONNECTED, channel was: *resting }
    then: { channel changes: [ATTACHING], attaches sent: 1, detaches sent: 0 }

  - id: attach-clears-error
    clauses: [RTL4g]
    says: attach() on a FAILED channel clears its errorReason
    for: channel
    when: { step: attach, channel was: FAILED, channel: ATTACHING }
    then: { channel has error: false }

  - id: attach-awaits-connection
    clauses: [RTL4i]
    says: attach() before the client is connected waits in ATTACHING
    for: channel
    when: { step: attach, connection was: *coming, channel was: *resting }
    then: { channel changes: [ATTACHING], attaches sent: 0 }

  - id: attach-needs-connection
    clauses: [RTL4b]
    says: attach() fails at once, and changes nothing, if the connection has no prospect
    for: call
    when: { step: attach, made: now, connection was: *hopeless, channel was: *resting }
    then: { outcome: failed, channel changes: [], attaches sent: 0 }

  - id: attach-is-idempotent
    clauses: [RTL4a, RTL4h]
    says: attach() on a channel that is attached or attaching sends nothing
    for: channel
    when: { step: attach, channel was: *active }
    then: { channel changes: [], attaches sent: 0 }

  - id: attach-when-attached-succeeds
    clauses: [RTL4a]
    says: attach() on an attached channel succeeds at once
    for: call
    when: { step: attach, made: now, channel was: ATTACHED, connection was: { not: CLOSING } }
    then: { outcome: succeeded }
    survivable: true

  - id: requests-take-turns
    clauses: [RTL4h, RTL5i]
    says: attach() or detach() waits for the opposite request that is under way
    for: channel
    when: { step: [attach, detach], connection was: CONNECTED, channel was: [ATTACHING, DETACHING] }
    unless: [{ step: attach, channel was: ATTACHING }]
    then: { channel changes: [], attaches sent: 0, detaches sent: 0 }
    by: [step]
    survivable: true

  - id: subscribe-attaches
    clauses: [RTL7g, RTP6d]
    says: subscribe() attaches a channel that is INITIALIZED or DETACHED
    for: channel
    when: { step: subscribe, connection was: CONNECTED, channel was: [INITIALIZED, DETACHED] }
    then: { channel changes: [ATTACHING], attaches sent: 1 }

  - id: use-does-not-reattach
    clauses: [RTL7g, RTP8d, RTL33a]
    says: Subscribing and presence calls leave an active channel as it is
    for: channel
    when: { step: [subscribe, enter, update, leave, get], channel was: *active }
    then: { channel changes: [], attaches sent: 0 }

  - id: attach-carries-options
    clauses: [RTL4k, RTL4l]
    says: Every ATTACH carries the channel's params and modes
    for: channel
    when: { step: { not: overlap } }
    then: { params sent: $due params, modes sent: $due modes }

  - id: attach-carries-serial
    clauses: [RTL4c1, RTL15b2]
    says: Every ATTACH carries the channel's latest channelSerial, which DETACHED and FAILED clear
    for: channel
    when: { step: { not: overlap } }
    then: { serial sent: $due serial }

  - id: options-reattach
    clauses: [RTL16a]
    says: setOptions() with params on an attached channel sends one ATTACH, and waits for the answer
    for: call
    when: { step: set-options, made: now, connection was: CONNECTED, channel was: ATTACHED }
    then: { attaches sent: 1, outcome: pending }

  - id: options-wait-for-attach
    clauses: [RTL16a]
    says: setOptions() on a channel that is not active succeeds at once, and sends nothing
    for: call
    when: { step: set-options, made: now, channel was: { not: *active } }
    then: { outcome: succeeded, attaches sent: 0, channel changes: [] }

  - id: attached-attaches
    clauses: [RTL4c, RTL2f]
    says: ATTACHED makes an ATTACHING channel ATTACHED, and the event says whether it was resumed
    for: channel
    when: { step: attached, channel was: ATTACHING, connection was: CONNECTED, detach waiting: false }
    then: { channel changes: [ATTACHED], attaches sent: 0, detaches sent: 0, says resumed: $resumed, channel updates: 0 }

  - id: attached-has-reason
    clauses: [RTL2d, RTL12]
    says: The error of an ATTACHED is the reason of its event
    for: channel
    when: { step: attached, channel was: *active, connection was: CONNECTED, code: { not: null }, options waiting: false }
    then: { channel reasons: { includes: $code } }

  - id: lost-continuity-updates
    clauses: [RTL12]
    says: A further ATTACHED that is not resumed emits one UPDATE and nothing else
    for: channel
    when: { step: attached, channel was: ATTACHED, resumed: false, connection was: CONNECTED, options waiting: false }
    then: { channel changes: [], attaches sent: 0, channel updates: 1, says resumed: false }

  - id: kept-continuity-is-silent
    clauses: [RTL12]
    says: A further ATTACHED that is resumed emits nothing
    for: channel
    when: { step: attached, channel was: ATTACHED, resumed: true, options waiting: false }
    then: { channel changes: [], attaches sent: 0, channel updates: 0 }

  - id: serials-follow-frames
    clauses: [RTL15b, RTL15c]
    says: channelSerial is the latest that was received, and attachSerial that of the latest ATTACHED that was not resumed
    for: channel
    when: { step: [attached, message, presence, echo, sync], channel: ATTACHED, connection was: CONNECTED }
    then: { channelSerial: $due serial, attachSerial: $due attach serial }

  - id: attach-ends-with-state
    clauses: [RTL4d]
    says: attach() succeeds when the channel becomes ATTACHED
    for: call
    when: { call: [attach, subscribe], made: earlier, channel was: ATTACHING, channel entered: [ATTACHED], step: { not: overlap } }
    then: { outcome: succeeded }
    survivable: true

  - id: attach-fails-with-state
    clauses: [RTL4d]
    says: attach() fails when the channel becomes DETACHED, SUSPENDED or FAILED
    for: call
    when: { call: attach, made: earlier, channel was: ATTACHING, channel entered: { oneOf: [[DETACHED], [SUSPENDED], [FAILED]] }, step: { not: overlap } }
    then: { outcome: failed, readable error: true }
    survivable: true

  - id: attach-waits-for-answer
    clauses: [RTL4d]
    says: attach() does not end while the channel is ATTACHING
    for: call
    when: { call: attach, channel: ATTACHING, channel entered: { within: [ATTACHING] }, step: { not: overlap }, connection: { not: *hopeless } }
    then: { outcome: pending }
    survivable: true

  - id: calls-end-with-request
    clauses: [RTL4d, RTL5e]
    says: No attach() or detach() is left waiting by a channel that has no request under way
    for: call
    when: { call: [attach, detach, subscribe], channel: { not: [ATTACHING, DETACHING] } }
    then: { outcome: [succeeded, failed] }
    by: [listener called, met refused re-entry, overlap]
    survivable: true

  - id: request-is-given-time
    clauses: [RTL4f, RTL5f]
    says: An ATTACH or DETACH is not given up before realtimeRequestTimeout
    for: channel
    when: { step: time, request timer: early, connection entered: [] }
    then: { channel changes: [], attaches sent: 0, detaches sent: 0 }

  - id: attach-times-out
    clauses: [RTL4f]
    says: An ATTACH with no answer within realtimeRequestTimeout suspends the channel
    for: channel
    when: { step: time, connection was: CONNECTED, channel was: ATTACHING, request timer: [due, overdue], connection entered: [], detach waiting: false }
    unless: [{ request timer: due, channel entered: [] }]
    then: { channel changes: [SUSPENDED], channel reasons: { not: [] } }

  - id: pending-state-has-request
    clauses: [RTL4c, RTL5d, RTN19b]
    says: On a connected client, a channel that becomes ATTACHING has sent ATTACH
    for: channel
    when: { connection: CONNECTED, channel: ATTACHING, channel entered: { includes: ATTACHING } }
    then: { attaches sent: { atLeast: 1 } }

  # detach()

  - id: detach-sends-detach
    clauses: [RTL5d]
    says: detach() on an attached channel sends one DETACH and waits in DETACHING
    for: call
    when: { step: detach, made: now, connection was: CONNECTED, channel was: ATTACHED }
    then: { channel changes: [DETACHING], detaches sent: 1, attaches sent: 0, outcome: pending }

  - id: detach-is-idempotent
    clauses: [RTL5a]
    says: detach() on a channel that is INITIALIZED or DETACHED succeeds and does nothing
    for: call
    when: { step: detach, made: now, channel was: [INITIALIZED, DETACHED] }
    then: { outcome: succeeded, channel changes: [], detaches sent: 0 }
    by: [channel was]
    survivable: true

  - id: detach-of-failed-fails
    clauses: [RTL5b]
    says: detach() on a FAILED channel fails and does nothing
    for: call
    when: { step: detach, made: now, channel was: FAILED }
    then: { outcome: failed, channel changes: [], detaches sent: 0 }

  - id: detach-without-server
    clauses: [RTL5j, RTL5l]
    says: detach() needs no answer if the channel is SUSPENDED or the client is not connected
    for: call
    when: { step: detach, made: now, channel was: [SUSPENDED, ATTACHED] }
    unless: [{ channel was: ATTACHED, connection was: CONNECTED }]
    then: { channel: DETACHED, outcome: succeeded, detaches sent: 0 }

  - id: detached-detaches
    clauses: [RTL5d, RTL5e]
    says: DETACHED makes a DETACHING channel DETACHED
    for: channel
    when: { step: detached, channel was: DETACHING, attach waiting: false }
    then: { channel changes: [DETACHED], attaches sent: 0, detaches sent: 0 }

  - id: detach-ends-with-state
    clauses: [RTL5e]
    says: detach() succeeds when the channel becomes DETACHED
    for: call
    when: { call: detach, made: earlier, step: detached, channel was: DETACHING, channel entered: [DETACHED] }
    then: { outcome: succeeded }
    survivable: true

  - id: detach-times-out
    clauses: [RTL5f]
    says: A DETACH with no answer within realtimeRequestTimeout fails, and the channel is ATTACHED again
    for: call
    when: { step: time, call: detach, made while: ATTACHED, channel was: DETACHING, request timer: [due, overdue], connection entered: [] }
    unless: [{ request timer: due, channel entered: [] }]
    then: { channel: ATTACHED, outcome: failed }

  - id: unwanted-attached-is-undone
    clauses: [RTL5k]
    says: ATTACHED for a channel that is DETACHING or DETACHED is answered with DETACH
    for: channel
    when: { step: attached, channel was: [DETACHING, DETACHED], connection was: CONNECTED }
    then: { channel: DETACHING, detaches sent: 1 }
    by: [channel was]

  # The server's own moves

  - id: server-detach-reattaches
    clauses: [RTL13a]
    says: A channel that the server detaches sends ATTACH at once, and gives the reason
    for: channel
    when: { step: detached, channel was: [ATTACHED, SUSPENDED], connection was: CONNECTED }
    then: { channel changes: [ATTACHING], attaches sent: 1 }

  - id: refused-attach-suspends
    clauses: [RTL13b]
    says: DETACHED in answer to an ATTACH suspends the channel
    for: channel
    when: { step: detached, channel was: ATTACHING, connection was: CONNECTED, detach waiting: false }
    then: { channel changes: [SUSPENDED], attaches sent: 0 }

  - id: server-detach-has-reason
    clauses: [RTL13a, RTL13b, RTL2d]
    says: The error of a DETACHED is the reason of the state change
    for: channel
    when: { step: detached, channel was: *active, connection was: CONNECTED, code: { not: null } }
    then: { channel reasons: { includes: $code } }

  - id: no-early-reattach
    clauses: [RTL13b, RTB1]
    says: A SUSPENDED channel waits out its retry delay
    for: channel
    when: { step: time, reattach timer: early, connection entered: [] }
    then: { channel changes: [], attaches sent: 0 }

  - id: reattaches-in-time
    clauses: [RTL13b, RTL4f, RTB1]
    says: A SUSPENDED channel on a connected client attaches again when its retry delay is over
    for: channel
    when: { step: time, reattach timer: [due, overdue], connection entered: [] }
    unless: [{ reattach timer: due, channel entered: [] }]
    then: { channel changes: [ATTACHING], attaches sent: 1 }

  - id: attached-channel-stays
    clauses: [RTL4f, RTL13b]
    says: No timer from an earlier state disturbs an ATTACHED channel
    for: channel
    when: { step: time, channel was: ATTACHED, connection entered: [], options waiting: false }
    then: { channel changes: [], attaches sent: 0, detaches sent: 0 }

  - id: channel-error-fails
    clauses: [RTL14]
    says: An ERROR for a channel fails it with that error
    for: channel
    when: { step: channel-error, channel was: [ATTACHING, ATTACHED, DETACHING, SUSPENDED], connection was: CONNECTED }
    unless: [{ channel was: DETACHING, attach waiting: true }]
    then: { channel changes: [FAILED], attaches sent: 0, channel error: $code, channel reasons: { includes: $code } }

  - id: calls-get-channel-error
    clauses: [RTL4d, RTL5e, RTL14]
    says: The request that an ERROR for the channel ends fails with that error
    for: call
    when: { step: channel-error, call: [attach, detach], channel entered: [FAILED] }
    unless: [{ call: attach, channel was: DETACHING }, { call: detach, channel was: ATTACHING }]
    then: { outcome: failed, error code: $code }
    survivable: true

  # Messages

  - id: messages-are-delivered
    clauses: [RTL7a, RTL7d, RTL8a, TM2a, TM2c, TM2f]
    says: A subscriber gets each message once, in order, decoded, and with the frame's id, connection and time if it has none
    for: channel
    when: { step: message, channel was: ATTACHED, connection was: CONNECTED }
    then:
      messages: $due messages
      message data: $due message data
      message ids: $due message ids
      message connections: $due message connections
      message timestamps: $due message timestamps

  - id: named-messages-are-delivered
    clauses: [RTL7b]
    says: A subscriber to a name gets the messages of that name, and no others
    for: channel
    when: { step: message, channel was: ATTACHED, connection was: CONNECTED }
    then: { named messages: $due named messages }

  - id: no-other-messages
    clauses: [RTL17, RTL7a]
    says: Subscribers get nothing unless a message comes for their channel while it is ATTACHED
    for: channel
    unless: [{ step: message, channel was: ATTACHED }]
    then: { messages: [], named messages: [] }

  # Progress

  - id: healed-channels-settle
    clauses: [RTL13b, RTL3d, RTN19b]
    says: Once faults stop, every channel of a connected client is attached or has been given up
    for: channel
    when: { step: healed, connection: CONNECTED }
    then: { channel: [INITIALIZED, ATTACHED, DETACHED, FAILED] }

  - id: healed-channel-calls-settle
    clauses: [RTL4d, RTL5e, RTL16a]
    says: Once faults stop, every attach(), detach(), subscribe() and setOptions() ends
    for: call
    when: { step: healed, call: [attach, detach, subscribe, set-options], connection: [CONNECTED, CLOSED, FAILED] }
    then: { outcome: [succeeded, failed] }
    survivable: true

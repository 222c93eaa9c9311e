# What `uts explore` holds a realtime connection to. docs/reference/explore.md gives the format and the terms.
version: 1
area: connection

sets:
  stopped: &stopped [CLOSED, FAILED]
  failures: &failures [refused, turned-away]
  losses: &losses [dropped, disconnected]

invariants:
  - id: no-crash
    clauses: [RTC11]
    says: Nothing that the application or the server may do crashes the SDK, or keeps it busy for ever
    then: { crashed: false }

  - id: state-is-readable
    clauses: [RTN4d, RTL2b]
    says: The state of the connection and of a channel can be read at any time, with no wait
    then: { blocked: false }
    by: [fetching token]

  - id: starts-idle
    clauses: [RTN3, RTN27a]
    says: Without autoConnect, a client does nothing until it is told to connect
    when: { connection was: INITIALIZED, step: { not: [connect, close, authorize, overlap, token, late-token, token-refused, token-forbidden] } }
    then: { connection: INITIALIZED, attempts: 0, token requests: 0 }

  # Events

  - id: connection-emits-changes
    clauses: [RTN4a, RTN4d]
    says: Each change of the connection's state is emitted
    then: { connection emitted its state: true, connection: $connection last emitted }

  - id: connection-never-repeats
    clauses: [RTN4h]
    says: No state event of the connection repeats its state
    then: { connection repeats: 0 }

  - id: connection-event-chain
    clauses: [RTN4e, TA2]
    says: An event's previous state is the one that the last event gave
    for: connection event
    then: { previous: $from }

  - id: after-connecting
    clauses: [RTN27b, RTN12f]
    says: An attempt ends in CONNECTED or in a failure, or is closed
    for: connection event
    when: { from: CONNECTING }
    then: { states after: { within: [CONNECTED, DISCONNECTED, SUSPENDED, FAILED, CLOSING, CLOSED] } }

  - id: after-waiting
    clauses: [RTN27c, RTN27d]
    says: A client that is not trying to connect becomes CONNECTED only through CONNECTING
    for: connection event
    when: { from: [INITIALIZED, DISCONNECTED, SUSPENDED] }
    then: { states after: { within: [CONNECTING, SUSPENDED, CLOSING, CLOSED, FAILED] } }

  - id: after-closing
    clauses: [RTN27f, RTN12c]
    says: CLOSING ends in CLOSED, unless the client fails or is told to connect
    for: connection event
    when: { from: CLOSING }
    then: { states after: { within: [CLOSED, FAILED, CONNECTING] } }

  - id: failure-has-reason
    clauses: [RTN14d, RTN14e, RTN14g]
    says: A change to SUSPENDED or FAILED carries its reason
    for: connection event
    when: { to: [SUSPENDED, FAILED] }
    then: { has reason: true }

  # What each state means

  - id: connected-has-socket
    clauses: [RTN27e]
    says: A CONNECTED client has one socket
    when: { connection: CONNECTED }
    unless: [{ old socket: true }]
    then: { sockets: 1 }

  - id: idle-has-no-socket
    clauses: [RTN27g, RTN27c, RTN27d, RTN27h]
    says: A client that is neither connected nor trying to be has no socket
    when: { connection: [DISCONNECTED, SUSPENDED, CLOSED, FAILED] }
    unless: [{ old socket: true }]
    then: { sockets: 0 }

  - id: connecting-is-trying
    clauses: [RTN27b]
    says: A CONNECTING client has one attempt under way
    when: { connection: CONNECTING, auth: [key, callback, token] }
    unless: [{ old socket: true }]
    then: { sockets: 1 }
    by: [authorizing, overlap]

  - id: connected-identity
    clauses: [RTN8b, RTN9b, RTN15e]
    says: The connection's id and key are those of the latest CONNECTED
    when: { connection: CONNECTED, step: [connected, connected-again] }
    then: { connection id: $due id, connection key: $due key, has recovery key: true }

  - id: no-identity-when-over
    clauses: [RTN8d, RTN9d, RTN16g2]
    says: A connection that is over has no id, key or recovery key
    when: { connection: [INITIALIZED, CLOSING, CLOSED, FAILED], connection entered: { not: [] } }
    then: { connection id: null, connection key: null, has recovery key: false }

  - id: unmoved-by-other-traffic
    clauses: [RTN27, RTF1, RTL14]
    says: Channel traffic, heartbeats, unknown frames and a socket left behind do nothing to the connection
    when:
      step:
        - attach
        - detach
        - set-options
        - publish
        - subscribe
        - unsubscribe
        - enter
        - update
        - leave
        - enter-wrongly
        - get
        - ping
        - attached
        - detached
        - channel-error
        - ack
        - nack
        - message
        - presence
        - echo
        - sync
        - heartbeat
        - pong
        - unknown
        - closed-late
    then: { connection changes: [], attempts: 0, closes sent: 0, connection updates: 0, token requests: 0 }

  - id: unknown-frames-ignored
    clauses: [RTF1]
    says: A frame with an unknown action gets no answer
    when: { step: [unknown, heartbeat] }
    then: { frames sent: 0 }

  # connect()

  - id: connect-connects
    clauses: [RTN11f, RTN11b, RTN11c, RTN4b]
    says: connect() starts an attempt at once, unless there is one or the client is connected
    when: { step: connect, connection was: [INITIALIZED, DISCONNECTED, SUSPENDED, CLOSING, CLOSED, FAILED] }
    then: { connection: CONNECTING }

  - id: connect-dials
    clauses: [RTN11f, RTN11b]
    says: connect() opens one new socket
    when: { step: connect, connection was: { not: [CONNECTING, CONNECTED] }, connection: CONNECTING, auth: [key, callback, token] }
    then: { attempts: 1 }

  - id: connect-is-idempotent
    clauses: [RTN11e]
    says: connect() does nothing while the client is connecting or connected
    when: { step: connect, connection was: [CONNECTING, CONNECTED] }
    then: { connection changes: [], attempts: 0, frames sent: 0 }

  - id: connect-clears-error
    clauses: [RTN11d]
    says: connect() after CLOSED or FAILED clears errorReason
    when: { step: connect, connection was: *stopped }
    then: { connection has error: false }

  - id: attempt-parameters
    clauses: [RTN2d, RSA7e1]
    says: Every attempt names the client's clientId
    for: attempt
    then: { clientId parameter: $clientId }

  - id: attempt-names-format
    clauses: [RTN2a]
    says: Every attempt names the client's format
    for: attempt
    then: { format parameter: $format }
    by: [format]

  - id: attempt-without-echo
    clauses: [RTN2b, RTC1a]
    says: Every attempt turns echoes off if the client does not want them
    for: attempt
    when: { echoMessages: false }
    then: { echo parameter: 'false' }

  - id: attempt-with-echo
    clauses: [RTN2b, RTC1a]
    says: No attempt turns echoes off if the client wants them
    for: attempt
    when: { echoMessages: true }
    then: { echo parameter: { not: 'false' } }

  - id: attempt-resumes
    clauses: [RTN15b1, RTN15e, RTN11d]
    says: An attempt resumes with the latest key, and starts afresh after CLOSED or FAILED
    for: attempt
    then: { resume parameter: $due resume }

  - id: primary-host-first
    clauses: [RTN17i]
    says: Each round of attempts begins at the primary host
    for: attempt
    when: { first of round: true, sent away: false }
    then: { host: { not: $fallbacks } }

  - id: connected-connects
    clauses: [RTN6, RTN4b]
    says: CONNECTED from the server connects a CONNECTING client
    when: { step: connected, connection was: CONNECTING }
    then: { connection changes: [CONNECTED], attempts: 0, closes sent: 0 }

  - id: failed-resume-has-reason
    clauses: [RTN15c7, RTN4f]
    says: The error of a failed resume is the event's reason and the connection's errorReason
    when: { step: connected, connection was: CONNECTING, code: { not: null } }
    then: { connection reasons: { includes: $code }, connection error: $code }

  - id: connected-again-updates
    clauses: [RTN24]
    says: A further CONNECTED emits one UPDATE and nothing else
    when: { step: connected-again, connection was: CONNECTED }
    then: { connection changes: [], connection updates: 1, attempts: 0 }

  - id: update-has-reason
    clauses: [RTN24, RTN4f]
    says: The error of a further CONNECTED is the reason of its UPDATE
    when: { step: connected-again, connection was: CONNECTED, code: { not: null } }
    then: { connection reasons: { includes: $code } }

  # Failed attempts

  - id: failed-attempt-waits
    clauses: [RTN14d, RTN17g]
    says: With no other host to try, a failed attempt leaves the client DISCONNECTED, with a reason
    when: { step: refused, connection was: CONNECTING, untried hosts: [], suspend timer: early }
    then: { connection changes: [DISCONNECTED], attempts: 0, connection has error: true, connection reasons: { not: [] } }

  - id: turned-away-attempt-ends
    clauses: [RTN14d]
    says: With no other host to try, DISCONNECTED in answer to an attempt makes the client DISCONNECTED
    when: { step: turned-away, connection was: CONNECTING, fallbacks: [], suspend timer: early }
    then: { connection changes: { includes: DISCONNECTED } }

  - id: retry-backs-off
    clauses: [RTB1, RTN14d]
    says: retryIn is the retry timeout times the backoff and the jitter
    when: { step: refused, connection was: CONNECTING, connection: DISCONNECTED }
    then: { retry in: { atLeast: $least retry, atMost: $most retry } }

  - id: failed-attempt-falls-back
    clauses: [RTN17j, RTN17f]
    says: After a failed attempt the client goes straight to a fallback host that it has not tried
    when: { step: *failures, connection was: CONNECTING, untried hosts: { not: [] }, suspend timer: early, auth: [key, callback, token] }
    unless: [{ step: turned-away, just lost: true }]
    then: { attempts: 1, connection: CONNECTING }
    survivable: true

  - id: fallback-host-is-new
    clauses: [RTN17j, RTN17h]
    says: An attempt that follows a failed one in the same round goes to an untried fallback host
    for: attempt
    when: { step: *failures, first of round: false }
    then: { host: $untried hosts }

  - id: long-failure-suspends
    clauses: [RTN14e, RTN14f]
    says: Once connectionStateTtl has passed, a client that cannot connect is SUSPENDED and not DISCONNECTED
    when: { suspend timer: overdue, step: [time, refused, turned-away, token-refused] }
    then: { connection: { not: DISCONNECTED } }
    by: [sent away]

  - id: no-early-suspension
    clauses: [RTN14e, RTN21]
    says: A client is not SUSPENDED before connectionStateTtl has passed
    when: { suspend timer: [early, none], connection was: { not: SUSPENDED } }
    unless: [{ connection was: CONNECTED, idle timer: [due, overdue] }]
    then: { connection changes: { not: { includes: SUSPENDED } } }

  - id: attempt-is-given-time
    clauses: [RTN14c]
    says: An attempt is not given up before realtimeRequestTimeout
    when: { step: time, connection was: CONNECTING, connect timer: early, suspend timer: [early, overdue], awaiting token: false }
    unless: [{ suspend timer: overdue, connection entered: [SUSPENDED] }]
    then: { connection changes: [] }

  - id: attempt-times-out
    clauses: [RTN14c, RSA4c]
    says: An attempt that has no answer within realtimeRequestTimeout fails
    when: { step: time, connection was: CONNECTING, connect timer: [due, overdue] }
    unless: [{ connect timer: due, connection entered: [] }]
    then: { connection changes: { includesAny: [DISCONNECTED, SUSPENDED] } }
    survivable: true

  - id: no-early-retry
    clauses: [RTN14d, RTN14e, RTB1]
    says: The client waits out its retry delay
    when: { step: time, connection was: [DISCONNECTED, SUSPENDED], retry timer: early }
    then: { connection: { not: CONNECTING }, attempts: 0, token requests: 0 }
    by: [connection was, just lost]

  - id: retries-in-time
    clauses: [RTN14d, RTN14f, RTB1]
    says: The client tries again when its retry delay is over
    when: { step: time, connection was: [DISCONNECTED, SUSPENDED], retry timer: [due, overdue] }
    unless: [{ retry timer: due, connection entered: [] }]
    then: { connection changes: { not: [] } }

  - id: fatal-error-fails
    clauses: [RTN14g, RTN15j, RTN15c4]
    says: An ERROR for the connection, other than a token error, fails it with that error
    when: { step: [rejected, error], connection was: [CONNECTING, CONNECTED] }
    then: { connection changes: [FAILED], attempts: 0, connection error: $code, connection reasons: { includes: $code } }

  # Lost connections

  - id: loss-reconnects
    clauses: [RTN15a, RTN15h3]
    says: A client that loses its connection tries again at once
    when: { step: *losses, connection was: CONNECTED, just lost: false }
    then: { connection: CONNECTING }
    by: [variant]

  - id: loss-is-noticed
    clauses: [RTN15a, RTN15h3]
    says: A client that loses its connection again within a second tries again, at once or shortly
    when: { step: *losses, connection was: CONNECTED, just lost: true }
    then: { connection: [CONNECTING, DISCONNECTED] }

  - id: disconnected-has-reason
    clauses: [RTN4f, RTN15h]
    says: The error of a DISCONNECTED frame is the reason of the state change
    when: { step: disconnected, connection was: CONNECTED, connection entered: { not: [] } }
    then: { connection reasons: { includes: $code } }

  - id: quiet-connection-stays
    clauses: [RTN23a]
    says: A connection is kept until it has been silent for maxIdleInterval and realtimeRequestTimeout
    when: { step: time, connection was: CONNECTED, idle timer: early }
    then: { connection changes: [], attempts: 0, closes sent: 0 }

  - id: silent-connection-dropped
    clauses: [RTN23a]
    says: A connection that has been silent for longer is dropped
    when: { step: time, connection was: CONNECTED, idle timer: [due, overdue] }
    unless: [{ idle timer: due, connection entered: [] }]
    then: { connection: { not: CONNECTED } }
    by: [idle shortened]

  # close()

  - id: close-sends-close
    clauses: [RTN12a, RTN4c]
    says: close() on a CONNECTED client sends CLOSE and waits in CLOSING
    when: { step: close, connection was: CONNECTED }
    then: { closes sent: 1, connection changes: [CLOSING] }
    survivable: true

  - id: close-while-connecting
    clauses: [RTN12f]
    says: close() during an attempt moves to CLOSING
    when: { step: close, connection was: CONNECTING }
    then: { connection changes: { oneOf: [[CLOSING], [CLOSING, CLOSED]] }, attempts: 0 }

  - id: close-after-late-connected
    clauses: [RTN12f]
    says: An attempt that succeeds after close() is closed at once
    when: { step: connected, connection was: CLOSING }
    then: { closes sent: 1, connection changes: { not: { includes: CONNECTED } } }

  - id: close-while-waiting
    clauses: [RTN12d]
    says: close() between attempts moves to CLOSED at once
    when: { step: close, connection was: [DISCONNECTED, SUSPENDED] }
    then: { connection: CLOSED, attempts: 0 }

  - id: close-is-idempotent
    clauses: [RTN12, RTN27h]
    says: close() does nothing to a client that is closing, closed or failed
    when: { step: close, connection was: [CLOSING, CLOSED, FAILED] }
    then: { connection changes: [], closes sent: 0, attempts: 0 }
    by: [connection was]
    survivable: true

  - id: closing-ends
    clauses: [RTN12a, RTN12c, RTN12f]
    says: A CLOSING client is CLOSED once its socket has gone, however it went
    when: { step: [closed, dropped, disconnected, token-expired, refused, turned-away], connection was: CLOSING }
    # RTN12f does not say whether the fallback hosts are part of the attempt.
    unless: [{ step: *failures, untried hosts: { not: [] } }]
    then: { connection changes: [CLOSED], attempts: 0 }

  - id: closing-is-given-time
    clauses: [RTN12b]
    says: A CLOSING client waits for the server for realtimeRequestTimeout
    when: { step: time, connection was: CLOSING, close timer: early, closing a connection: true }
    then: { connection changes: [] }

  - id: closing-times-out
    clauses: [RTN12b]
    says: A CLOSING client that gets no answer within realtimeRequestTimeout is CLOSED
    when: { step: time, connection was: CLOSING, close timer: [due, overdue] }
    unless: [{ close timer: due, connection entered: [] }]
    then: { connection: CLOSED }

  - id: closed-stays-closed
    clauses: [RTN12d, RTN12f, RTN27g]
    says: After close(), the client does not connect again until it is told to
    when: { closed by user: true }
    then: { connection: [INITIALIZED, CLOSING, CLOSED, FAILED] }
    by: [late token]

  - id: stopped-dials-nothing
    clauses: [RTN27g, RTN27h, RTN12d]
    says: A CLOSED or FAILED client stays so, and dials nothing, until it is told to connect
    when: { connection was: *stopped, step: { not: [connect, close, authorize, overlap] }, authorizing: false }
    then: { connection changes: [], attempts: 0, token requests: 0, frames sent: 0 }
    by: [late token]

  # ping()

  - id: ping-sends-heartbeat
    clauses: [RTN13a]
    says: ping() on a CONNECTED client sends one HEARTBEAT and waits
    for: call
    when: { step: ping, call: ping, made: now, connection was: CONNECTED }
    then: { pings sent: 1, outcome: pending }
    survivable: true

  - id: ping-needs-connection
    clauses: [RTN13b]
    says: A ping fails once the client has no prospect of an answer
    for: call
    when: { call: ping, connection: [INITIALIZED, SUSPENDED, CLOSING, CLOSED, FAILED] }
    then: { outcome: failed }
    by: [made]
    survivable: true

  - id: ping-needs-its-answer
    clauses: [RTN13e, RTN13c]
    says: Only the HEARTBEAT with its id ends a ping before realtimeRequestTimeout
    for: call
    when: { call: ping, made: earlier, step: { not: pong }, call timer: early, connection was: CONNECTED, connection entered: [] }
    then: { outcome: pending }
    survivable: true

  - id: pong-ends-ping
    clauses: [RTN13a]
    says: The HEARTBEAT with its id ends a ping
    for: call
    when: { call: ping, answer: ack, call timer: early, connection was: CONNECTED }
    then: { outcome: succeeded }
    survivable: true

  - id: ping-times-out
    clauses: [RTN13c]
    says: A ping with no answer within realtimeRequestTimeout fails
    for: call
    when: { call: ping, call timer: [due, overdue], answer: none }
    unless: [{ call timer: due, ended: 'no' }]
    then: { outcome: failed }
    survivable: true

  # Progress

  - id: healed-connects
    clauses: [RTN14d, RTN15h3, RTN12b]
    says: Once faults stop, a client that is trying to connect or to close gets there
    when: { step: healed }
    then: { connection: [INITIALIZED, CONNECTED, CLOSED, FAILED] }

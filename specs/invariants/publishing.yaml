# What `uts explore` holds realtime publishing to. docs/reference/explore.md gives the format and the terms.
version: 1
area: publishing

sets:
  submitted: &submitted [publish, enter, update, leave]
  usable: &usable { not: [SUSPENDED, FAILED] }
  ended: &ended [SUSPENDED, CLOSED, FAILED]

invariants:
  - id: sent-once-at-a-time
    clauses: [RTN19a, RTL6c2]
    says: A message that is queued or sent again goes out once
    for: call
    when: { call: *submitted }
    then: { times sent: { atMost: 1 } }

  - id: publish-sends-at-once
    clauses: [RTL6c1]
    says: A connected client sends a message at once, and waits for its answer
    for: call
    when: { step: publish, made: now, connection was: CONNECTED, channel was: *usable }
    then: { times sent: 1, outcome: pending }

  - id: publish-queues
    clauses: [RTL6c2]
    says: A client that is on its way to connecting queues a message
    for: call
    when: { step: publish, made: now, connection was: [INITIALIZED, CONNECTING, DISCONNECTED], channel was: *usable, queueMessages: true }
    then: { outcome: pending, times sent: 0 }

  - id: publish-refused
    clauses: [RTL6c4]
    says: A message that can be neither sent nor queued fails at once
    for: call
    when: { step: publish, made: now }
    unless:
      - { connection was: CONNECTED, channel was: *usable }
      - { connection was: [INITIALIZED, CONNECTING, DISCONNECTED], channel was: *usable, queueMessages: true }
    then: { outcome: failed, times sent: 0, readable error: true }

  - id: ack-succeeds
    clauses: [RTN7a, RTN7b, RTL6j]
    says: An ACK completes each message that it covers, with its serials
    for: call
    when: { answer: ack, call: *submitted, ended: { not: before }, connection was: CONNECTED }
    then: { outcome: succeeded, serials: $due result }

  - id: nack-fails
    clauses: [RTN7a, RTN7b]
    says: A NACK fails each message that it covers, with its error
    for: call
    when: { answer: nack, call: *submitted, ended: { not: before }, connection was: CONNECTED }
    then: { outcome: failed, error code: $code }

  - id: no-success-without-ack
    clauses: [RTN7a]
    says: A message succeeds only by an ACK that covers it
    for: call
    when: { answer: [none, nack], call: *submitted, ended: { not: before } }
    then: { outcome: [pending, failed] }
    by: [presence detached]

  - id: no-failure-without-cause
    clauses: [RTN7a, RTN19a, RTL11a]
    says: A message that has been accepted for sending waits for as long as the connection has a prospect
    for: call
    when: { answer: none, call: *submitted, made: earlier, ended: { not: before }, connection entered: { within: [CONNECTING, CONNECTED, DISCONNECTED] } }
    unless:
      - { queueMessages: false, connection entered: { not: [] } }
      - { connection was: CLOSING }
      - { call: [enter, update, leave], sent before: { not: on this socket } }
    then: { outcome: pending }

  - id: lost-connection-fails-messages
    clauses: [RTN7e]
    says: Every message that is queued or unanswered fails when the connection is SUSPENDED, CLOSED or FAILED
    for: call
    when: { answer: none, call: *submitted, made: earlier, connection entered: { includesAny: *ended } }
    unless: [{ call: [enter, update, leave], sent before: never }]
    then: { outcome: failed, readable error: true }
    by: [token forbidden, sent before]

  - id: no-publish-without-connection
    clauses: [RTN7e, RTL6c4]
    says: No publish is pending while the connection is SUSPENDED, CLOSED or FAILED
    for: call
    when: { call: publish, made: now, step: overlap, connection: *ended }
    then: { outcome: failed }

  - id: no-queue-fails-on-loss
    clauses: [RTN7d]
    says: Without queueMessages, an unanswered message fails when the connection is lost
    for: call
    when: { answer: none, call: publish, made: earlier, queueMessages: false, connection entered: { includes: DISCONNECTED } }
    then: { outcome: failed }

  - id: connected-sends-backlog
    clauses: [RTN19a, RTL3d, RTL6c2]
    says: On CONNECTED, each queued or unanswered message is sent once
    for: call
    when: { call: publish, ended: 'no', connection entered: [CONNECTED] }
    then: { times sent: 1 }

  - id: connected-holds-nothing-back
    clauses: [RTL6c1]
    says: A connected client keeps no message unsent
    for: call
    when: { call: publish, ended: 'no', made: now, step: overlap, connection: CONNECTED }
    then: { times sent: 1 }

  - id: sent-once-per-socket
    clauses: [RTN19a, RTN7b]
    says: A message is not sent twice on one socket
    for: call
    when: { call: *submitted, sent before: on this socket }
    then: { times sent: 0 }

  - id: failed-is-never-sent
    clauses: [RTN7e, RTL11]
    says: A message whose call has failed is not sent afterwards
    for: call
    when: { call: *submitted, ended: [before, failed], answer: none }
    unless: [{ ended: failed, made: now }, { ended: failed, step: overlap }]
    then: { times sent: 0 }

  - id: messages-keep-order
    clauses: [RTL6c2, RTN19a]
    says: Messages are sent in the order in which they were published
    then: { publish order: $due order }

  - id: serials-count-up
    clauses: [RTN7b, RTN15c7, RTN11d, RTN19a2]
    says: msgSerial rises by one, from zero on each new connection
    for: submission
    when: { resent: false }
    then: { msgSerial: $due msgSerial }
    by: [serial run]

  - id: resume-keeps-serial
    clauses: [RTN19a2]
    says: A message that is sent again after a resume keeps its msgSerial
    for: submission
    when: { resent: true }
    then: { msgSerial: $due msgSerial }

  - id: messages-go-as-given
    clauses: [RTL6i, RTL6a, RSL4, RTL6g1a]
    says: A publish is one frame on its channel, with each name and payload, encoded once
    for: submission
    when: { frame: MESSAGE }
    then:
      channel sent: $due channel
      names sent: $due names
      encodings sent: $due encodings
      data sent: $due data
      clientIds sent: $due clientIds

  - id: healed-publishes-settle
    clauses: [RTN19a, RTN7a]
    says: Once faults stop, every publish ends
    for: call
    when: { step: healed, call: publish, connection: [CONNECTED, CLOSED, FAILED], serial gap: false }
    then: { outcome: [succeeded, failed] }

# Faults that recur across folders.
version: 1
errata:
  - name: time-reply-is-an-array
    reason: The mock answers /time with an object, and the service answers with an array that holds the time.
    clause: RSC16, and the reply in upstream's own rest/unit/time.md
    tests: ['rest/unit/**', 'realtime/unit/**']
    except: rest/unit/RSC19d/non-array-response-handling-7
    edits:
      - pattern: '{"time": $time}'
        where: { time: '\d+' }
        replace: '[$time]'
        match: all

  - name: bearer-token-may-be-base64
    reason: The test accepts only the raw token after Bearer, although an SDK may also send it in Base64.
    clause: RSA3b
    tests: ['rest/unit/**', 'realtime/unit/**']
    edits:
      - pattern: '["Authorization"] == "Bearer $token"'
        where: { token: '[^"]+' }
        replace: '["Authorization"] IN ["Bearer $token", "Bearer " + base64("$token")]'
        match: all

  - name: connected-carries-a-connection-key
    reason: >-
      The mock's CONNECTED has no connection key, or has it only in a field that the features spec's ProtocolMessage
      lacks and that protocol.md is retiring. A client reads it from connectionDetails, and cannot resume without it.
    clause: [CD2b, TR4o, RTN15e, 'protocol.md: CONNECTED']
    tests: realtime/unit/**
    edits:
      - pattern: 'action: CONNECTED, connectionId: $id, connectionKey: $key)'
        replace: 'action: CONNECTED, connectionId: $id, connectionKey: $key, connectionDetails: ConnectionDetails(connectionKey: $key))'
        match: all
        optional: true
      - pattern: 'action: CONNECTED, connectionId: "$id")'
        where: { id: '[^"]+' }
        replace: 'action: CONNECTED, connectionId: "$id", connectionDetails: ConnectionDetails(connectionKey: "key-$id"))'
        match: all
        optional: true

  - name: callback-token-has-an-issue-time
    reason: The authCallback's TokenDetails leaves out `issued`, which the type requires and the service always sends.
    clause: TD4
    tests: ['rest/unit/**', 'realtime/unit/**']
    unless: 'issued:'
    edits:
      - regex: '(?<=(?:RETURN|=>)\s+)TokenDetails\('
        replace: 'TokenDetails(issued: now(), '
        match: all

# Faults that recur across folders.
version: 1
errata:
  - name: time-reply-is-an-array
    reason: The mock answers /time with an object, and the service answers with an array that holds the time.
    clause: RSC16, and the reply in upstream's own rest/unit/time.md
    tests: ['rest/unit/**', 'realtime/unit/**']
    except: rest/unit/RSC19d/non-array-response-handling-7
    edits:
      - regex: '\{ *"time": *(\d+) *\}'
        replace: '[$1]'
        match: all

  - name: bearer-token-may-be-base64
    reason: The test accepts only the raw token after Bearer, although an SDK may also send it in Base64.
    clause: RSA3b
    tests: ['rest/unit/**', 'realtime/unit/**']
    edits:
      - regex: '(\["Authorization"\]) == "Bearer ([^"]+)"'
        replace: '$1 IN ["Bearer $2", "Bearer " + base64("$2")]'
        match: all

  - name: await-state-names-no-object
    reason: The wait compares a name that nothing defines. It means the state of the client's connection.
    clause: RTN4d
    tests: realtime/unit/**
    edits:
      - find: AWAIT_STATE connection == CONNECTED
        replace: AWAIT_STATE client.connection.state == CONNECTED
        match: all

  - name: connected-carries-a-connection-key
    reason: >-
      The mock's CONNECTED has no connection key, or has it only in a field that the features spec's ProtocolMessage
      lacks and that protocol.md is retiring. A client reads it from connectionDetails, and cannot resume without it.
    clause: [CD2b, TR4o, RTN15e, 'protocol.md: CONNECTED']
    tests: realtime/unit/**
    edits:
      - regex: '(action: CONNECTED,\s*connectionId: [^,\n]+,\s*)connectionKey: ("[^"\n]*"(?: \+ [\w.]+| \+ str\([\w.]+\))?|\w+)(?=\s*\))'
        replace: '$1connectionDetails: ConnectionDetails(connectionKey: $2)'
        match: all
        optional: true
      - regex: '(action: CONNECTED, connectionId: "[^"\n]*")(?=\s*\))'
        replace: '$1, connectionDetails: ConnectionDetails(connectionKey: "connection-key")'
        match: all
        optional: true

  - name: callback-token-has-an-issue-time
    reason: The authCallback's TokenDetails leaves out `issued`, which the type requires and the service always sends.
    clause: TD4
    tests: ['rest/unit/**', 'realtime/unit/**']
    unless: 'issued:'
    edits:
      - regex: '(?<=RETURN |=> )TokenDetails\('
        replace: 'TokenDetails(issued: now(), '
        match: all

# What `uts explore` holds a realtime client's authentication to. docs/reference/explore.md gives the format and the terms.
version: 1
area: auth

sets:
  renewable: &renewable [callback, url]

invariants:
  - id: key-goes-with-attempt
    clauses: [RTN2e]
    says: A client with a key gives it with every attempt
    for: attempt
    when: { auth: key }
    then: { key parameter: $API key }

  - id: latest-token-goes-with-attempt
    clauses: [RTN2e, RTN15h2, RTC8b]
    says: A client with tokens gives its latest with every attempt, and no key
    for: attempt
    when: { auth: [callback, url, token] }
    then: { token parameters: { includes: $due token }, key parameter: null }

  - id: rejected-token-not-reused
    clauses: [RSA4b, RTN14b, RTN15h2]
    says: A client that can get another token does not try one that the server has rejected
    for: attempt
    when: { auth: *renewable }
    then: { token parameters: { not: { includes: $rejected token } } }

  - id: good-token-is-kept
    clauses: [RSA4b, RTN15h3]
    says: A fault that has nothing to do with the token does not replace it
    when: { step: [dropped, disconnected, refused, turned-away, connected, connected-again], auth: *renewable, due token: { not: null }, token errors: 0 }
    then: { token requests: 0 }
    survivable: true

  - id: token-error-renews
    clauses: [RTN14b, RTN15h2, RTN15c5, RTN22a]
    says: After a token error, the client asks once for a new token and tries again at once
    when: { step: [token-error, token-expired], auth: *renewable, token errors: 1, connection was: [CONNECTING, CONNECTED], just lost: false, awaiting token: false, suspend timer: [none, early] }
    then: { connection: CONNECTING, token requests: 1 }

  - id: second-token-error-waits
    clauses: [RTN14b, RTN15h2, RSA4b]
    says: A token error for the new token too leaves the client DISCONNECTED, with the error
    when: { step: token-error, auth: *renewable, renewed at once: true, connection was: CONNECTING, suspend timer: early }
    then: { connection: DISCONNECTED, attempts: 0, connection has error: true }
    survivable: true

  - id: token-error-without-renewal
    clauses: [RSA4a2, RTN15h1]
    says: A token error fails a client that cannot get another token
    when: { step: [token-error, token-expired], auth: token, connection was: [CONNECTING, CONNECTED], just lost: false }
    then: { connection: FAILED, attempts: 0, connection has error: true }

  - id: no-renewal-error-code
    clauses: [RSA4a2]
    says: A client that cannot get another token fails its attempt with error 40171
    when: { step: token-error, auth: token, connection: FAILED }
    then: { connection error: 40171 }

  - id: token-starts-attempt
    clauses: [RTN27b, RTC8b]
    says: A CONNECTING client dials as soon as it has its token
    when: { step: token, connection was: CONNECTING, authorizing: false }
    then: { attempts: 1, connection: CONNECTING }

  - id: token-failure-disconnects
    clauses: [RSA4c1, RSA4c2]
    says: A CONNECTING client that cannot get a token is DISCONNECTED or SUSPENDED, with error 80019
    when: { step: token-refused, connection was: CONNECTING, authorizing: false }
    then: { connection: [DISCONNECTED, SUSPENDED], attempts: 0 }

  - id: token-failure-has-reason
    clauses: [RSA4c1]
    says: The error of an attempt that could get no token is 80019, with status 401
    when: { step: token-refused, connection was: CONNECTING, connection: DISCONNECTED, authorizing: false }
    then: { connection error: 80019, connection error status: 401 }
    by: [dialled]

  - id: token-failure-keeps-connection
    clauses: [RSA4c3]
    says: A CONNECTED client that cannot get a new token stays CONNECTED
    when: { step: token-refused, connection was: CONNECTED }
    then: { connection changes: [], auths sent: 0 }

  - id: forbidden-token-fails
    clauses: [RSA4d, RSA4d1]
    says: A 403 from the authUrl fails the client, with error 80019 and status 403
    when: { step: token-forbidden, connection was: [CONNECTING, CONNECTED] }
    then: { connection: FAILED, connection error: 80019, connection error status: 403 }

  - id: reauthorizing-gets-token
    clauses: [RTC8, RTN22, RSA10a]
    says: authorize(), and AUTH from the server, each ask for a new token
    when: { step: [authorize, auth-asked], awaiting token: false }
    then: { token requests: { atLeast: 1 } }

  - id: reauthorizing-sends-auth
    clauses: [RTC8a, RTN22]
    says: A CONNECTED client sends its new token in one AUTH, and stays CONNECTED
    when: { step: [authorize, auth-asked, token], connection was: CONNECTED }
    unless: [{ auth: url, step: [authorize, auth-asked] }]
    then: { auths sent: 1, auth tokens: { includes: $due token }, connection changes: [], attempts: 0 }

  - id: auth-only-for-new-token
    clauses: [RTC8a]
    says: AUTH is sent only for a new token
    when: { step: { not: [authorize, auth-asked, token, late-token, overlap, connected] }, awaiting token: false }
    then: { auths sent: 0 }

  - id: authorize-connects
    clauses: [RTC8b, RTC8c]
    says: authorize() on a client that is not connected starts an attempt with the new token
    when: { step: authorize, auth: callback, connection was: [CONNECTING, DISCONNECTED, SUSPENDED, CLOSED, FAILED] }
    then: { connection: CONNECTING, attempts: 1 }

  - id: authorize-awaits-server
    clauses: [RTC8a3, RTC8b1]
    says: authorize() does not succeed before the server has accepted the token
    for: call
    when: { call: authorize, step: { not: [connected, connected-again, overlap] }, connection was: { not: [INITIALIZED, CLOSING] } }
    then: { outcome: [pending, failed] }
    survivable: true

  - id: authorize-succeeds
    clauses: [RTC8a3, RTC8b1, RSA10f]
    says: authorize() succeeds when the server accepts its token
    for: call
    when: { call: authorize, made: earlier, step: [connected, connected-again], connection: CONNECTED, auth: callback }
    unless: [{ variant: unasked }]
    then: { outcome: succeeded }
    survivable: true

  - id: authorize-fails-with-connection
    clauses: [RTC8a2, RTC8b1]
    says: authorize() fails when the connection does
    for: call
    when: { call: authorize, made: earlier, auth: callback, connection entered: { includesAny: [FAILED, SUSPENDED, CLOSED] }, step: { not: overlap } }
    then: { outcome: failed }
    by: [made connected]
    survivable: true

  - id: healed-authorize-settles
    clauses: [RTC8a3, RTC8b1]
    says: Once faults stop, authorize() ends
    for: call
    when: { step: healed, call: authorize, connection: [CONNECTED, CLOSED, FAILED] }
    then: { outcome: [succeeded, failed] }
    by: [outlived connection]
    survivable: true


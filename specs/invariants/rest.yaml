# What `uts explore` holds a REST client's retries to. docs/reference/explore.md gives the format and the terms.
version: 1
area: rest

sets:
  calls: &calls [rest-publish, rest-history]
  faults: &faults [http-refused, http-5xx, http-cloudfront]

invariants:
  - id: rest-no-crash
    clauses: [RSC20]
    says: No answer crashes a REST client, or keeps it busy for ever
    then: { crashed: false }
    by: [variant]

  - id: call-goes-to-primary
    clauses: [RSC25, RSC15f]
    says: A call goes to the primary host, unless a fallback host is remembered
    for: call
    when: { step: *calls, first host: primary }
    then: { connections: 1, next host: { not: $fallbacks }, outcome: pending }
    by: [after failed fallback]

  - id: call-goes-to-remembered-host
    clauses: [RSC15f]
    says: For fallbackRetryTimeout, calls go to the fallback host that succeeded
    for: call
    when: { step: *calls, first host: remembered }
    then: { connections: 1, next host: $remembered host, outcome: pending }

  - id: fault-falls-back
    clauses: [RSC15a, RSC15l]
    says: After a fault of the host, the call goes on to an untried fallback host
    for: call
    when: { step: *faults, may retry: true, at remembered host: false }
    then: { connections: 1, next host: $untried fallbacks, outcome: pending }
    by: [step]

  - id: remembered-host-is-forgotten
    clauses: [RSC15f]
    says: After a fault of the remembered host, the call starts again from the primary
    for: call
    when: { step: [http-refused, http-5xx], may retry: true, at remembered host: true }
    then: { connections: 1, next host: { not: $fallbacks }, outcome: pending }

  - id: retries-run-out
    clauses: [RSC15a, RSC15m]
    says: A call fails when it has no fallback host or no retry left
    for: call
    when: { step: *faults, may retry: false }
    then: { connections: 0, outcome: failed }

  - id: request-is-given-its-time
    clauses: [RSC13]
    says: A request is not given up before httpRequestTimeout
    for: call
    when: { step: [time, http-open], response timer: early }
    then: { connections: 0, outcome: pending }

  - id: request-times-out
    clauses: [RSC13, RSC15l2]
    says: A request with no answer within httpRequestTimeout goes on to another host, if there is one
    for: call
    when: { step: time, response timer: [due, overdue], may retry: true }
    unless: [{ response timer: due, ended: 'no', connections: 0 }]
    then: { connections: 1, outcome: pending }

  - id: last-request-times-out
    clauses: [RSC13, RSC15a]
    says: A call whose last request has no answer within httpRequestTimeout fails
    for: call
    when: { step: time, response timer: [due, overdue], may retry: false }
    unless: [{ response timer: due, ended: 'no' }]
    then: { outcome: failed }

  - id: success-ends-call
    clauses: [RSC15a, RSL1d]
    says: A good answer ends the call, with no further request
    for: call
    when: { step: http-ok }
    then: { outcome: succeeded, connections: 0 }

  - id: other-errors-are-final
    clauses: [RSC15l, RSL1d]
    says: An error that no other host would mend fails the call, with no retry and no new token
    for: call
    when: { step: http-4xx }
    then: { connections: 0, token requests: 0, outcome: failed, error code: $code, error status: $status }

  - id: rest-token-error-renews
    clauses: [RSC10, RSA4b]
    says: After a token error, the call is made again with one new token
    for: call
    when: { step: http-token-error, auth: callback, variant: first }
    then: { token requests: 1, connections: 1, outcome: pending }

  - id: rest-token-renewed-once
    clauses: [RSA4b]
    says: A token error for the new token too fails the call
    for: call
    when: { step: http-token-error, auth: callback, variant: again }
    then: { connections: 0, outcome: failed }

  - id: rest-token-error-without-renewal
    clauses: [RSA4a2]
    says: A token error fails the call of a client that cannot get another token, with error 40171
    for: call
    when: { step: http-token-error, auth: token }
    then: { connections: 0, outcome: failed, error code: 40171 }

  - id: idle-client-is-silent
    clauses: [RSC15a]
    says: A client with no call under way makes no request
    when: { step: [start, time, healed], response timer: none }
    then: { connections: 0 }

  - id: requests-are-addressed
    clauses: [RSL1b, RSL2a, RSA3b, RSA11]
    says: Every request names its channel and carries the client's latest credentials
    for: request
    then: { authorization: $due authorization, path: $due path }
    by: [renewed]

  - id: publish-is-idempotent
    clauses: [RSL1k1, RSL1k4, RSL1c]
    says: Every try of a publish carries all its messages, with the same distinct ids
    for: request
    when: { method: POST }
    then: { body names: $due body names, distinct ids: true, same ids: true }

  - id: healed-request-ends
    clauses: [RSC15a]
    says: Once faults stop, the call ends
    for: call
    when: { step: healed }
    then: { outcome: [succeeded, failed] }

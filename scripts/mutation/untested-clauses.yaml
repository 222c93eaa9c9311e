# The live clauses of the connection, channel, presence and auth sections that no test can hold an SDK to, and why.
# test/scripts/mutation/clauses.test.ts keeps this list exact.

RTN1: Every unit test of a connection needs the WebSocket that it asks for, and the other transports are optional.
RTN2g: It refers to RSC7b, which the agent identifier of RSC7d has superseded.
RTN4i: An optional overload for 0.8 libraries, which pseudocode cannot tell from the usual call.
RTN15h2i: It only permits a passing state, so no SDK can break it.
RTN19a1: It only suggests an implementation of RTN19a.
RTL2h: An optional overload for 0.8 libraries, which pseudocode cannot tell from the usual call.
RTL6h: It limits a method's signature, and pseudocode can pass only the parameters of the IDL.
RTL6j1: It only permits another form of API, so no SDK can break it.
RTL6k: The argument is optional, and a test cannot tell an SDK that leaves it out from one that ignores it.
RTL27b: The error may take any idiomatic form, and adapters always install the LiveObjects plugin.

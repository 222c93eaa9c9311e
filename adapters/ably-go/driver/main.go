// The driver lets uts operate ably-go, over the protocol of docs/reference/driver-protocol.md.
package main

import (
	"encoding/json"
	"os"
	"time"

	"uts/driver/bubble"
	"uts/driver/sdk"
	"uts/driver/wire"
)

func main() {
	runner := newPeer(os.Stdin, os.Stdout)
	os.Stdout = os.Stderr
	bubble.Isolate()
	for {
		switch request := runner.read(); request.Method {
		case "initialize":
			runner.answer(request, handshake())
		case "open":
			open(runner, request)
		default:
			runner.answer(request, rpcError{unknownMethod, request.Method + " is not a method outside a session"})
		}
	}
}

func handshake() wire.Object {
	return wire.Object{
		"protocolVersion": 1,
		"sdk":             wire.Object{"name": "ably-go", "version": sdk.Version},
		"capabilities":    []string{"native-names", "recall"},
		"exports":         sdk.Exports(),
		"lacks": wire.Object{
			"ping-frames":    "ably-go's WebSocket library answers ping frames without telling the SDK",
			"network-events": "Go has no notification of network changes",
		},
	}
}

// open serves one session, and returns when the runner has closed it.
func open(runner *peer, request message) {
	var options struct {
		Session int
		Seed    uint32
		Now     float64
	}
	if err := json.Unmarshal(request.Params, &options); err != nil {
		runner.answer(request, rpcError{invalidParams, err.Error()})
		return
	}
	s := newSession(runner, options.Session)
	bubble.Run(options.Seed, time.UnixMicro(int64(options.Now*1000)), s.panicked, func() {
		runner.answer(request, s.progress())
		for request = runner.read(); request.Method != "close"; request = runner.read() {
			runner.answer(request, s.serve(request))
		}
	})
	runner.answer(request, wire.Object{})
}

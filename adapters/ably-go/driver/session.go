package main

import (
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"uts/driver/bubble"
	"uts/driver/network"
	"uts/driver/sdk"
	"uts/driver/wire"
)

// A session is one test's SDK. Its goroutines run one at a time, and only inside bubble.Wait, so nothing is locked.
type session struct {
	id      int
	runner  *peer
	sdk     *sdk.Binding
	network *network.Network

	inbox       []network.Event
	callbacks   []callback
	awaited     map[int]chan wire.Outcome // callbacks that the runner answered `pending`
	inCallback  bool
	lastPending int
	unfinished  int
	reported    bool          // a state or a completion went out during this step
	refusal     *wire.Outcome // a callback returned what Go cannot express: the answer to every operation since
	broken      string        // the driver's own panic
}

type params struct {
	Target, Value, Expression wire.JSON
	Event                     network.Event
	ID, Loan                  int
	Completion                wire.Outcome
	Ms                        float64
}

func newSession(runner *peer, id int) *session {
	s := &session{id: id, runner: runner, awaited: map[int]chan wire.Outcome{}}
	s.sdk = sdk.New(s)
	s.network = network.Install(func(event wire.Object) { s.notify("send", wire.Object{"event": event}) }, s.bypassed)
	return s
}

func (s *session) serve(request message) any {
	var p params
	if err := json.Unmarshal(request.Params, &p); err != nil {
		return rpcError{invalidParams, err.Error()}
	}
	result := s.dispatch(request.Method, p)
	if _, isOutcome := result.(wire.Outcome); s.refusal != nil && !isOutcome && s.unfinished > 0 {
		// The runner may be waiting for an operation that now cannot end, and would blame the SDK.
		s.broken = s.refusal.Reason
	}
	if s.broken != "" {
		return rpcError{internalError, s.broken}
	}
	return result
}

func (s *session) dispatch(method string, p params) any {
	switch method {
	case "evaluate":
		return s.operate(func() wire.Value { return s.sdk.Evaluate(p.Expression.Value) })
	case "echo":
		return wire.Object{"value": s.operate(func() wire.Value { return s.sdk.Evaluate(p.Value.Value) }).Value}
	case "recall":
		before, now := s.sdk.Recall(p.Loan)
		return wire.Object{"before": before, "now": now, "idle": s.idle()}
	case "watch":
		report := func(state string) { s.report("stateChanged", wire.Object{"target": p.Target, "state": state}) }
		if outcome := s.operate(func() wire.Value { return s.sdk.Watch(p.Target.Value, report) }); outcome.Reason != "" {
			s.refusal = &outcome
		}
	case "deliver":
		s.inbox = append(s.inbox, p.Event)
	case "resolve":
		s.resolve(p.ID, p.Completion)
	case "step":
		s.step()
	case "advance":
		return wire.Object{"ms": advance(p.Ms), "idle": s.idle()}
	case "initialize", "open", "close":
		return rpcError{invalidParams, method + " cannot be served while a session is at work"}
	default:
		return rpcError{unknownMethod, "there is no method " + method}
	}
	return s.progress()
}

// operate runs an operation on a goroutine of its own, and answers `pending` if that blocks.
func (s *session) operate(operation func() wire.Value) wire.Outcome {
	var outcome wire.Outcome
	s.unfinished++
	go func() {
		ended := sdk.Attempt(operation)
		s.unfinished--
		switch {
		case outcome.Kind != "pending":
			outcome = ended
		case ended.Completed():
			s.report("completed", wire.Object{"id": outcome.ID, "completion": ended})
		default:
			s.broken = fmt.Sprintf("an operation that had started turned out to be %s: %s", ended.Kind, ended.Reason)
		}
	}()
	s.settle()
	if outcome.Kind == "" {
		s.lastPending++
		outcome = wire.Pending(s.lastPending)
	}
	answer := outcome
	if s.refusal != nil {
		answer = *s.refusal
	}
	answer.Idle = s.idle()
	return answer
}

// step hands over network events one at a time, so that the runner can look at the SDK between two that matter.
func (s *session) step() {
	s.reported = false
	s.settle()
	for len(s.inbox) > 0 && !s.reported {
		event := s.inbox[0]
		s.inbox = s.inbox[1:]
		s.network.Deliver(event)
		s.settle()
	}
}

func advance(ms float64) float64 {
	const longest = 50 * 365 * 24 * time.Hour
	asked := time.Duration(math.Round(min(ms*float64(time.Millisecond), float64(longest))))
	if moved := bubble.Advance(asked); moved < asked || asked == longest {
		return min(ms, float64(moved)/float64(time.Millisecond))
	}
	return ms
}

func (s *session) idle() bool {
	return len(s.inbox) == 0 && len(s.callbacks) == 0 && !s.inCallback && !bubble.TimerDue()
}

func (s *session) progress() wire.Object { return wire.Object{"idle": s.idle()} }

func (s *session) notify(method string, params wire.Object) {
	params["session"] = s.id
	s.runner.write(wire.Object{"method": method, "params": params})
}

func (s *session) report(method string, params wire.Object) {
	s.reported = true
	s.notify(method, params)
}

func (s *session) bypassed() {
	s.broken = "the SDK made a transport or a socket of its own, and the driver stands in only for http.DefaultTransport"
}

// panicked receives a panic that would have ended a real program.
func (s *session) panicked(value any) {
	if failed, ok := value.(*runtime.TypeAssertionError); ok && strings.Contains(failed.Error(), "*network.Network") {
		s.bypassed()
	} else if place, inSDK := sdk.PanicSite(); inSDK {
		message := fmt.Sprintf("panic in %s: %v", place, value)
		s.report("uncaught", wire.Object{"message": message, "fatal": true, "stack": sdk.PanicStack()})
	} else {
		s.Broke(value)
	}
}

package main

import (
	"fmt"
	"runtime/debug"

	"uts/driver/bubble"
	"uts/driver/wire"
)

// A callback is a call of one of the spec's functions, for which a goroutine of the SDK is waiting.
type callback struct {
	id     wire.Callback
	args   []wire.Value
	answer chan wire.Outcome
}

// Callback blocks the calling goroutine until the spec's function has ended.
func (s *session) Callback(id wire.Callback, args []wire.Value) wire.Outcome {
	answer := make(chan wire.Outcome, 1)
	s.callbacks = append(s.callbacks, callback{id, args, answer})
	return <-answer
}

func (s *session) Refuse(refusal wire.Outcome) { s.refusal = &refusal }

func (s *session) Broke(value any) {
	s.broken = fmt.Sprintf("the driver panicked: %v\n%s", value, debug.Stack())
}

// settle runs the SDK until it is blocked on the runner or the clock. Callbacks go to the runner one at a time, in
// the order in which the SDK made them, so one that arises inside another waits for it to end.
func (s *session) settle() {
	bubble.Wait()
	for len(s.callbacks) > 0 && !s.inCallback {
		next := s.callbacks[0]
		s.callbacks = s.callbacks[1:]
		var outcome wire.Outcome
		s.inCallback = true
		s.runner.ask("callback", wire.Object{"session": s.id, "id": next.id, "args": wire.List(next.args)}, s.serve, &outcome)
		s.inCallback = false
		if outcome.Completed() {
			next.answer <- outcome
		} else {
			s.awaited[outcome.ID] = next.answer
		}
		bubble.Wait()
	}
}

func (s *session) resolve(id int, completion wire.Outcome) {
	if answer, ok := s.awaited[id]; ok {
		delete(s.awaited, id)
		answer <- completion
		s.settle()
	}
}

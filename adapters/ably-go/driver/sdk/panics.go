package sdk

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"uts/driver/wire"
)

// Attempt runs an operation. Code in this package ends one early by panicking with its wire.Outcome.
// Any other panic carries on, with its stack intact.
func Attempt(operation func() wire.Value) (outcome wire.Outcome) {
	defer func() {
		switch value := recover().(type) {
		case nil:
		case wire.Outcome:
			outcome = value
		default:
			panic(value)
		}
	}()
	return wire.Returned(operation())
}

// PanicSite finds the innermost function of the SDK or the driver that led to the current panic.
func PanicSite() (place string, inSDK bool) {
	counters := make([]uintptr, 256)
	frames := runtime.CallersFrames(counters[:runtime.Callers(0, counters)])
	searching := false
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		isSDK := strings.HasPrefix(frame.Function, sdkModule+"/")
		isDriver := strings.HasPrefix(frame.Function, "uts/driver/") || strings.HasPrefix(frame.Function, "main.")
		if frame.Function == "runtime.gopanic" {
			// A panic that was raised again appears twice, and the first raising is the deeper.
			searching, place, inSDK = true, "a library of the SDK", true
		} else if searching && (isSDK || isDriver) {
			searching, inSDK = false, isSDK
			place = fmt.Sprintf("%s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line)
		}
	}
	return place, inSDK
}

// PanicStack lists the SDK's functions that led to the current panic, innermost first.
func PanicStack() string {
	counters := make([]uintptr, 256)
	frames := runtime.CallersFrames(counters[:runtime.Callers(0, counters)])
	var lines []string
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if strings.HasPrefix(frame.Function, sdkModule+"/") {
			lines = append(lines, fmt.Sprintf("at %s (%s:%d)", path.Base(frame.Function), frame.File, frame.Line))
		}
	}
	return strings.Join(lines, "\n")
}

// check ends the operation with an error that the SDK returned, if there is one.
func (b *Binding) check(result any) {
	if err, failed := result.(error); failed {
		panic(wire.Thrown(b.fromError(err)))
	}
}

// raisePanic is deferred around the few functions whose documented way to reject an argument is to panic.
func (b *Binding) raisePanic() {
	value := recover()
	if value == nil {
		return
	}
	_, isBug := value.(runtime.Error)
	if _, inSDK := PanicSite(); isBug || !inSDK {
		panic(value)
	}
	panic(wire.Thrown(b.fromError(fmt.Errorf("%v", value))))
}

// guard is deferred wherever the SDK calls the driver, since the SDK recovers from panics in listeners.
// The goroutine never returns to the SDK, which would otherwise act on a result that the spec did not give.
func (b *Binding) guard() {
	switch value := recover().(type) {
	case nil:
		return
	case wire.Outcome:
		b.host.Refuse(value)
	default:
		b.host.Broke(value)
	}
	select {}
}

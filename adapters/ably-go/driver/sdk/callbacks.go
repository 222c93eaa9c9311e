package sdk

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/ably/ably-go/ably"

	"uts/driver/wire"
)

var contextType = reflect.TypeFor[context.Context]()

// function makes a Go function of type t from one of the spec's. It may return nothing, or a value and an error.
func (b *Binding) function(id wire.Callback, t reflect.Type) reflect.Value {
	return reflect.MakeFunc(t, func(in []reflect.Value) []reflect.Value {
		defer b.guard()
		var args []wire.Value
		for _, arg := range in {
			if arg.Type() != contextType {
				args = append(args, b.fromGo(arg))
			}
		}
		completion := b.host.Callback(id, args)
		if t.NumOut() == 0 {
			return nil
		}
		if completion.Kind == "thrown" {
			return []reflect.Value{reflect.Zero(t.Out(0)), b.toGo(completion.Error.Get(), errorType, "a callback's error")}
		}
		return []reflect.Value{b.toGo(completion.Value.Get(), t.Out(0), "a callback's result"), reflect.Zero(errorType)}
	})
}

type logHandler func(ably.LogLevel, string)

func (h logHandler) Printf(level ably.LogLevel, format string, args ...any) {
	h(level, fmt.Sprintf(format, args...))
}

// toInterface picks the concrete type that stands for a value in one of the SDK's interfaces.
func (b *Binding) toInterface(value wire.Value, t reflect.Type, what string) reflect.Value {
	if t.NumMethod() == 0 {
		return reflect.ValueOf(b.plain(value, what))
	}
	var concrete reflect.Value
	switch value := value.(type) {
	case string:
		concrete = reflect.ValueOf(ably.TokenString(value))
		if t == errorType {
			concrete = reflect.ValueOf(errors.New(value))
		}
	case wire.Callback:
		concrete = b.function(value, reflect.TypeFor[logHandler]())
	case wire.Record:
		if t == errorType {
			concrete = reflect.ValueOf(errors.New(fmt.Sprint(value.Fields.Get("message"))))
		}
	}
	if !concrete.IsValid() || !concrete.Type().Implements(t) {
		return reflect.Value{}
	}
	return concrete
}

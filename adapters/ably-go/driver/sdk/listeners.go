package sdk

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"uts/driver/wire"
)

// Go's functions cannot be compared, so ably-go returns a function that removes each listener.
// A subscription keeps it until the spec names the listener.
type subscription struct {
	target   any
	method   string // that added it
	filter   any    // the event, name or action, or nil for all
	listener wire.Value
	remove   func()
}

// listen calls a method whose last argument is a listener.
func (b *Binding) listen(target, method reflect.Value, name string, args []wire.Value) {
	// While Subscribe waits for the channel to attach, its context is the only way to remove the listener.
	ctx, cancel := context.WithCancel(context.Background())
	added := &subscription{target: target.Interface(), method: name, remove: cancel}
	for i, arg := range args {
		if i == len(args)-1 {
			added.listener = arg
		} else {
			added.filter = b.plain(arg, "a filter")
		}
	}
	b.subscriptions = append(b.subscriptions, added)
	added.remove = b.applyIn(ctx, method, name, args).Interface().(func())
}

// removeListener takes the object, the methods that may have added the listener, the listener and its filter.
func removeListener(b *Binding, args []wire.Value) reflect.Value {
	target, filter := b.plain(args[0], "the object"), b.plain(args[3], "a filter")
	methods := b.toGo(args[1], reflect.TypeFor[[]string](), "the methods").Interface().([]string)
	for _, added := range b.subscriptions {
		same := added.target == target && slices.Contains(methods, added.method) && added.listener == args[2]
		if same && (filter == nil || reflect.DeepEqual(filter, added.filter)) {
			added.remove()
		}
	}
	return reflect.Value{}
}

// Watch reports each new state of a connection or channel. It listens where the SDK itself does, out of OffAll's reach.
func (b *Binding) Watch(target wire.Value, report func(state string)) wire.Value {
	onAll := read(b.evaluate(target), "~internalEmitter").MethodByName("OnAll")
	listener := reflect.MakeFunc(onAll.Type().In(0), func(args []reflect.Value) []reflect.Value {
		defer b.guard()
		current, previous := args[0].FieldByName("Current"), args[0].FieldByName("Previous")
		if !current.Equal(previous) {
			report(fmt.Sprint(current))
		}
		return nil
	})
	onAll.Call([]reflect.Value{listener})
	return nil
}

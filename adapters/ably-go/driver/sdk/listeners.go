package sdk

import (
	"context"
	"fmt"
	"reflect"

	"uts/driver/wire"
)

// Go's functions cannot be compared, so ably-go returns a function that removes each listener.
// A subscription keeps it until the spec names the listener.
type subscription struct {
	target   any
	method   string     // the spec's method that removes it
	filter   wire.Value // the event, name or action, or nil for all
	listener wire.Value
	remove   func()
}

func (u use) filter() wire.Value {
	for _, given := range u.args {
		if given.Name != "listener" {
			return given.Value
		}
	}
	return nil
}

// listens adds a listener that the method `removedBy` can remove.
func listens(removedBy string, overloads ...overload) entry {
	return func(u use) wire.Value {
		// While Subscribe waits for the channel to attach, its context is the only way to remove the listener.
		ctx, cancel := context.WithCancel(context.Background())
		added := &subscription{u.target.Interface(), removedBy, u.filter(), u.args.Get("listener"), cancel}
		u.subscriptions = append(u.subscriptions, added)
		added.remove = u.invoke(ctx, overloads...).Interface().(func())
		return nil
	}
}

// unlistens removes the listener that the spec names. Removing any others is up to the SDK.
func unlistens(withoutListener entry) entry {
	return func(u use) wire.Value {
		listener, filter := u.args.Get("listener"), u.filter()
		if listener == nil {
			return withoutListener(u)
		}
		for _, added := range u.subscriptions {
			same := added.target == u.target.Interface() && added.method == u.Name && added.listener == listener
			if same && (filter == nil || reflect.DeepEqual(filter, added.filter)) {
				added.remove()
			}
		}
		return nil
	}
}

// Watch reports each new state of a connection or channel. It listens where the SDK itself does, out of OffAll's reach.
func (b *Binding) Watch(member Member, report func(state string)) wire.Value {
	_, u := b.find(nil, member, nil)
	onAll := internal(u.target, "internalEmitter").MethodByName("OnAll")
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

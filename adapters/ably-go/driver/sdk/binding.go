// Package sdk translates between the features spec's vocabulary and ably-go. It finds everything by name, through
// reflection, so a member is missing only if the SDK that was built lacks it. The tables hold the exceptions.
package sdk

import (
	"fmt"
	"reflect"

	"uts/driver/wire"
)

// Host is the session, as the SDK's goroutines see it.
type Host interface {
	// Callback runs a function of the spec, and blocks until it has completed.
	Callback(id wire.Callback, args []wire.Value) wire.Outcome
	// Refuse reports that a function of the spec returned what Go cannot express.
	Refuse(wire.Outcome)
	// Broke reports a panic of the driver's own.
	Broke(value any)
}

// A Binding holds the objects of one session.
type Binding struct {
	host          Host
	objects       []reflect.Value // pointers, by handle id less one
	handles       map[any]wire.Handle
	subscriptions []*subscription
	headerNames   map[string]string // the spec's spelling of each canonical name
}

// A Member belongs to Target, a handle, or to Type itself when there is none.
type Member struct {
	Target     wire.Value
	Type, Name string
}

func (m Member) String() string { return m.Type + "." + m.Name }

func New(host Host) *Binding {
	return &Binding{host: host, handles: map[any]wire.Handle{}, headerNames: map[string]string{}}
}

// handle names the object that pointer points to.
func (b *Binding) handle(pointer reflect.Value) wire.Handle {
	handle, known := b.handles[pointer.Interface()]
	if !known {
		b.objects = append(b.objects, pointer)
		handle = wire.Handle{ID: len(b.objects), Types: specTypes(pointer.Type().Elem())}
		b.handles[pointer.Interface()] = handle
	}
	return handle
}

func (b *Binding) object(handle wire.Handle) reflect.Value { return b.objects[handle.ID-1] }

// A use is one get or call of a member.
type use struct {
	*Binding
	Member
	target reflect.Value
	args   wire.Fields // without those that are null
}

type entry func(u use) wire.Value

// find gives the table's entry for a member, under any of its target's types, or else the fallback.
func (b *Binding) find(table map[string]entry, member Member, fallback entry) (entry, use) {
	u, types := use{Binding: b, Member: member}, []string{member.Type}
	if handle, ok := member.Target.(wire.Handle); ok {
		u.target = b.object(handle)
		types = specTypes(u.target.Type().Elem())
	}
	for _, name := range types {
		if found, ok := table[name+"."+member.Name]; ok {
			return found, u
		}
	}
	return fallback, u
}

func (b *Binding) Get(member Member) wire.Value {
	get, u := b.find(properties, member, sameProperty)
	return get(u)
}

func (b *Binding) Call(member Member, args wire.Fields) wire.Value {
	call, u := b.find(methods, member, sameMethod)
	u.args = args.Present()
	return call(u)
}

func (b *Binding) Set(member Member, value wire.Value) wire.Value {
	_, u := b.find(nil, member, nil)
	field, ok := exportedField(u.target, member.Name)
	if !ok {
		panic(missing("ably-go has no way to set %s", member))
	}
	field.Set(b.toGo(value, field.Type(), member.String()))
	return nil
}

// Echo converts a value to Go's form and back.
func (b *Binding) Echo(value wire.Value) wire.Value {
	return b.fromGo(reflect.ValueOf(b.plain(value, "the value")))
}

func missing(format string, args ...any) wire.Outcome {
	return wire.Missing(fmt.Sprintf(format, args...))
}

func unsupported(format string, args ...any) wire.Outcome {
	return wire.Unsupported(fmt.Sprintf(format, args...))
}

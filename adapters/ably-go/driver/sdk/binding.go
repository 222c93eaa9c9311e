// Package sdk works out the runner's expressions on ably-go. It finds everything by name, through reflection, so a
// member is missing only if the SDK that was built lacks it. The features spec's names stay in the binding table.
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
	loans         []*loan
	headerNames   map[string]string // the spec's spelling of each canonical name
}

func New(host Host) *Binding {
	return &Binding{host: host, handles: map[any]wire.Handle{}, headerNames: map[string]string{}}
}

// handle names the object that pointer points to.
func (b *Binding) handle(pointer reflect.Value) wire.Handle {
	handle, known := b.handles[pointer.Interface()]
	if !known {
		b.objects = append(b.objects, pointer)
		handle = wire.Handle{ID: len(b.objects)}
		if t := pointer.Type().Elem(); t == errorType || t.PkgPath() == sdkPackage {
			handle.Types = []string{t.Name()}
		}
		b.handles[pointer.Interface()] = handle
	}
	return handle
}

func (b *Binding) object(handle wire.Handle) reflect.Value { return b.objects[handle.ID-1] }

// Evaluate works out an expression, or converts a value to Go's form and back. A request for pages is carried out.
func (b *Binding) Evaluate(value wire.Value) wire.Value {
	result := b.evaluate(value)
	if pages, ok := methodNamed(result, "Pages"); ok {
		result = b.load(b.apply(pages, "Pages", nil))
	}
	return b.fromGo(result)
}

func (b *Binding) evaluate(value wire.Value) reflect.Value {
	e, ok := value.(*wire.Expression)
	if !ok {
		return reflect.ValueOf(b.plain(value, "the value"))
	}
	var result reflect.Value
	switch e.Kind {
	case "export":
		result = export(e.Name)
	case "has":
		_, has := callable(b.evaluate(e.Target.Value), e.Name)
		result = reflect.ValueOf(has)
	case "get":
		result = read(b.evaluate(e.Target.Value), e.Name)
	case "set":
		b.assign(b.evaluate(e.Target.Value), e.Name, e.Value.Value)
	case "call":
		result = b.call(e)
	default:
		result = reflect.ValueOf(b.plain(e.Value.Value, e.Name))
		b.lend(e, result)
	}
	if e.ZeroIsAbsent && result.IsValid() && result.IsZero() {
		return reflect.Value{}
	}
	return result
}

func missing(name, format string, args ...any) wire.Outcome {
	return wire.Outcome{Kind: "missing", Reason: fmt.Sprintf(format, args...), Name: name}
}

func unsupported(format string, args ...any) wire.Outcome {
	return wire.Outcome{Kind: "unsupported", Reason: fmt.Sprintf(format, args...)}
}

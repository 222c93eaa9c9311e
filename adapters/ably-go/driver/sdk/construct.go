package sdk

import (
	"reflect"

	"uts/driver/wire"
)

// constructors holds the types that are not made by filling in a struct of the same name.
var constructors = map[string]func(b *Binding, fields wire.Fields) wire.Value{
	"RestClient":     client("NewREST"),
	"RealtimeClient": client("NewRealtime"),
	"ClientOptions":  clientOptions,
	"AuthOptions":    applied("AuthWith", "AuthWithKey"),
	"ChannelOptions": applied("ChannelWith", "ChannelWithParams"),
}

// reshaped holds the types whose namesake in ably-go is something else.
var reshaped = map[string]bool{"PublishResult": true}

func (b *Binding) Construct(name string, fields wire.Fields) wire.Value {
	if construct, ok := constructors[name]; ok {
		return construct(b, fields)
	}
	pointer, ok := structType(name)
	if !ok || reshaped[name] {
		panic(unsupported("ably-go has no type %s", name))
	}
	return b.fromGo(b.toGo(wire.Record{Fields: fields}, pointer, name))
}

func client(constructor string) func(*Binding, wire.Fields) wire.Value {
	return func(b *Binding, fields wire.Fields) wire.Value {
		results := requireSymbol(constructor).Call(b.options("With", fields.Get("options")))
		b.check(results[1].Interface())
		return b.fromGo(results[0])
	}
}

// clientOptions catches the SDK's own struct, defaults and all, as NewREST applies one more option to it.
// Whether a client could be made from it is beside the point.
func clientOptions(b *Binding, fields wire.Fields) wire.Value {
	newREST := requireSymbol("NewREST")
	var options reflect.Value
	catch := reflect.MakeFunc(newREST.Type().In(0).Elem(), func(args []reflect.Value) []reflect.Value {
		options = pointerToCopy(args[0].Elem())
		return nil
	})
	newREST.Call(append(b.options("With", wire.Record{Fields: fields}), catch))
	return b.fromGo(options)
}

// applied makes the struct that options with this prefix fill in. Any one of them, the example, tells its type.
func applied(prefix, example string) func(*Binding, wire.Fields) wire.Value {
	return func(b *Binding, fields wire.Fields) wire.Value {
		defer b.raisePanic()
		object := reflect.New(requireSymbol(example).Type().Out(0).In(0).Elem())
		for _, option := range b.options(prefix, wire.Record{Fields: fields}) {
			option.Call([]reflect.Value{object})
		}
		return b.fromGo(object)
	}
}

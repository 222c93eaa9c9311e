package sdk

import (
	"reflect"

	"uts/driver/wire"
)

// A helper does what no one call of the SDK can. The binding table names it as `uts.…`.
type helper func(b *Binding, args []wire.Value) reflect.Value

func helpers() map[string]any {
	return map[string]any{
		"uts.Applied":        helper(applied),
		"uts.Caught":         helper(caught),
		"uts.Decoder":        helper(decoder),
		"uts.RemoveListener": helper(removeListener),
		"uts.FirstPage":      helper(firstPage),
		"uts.NextPage":       helper(nextPage),
		"uts.Items":          helper(items),
	}
}

// applied makes the struct that some options fill in. The first argument names any function that makes such an option.
func applied(b *Binding, args []wire.Value) reflect.Value {
	object := reflect.New(export(args[0].(string)).Type().Out(0).In(0).Elem())
	for _, option := range args[1:] {
		b.evaluate(option).Call([]reflect.Value{object})
	}
	return object
}

// caught catches the SDK's own struct, defaults and all, as the constructor that the first argument names applies one
// more option to it. Whether a client could be made from it is beside the point.
func caught(b *Binding, args []wire.Value) (object reflect.Value) {
	constructor := export(args[0].(string))
	var options []reflect.Value
	for _, option := range args[1:] {
		options = append(options, b.evaluate(option))
	}
	constructor.Call(append(options, reflect.MakeFunc(constructor.Type().In(0).Elem(), func(in []reflect.Value) []reflect.Value {
		object = pointerToCopy(in[0].Elem())
		return nil
	})))
	return object
}

type deltaDecoder func(delta, base []byte) ([]byte, error)

func (d deltaDecoder) Decode(delta, base []byte) ([]byte, error) { return d(delta, base) }

func decoder(b *Binding, args []wire.Value) reflect.Value {
	return b.toGo(args[0], reflect.TypeFor[deltaDecoder](), "a decoder")
}

package sdk

import (
	"context"
	"reflect"

	"uts/driver/wire"
)

// call calls a method, a function or a helper, or makes a struct.
func (b *Binding) call(e *wire.Expression) reflect.Value {
	if e.Hints.RejectsByPanic {
		defer b.raisePanic()
	}
	target := b.evaluate(e.Target.Value)
	args, _ := e.Args.Value.([]wire.Value)
	if e.Name != "" {
		method, ok := callable(target, e.Name)
		if !ok {
			panic(missing(e.Name, "ably-go has no method %s", e.Name))
		}
		if t := method.Type(); t.NumOut() > 0 && t.Out(0) == reflect.TypeFor[func()]() {
			b.listen(target, method, e.Name, args)
			return reflect.Value{}
		}
		return b.apply(method, e.Name, args)
	}
	switch callee := target.Interface().(type) {
	case reflect.Type:
		return b.toStruct(e.Fields, callee).Addr()
	case helper:
		return callee(b, args)
	}
	name := e.Target.Value.(*wire.Expression).Name
	if target.Kind() != reflect.Func {
		panic(missing(name, "ably-go's %s is not a function", name))
	}
	return b.apply(target, name, args)
}

// apply returns the function's result, which is the zero Value if it has none, and raises its error.
func (b *Binding) apply(function reflect.Value, name string, given []wire.Value) reflect.Value {
	return b.applyIn(context.Background(), function, name, given)
}

func (b *Binding) applyIn(ctx context.Context, function reflect.Value, name string, given []wire.Value) reflect.Value {
	t := function.Type()
	fixed := t.NumIn()
	if t.IsVariadic() {
		fixed--
	}
	var args []reflect.Value
	if fixed > 0 && t.In(0) == contextType {
		args = append(args, reflect.ValueOf(ctx))
	}
	for position, value := range given {
		switch {
		case len(args) < fixed:
			args = append(args, b.toGo(value, t.In(len(args)), "an argument of "+name))
		case value == nil:
		case t.IsVariadic():
			args = append(args, b.toGo(value, t.In(fixed).Elem(), "an argument of "+name))
		default:
			refusal := missing("", "ably-go's %s takes fewer arguments", name)
			refusal.Position = &position
			panic(refusal)
		}
	}
	call := function.Call
	if len(args) <= fixed && t.IsVariadic() {
		call = function.CallSlice // Call would pass an empty slice for no options, and the SDK tests for nil
	}
	for len(args) < t.NumIn() {
		args = append(args, reflect.Zero(t.In(len(args))))
	}
	results := call(args)
	if last := len(results) - 1; last >= 0 && results[last].Type() == errorType && name != "errors.New" {
		b.check(results[last].Interface())
		results = results[:last]
	}
	if len(results) == 0 {
		return reflect.Value{}
	}
	return results[0]
}

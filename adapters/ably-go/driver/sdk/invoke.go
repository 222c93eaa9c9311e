package sdk

import (
	"context"
	"reflect"
	"slices"
	"strings"

	"uts/driver/wire"
)

// A parameter makes Go arguments from the spec's argument of that name. t is the type that Go expects next.
type parameter struct {
	name    string
	convert func(u use, value wire.Value, t reflect.Type) []reflect.Value
}

// arg passes an argument as it is.
func arg(name string) parameter {
	return parameter{name, func(u use, value wire.Value, t reflect.Type) []reflect.Value {
		return []reflect.Value{u.toGo(value, t, name+" of "+u.Member.String())}
	}}
}

// listOf passes an argument as a list of one.
func listOf(name string) parameter {
	return parameter{name, func(u use, value wire.Value, t reflect.Type) []reflect.Value {
		return arg(name).convert(u, []wire.Value{value}, t)
	}}
}

// option passes an argument through one option function.
func option(name, function string) parameter {
	return parameter{name, func(u use, value wire.Value, _ reflect.Type) []reflect.Value {
		if value == nil {
			return nil
		}
		return u.option(function, value)
	}}
}

// options passes each field of an argument through the option function of that name.
func options(name, prefix string) parameter {
	return parameter{name, func(u use, value wire.Value, _ reflect.Type) []reflect.Value {
		return u.options(prefix, value)
	}}
}

// An overload is a Go method, with its parameters other than the context.
type overload struct {
	method     string
	parameters []parameter
}

func to(method string, parameters ...parameter) overload { return overload{method, parameters} }

// lacks lists the arguments that the overload has no place for.
func (o overload) lacks(args wire.Fields) (names []string) {
	for _, given := range args {
		if !slices.ContainsFunc(o.parameters, func(p parameter) bool { return p.name == given.Name }) {
			names = append(names, given.Name)
		}
	}
	return names
}

// goes calls the first overload that takes every argument given.
func goes(overloads ...overload) entry {
	return func(u use) wire.Value { return u.result(u.invoke(context.Background(), overloads...)) }
}

// invoke returns the method's result, which is the zero Value if it has none, and raises its error.
func (u use) invoke(ctx context.Context, overloads ...overload) reflect.Value {
	nearest := slices.MinFunc(overloads, func(a, b overload) int { return len(a.lacks(u.args)) - len(b.lacks(u.args)) })
	method, ok := methodNamed(u.target, nearest.method)
	if !ok {
		panic(missing("ably-go has no %s", u.Member))
	}
	if lacking := nearest.lacks(u.args); lacking != nil {
		panic(missing("ably-go's %s has no parameter %s", u.Member, strings.Join(lacking, " or ")))
	}
	return u.apply(ctx, method, nearest.parameters)
}

func (u use) apply(ctx context.Context, function reflect.Value, parameters []parameter) reflect.Value {
	t := function.Type()
	var args []reflect.Value
	if t.NumIn() > 0 && t.In(0) == contextType {
		args = append(args, reflect.ValueOf(ctx))
	}
	for _, p := range parameters {
		if len(args) >= t.NumIn() && !t.IsVariadic() {
			panic(missing("ably-go's %s has no parameter %s", u.Member, p.name))
		}
		args = append(args, p.convert(u, u.args.Get(p.name), t.In(min(len(args), t.NumIn()-1)))...)
	}
	call := function.Call
	if len(args) < t.NumIn() && t.IsVariadic() {
		call = function.CallSlice // Call would pass an empty slice for no options, and the SDK tests for nil
	}
	for len(args) < t.NumIn() {
		args = append(args, reflect.Zero(t.In(len(args))))
	}
	results := call(args)
	if last := len(results) - 1; last >= 0 && results[last].Type() == errorType {
		u.check(results[last].Interface())
		results = results[:last]
	}
	if len(results) == 0 {
		return reflect.Value{}
	}
	return results[0]
}

// result converts what a method returned. A request for pages is carried out.
func (u use) result(v reflect.Value) wire.Value {
	if pages, ok := methodNamed(v, "Pages"); ok {
		return u.load(u.apply(context.Background(), pages, nil))
	}
	if !v.IsValid() {
		return nil
	}
	return u.fromMember(u.Name, v)
}

// sameMethod calls the method, or for a static member the function, that has the features spec's name.
func sameMethod(u use) wire.Value {
	function, ok := methodNamed(u.target, u.Name)
	if u.Target == nil {
		function, ok = symbol(u.Type + u.Name)
	}
	if !ok {
		panic(missing("ably-go has no %s", u.Member))
	}
	var parameters []parameter
	for _, given := range u.args {
		parameters = append(parameters, arg(given.Name))
	}
	return u.result(u.apply(context.Background(), function, parameters))
}

// sameProperty reads the field, or calls the getter, that has the features spec's name.
func sameProperty(u use) wire.Value {
	if field, ok := exportedField(u.target, u.Name); ok {
		return u.fromMember(u.Name, field)
	}
	getter, ok := methodNamed(u.target, u.Name)
	if !ok {
		panic(missing("ably-go has no %s", u.Member))
	}
	if t := getter.Type(); t.NumIn() > 0 || t.NumOut() != 1 {
		panic(missing("ably-go's %s is a method, not a property", u.Member))
	}
	return u.fromMember(u.Name, getter.Call(nil)[0])
}

package sdk

import (
	"fmt"
	"math"
	"net/http"
	"net/url"
	"reflect"
	"time"

	"uts/driver/wire"
)

// toGo converts a value of the spec's to type t. `what` names its destination, for when that cannot be done.
func (b *Binding) toGo(value wire.Value, t reflect.Type, what string) reflect.Value {
	if value == nil {
		return reflect.Zero(t)
	}
	converted := b.convert(value, t, what)
	if !converted.IsValid() {
		panic(unsupported("Go cannot pass %s as %s, whose type is %s", describe(value), what, t))
	}
	return converted.Convert(t)
}

// convert gives the zero Value when t cannot hold value.
func (b *Binding) convert(value wire.Value, t reflect.Type, what string) reflect.Value {
	switch value := value.(type) {
	case wire.Handle:
		return asType(b.object(value), t)
	case *wire.Expression:
		if value.Kind != "lend" {
			return asType(b.evaluate(value), t)
		}
		lent := b.toGo(value.Value.Value, t, what)
		b.lend(value, lent)
		return lent
	}
	switch t.Kind() {
	case reflect.Interface:
		return b.toInterface(value, t, what)
	case reflect.Pointer:
		return pointerToCopy(b.toGo(value, t.Elem(), what))
	}
	kind := t.Kind()
	switch value := value.(type) {
	case bool, string, []byte:
		if own := reflect.TypeOf(value); own.Kind() == kind && own.ConvertibleTo(t) {
			return reflect.ValueOf(value)
		}
	case float64:
		return toNumber(value, t)
	case wire.Time:
		if t == reflect.TypeFor[time.Time]() {
			return reflect.ValueOf(b.plain(value, what))
		}
		return toNumber(math.Floor(float64(value)), t)
	case wire.Duration:
		if t == reflect.TypeFor[time.Duration]() {
			return reflect.ValueOf(b.plain(value, what))
		}
		return toNumber(float64(value), t)
	case wire.Callback:
		if kind == reflect.Func {
			return b.function(value, t)
		}
	case []wire.Value:
		if kind == reflect.Slice {
			list := reflect.MakeSlice(t, len(value), len(value))
			for i, item := range value {
				list.Index(i).Set(b.toGo(item, t.Elem(), "an element of "+what))
			}
			return list
		}
	case wire.Record:
		if kind == reflect.Struct {
			return b.toStruct(value.Fields, t)
		}
		if kind == reflect.Map {
			return b.toMap(value.Fields, t, what)
		}
	}
	return reflect.Value{}
}

// asType gives a value, or what it points to, whichever t can hold.
func asType(v reflect.Value, t reflect.Type) reflect.Value {
	switch {
	case !v.IsValid():
		return reflect.Zero(t)
	case v.Type().AssignableTo(t):
		return v
	case v.Kind() == reflect.Pointer && v.Type().Elem().AssignableTo(t):
		return v.Elem()
	}
	return reflect.Value{}
}

func toNumber(number float64, t reflect.Type) reflect.Value {
	zero := reflect.Zero(t)
	if zero.CanFloat() || (isInteger(number) && (zero.CanInt() || (zero.CanUint() && number >= 0))) {
		return reflect.ValueOf(number)
	}
	return reflect.Value{}
}

func isInteger(number float64) bool { return number == math.Trunc(number) && math.Abs(number) <= 1<<53 }

func (b *Binding) toStruct(fields wire.Fields, t reflect.Type) reflect.Value {
	object := reflect.New(t).Elem()
	for _, given := range fields.Present() {
		b.assign(object, given.Name, given.Value)
	}
	return object
}

func (b *Binding) toMap(fields wire.Fields, t reflect.Type, what string) reflect.Value {
	isHeader := t == reflect.TypeFor[http.Header]()
	object := reflect.MakeMap(t)
	for _, field := range fields {
		name, value := field.Name, field.Value
		if _, isList := value.([]wire.Value); !isList && (isHeader || t == reflect.TypeFor[url.Values]()) {
			value = []wire.Value{value}
		}
		if isHeader {
			name = http.CanonicalHeaderKey(name)
			b.headerNames[name] = field.Name
		}
		object.SetMapIndex(reflect.ValueOf(name), b.toGo(value, t.Elem(), what+"."+field.Name))
	}
	return object
}

// plain converts a value for a parameter of type any.
func (b *Binding) plain(value wire.Value, what string) any {
	switch value := value.(type) {
	case nil, bool, string, []byte:
		return value
	case float64:
		if isInteger(value) {
			return int64(value)
		}
		return value
	case wire.Time:
		return time.UnixMilli(int64(math.Floor(float64(value))))
	case wire.Duration:
		return time.Duration(math.Round(float64(value) * float64(time.Millisecond)))
	case wire.Handle:
		return b.object(value).Interface()
	case *wire.Expression:
		if result := b.evaluate(value); result.IsValid() {
			return result.Interface()
		}
		return nil
	case []wire.Value:
		return b.toGo(value, reflect.TypeFor[[]any](), what).Interface()
	case wire.Record:
		return b.toGo(value, reflect.TypeFor[map[string]any](), what).Interface()
	}
	panic(unsupported("Go cannot pass %s as %s", describe(value), what))
}

func describe(value wire.Value) string {
	switch value := value.(type) {
	case bool:
		return "a boolean"
	case float64:
		return fmt.Sprint("the number ", value)
	case string:
		return "a string"
	case []byte:
		return "bytes"
	case []wire.Value:
		return "a list"
	case wire.Record:
		return "a map"
	case *wire.Expression:
		if value.Name == "" {
			return "a " + describe(value.Target.Value)
		}
		return value.Name
	case wire.Handle:
		if len(value.Types) > 0 {
			return "a " + value.Types[0]
		}
	case wire.Callback:
		return "a function"
	}
	return "this value"
}

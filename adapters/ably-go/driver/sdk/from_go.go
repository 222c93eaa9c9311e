package sdk

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/ably/ably-go/ably"

	"uts/driver/wire"
)

var errorType = reflect.TypeFor[error]()

// fromGo converts a value of the SDK's. Structs stay in the SDK, behind handles.
func (b *Binding) fromGo(v reflect.Value) wire.Value {
	if !v.IsValid() || (isNillable(v.Kind()) && v.IsNil()) {
		return nil
	}
	if v.Type() == errorType {
		return b.fromError(v.Interface().(error))
	}
	if v.Kind() == reflect.Interface {
		return b.fromGo(v.Elem())
	}
	switch value := v.Interface().(type) {
	case []byte:
		return slices.Clone(value)
	case time.Time:
		return wire.Time(value.UnixMilli())
	case time.Duration:
		return wire.Duration(float64(value) / float64(time.Millisecond))
	case url.Values:
		return fromMap(v, joined)
	case http.Header:
		record := fromMap(v, joined)
		for i, field := range record.Fields {
			record.Fields[i].Name = cmp.Or(b.headerNames[field.Name], field.Name)
		}
		return record
	}
	if v.Type().PkgPath() == sdkPackage && v.Comparable() && constants()[v.Interface()] != "" {
		constant := wire.Enum{Type: v.Type().Name(), Name: constants()[v.Interface()]}
		if v.Kind() != reflect.Struct {
			constant.Value = b.fromKind(v)
		}
		return constant
	}
	return b.fromKind(v)
}

func (b *Binding) fromKind(v reflect.Value) wire.Value {
	switch {
	case v.CanInt():
		return float64(v.Int())
	case v.CanUint():
		return float64(v.Uint())
	case v.CanFloat():
		return v.Float()
	}
	switch v.Kind() {
	case reflect.Bool:
		return v.Bool()
	case reflect.String:
		return v.String()
	case reflect.Slice:
		return fromSlice(v, b.fromGo)
	case reflect.Map:
		return fromMap(v, b.fromGo)
	case reflect.Func:
		panic(unsupported("a Go function cannot be handed to the spec"))
	case reflect.Pointer:
		if v.Elem().Kind() != reflect.Struct {
			return b.fromGo(v.Elem())
		}
		return b.handle(v)
	}
	if v.CanAddr() {
		return b.handle(v.Addr())
	}
	return b.handle(pointerToCopy(v))
}

func joined(values reflect.Value) wire.Value {
	return strings.Join(values.Interface().([]string), ", ")
}

func isNillable(kind reflect.Kind) bool {
	return slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Interface, reflect.Map, reflect.Slice, reflect.Func}, kind)
}

func pointerToCopy(v reflect.Value) reflect.Value {
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return pointer
}

func fromSlice(v reflect.Value, convert func(reflect.Value) wire.Value) []wire.Value {
	list := make([]wire.Value, v.Len())
	for i := range list {
		list[i] = convert(v.Index(i))
	}
	return list
}

func fromMap(v reflect.Value, convert func(reflect.Value) wire.Value) wire.Record {
	var fields wire.Fields
	for key, value := range v.Seq2() {
		fields = append(fields, wire.Field{Name: key.String(), Value: convert(value)})
	}
	slices.SortFunc(fields, func(a, b wire.Field) int { return strings.Compare(a.Name, b.Name) })
	return wire.Record{Fields: fields}
}

// fromError gives the ErrorInfo in an error's chain, as a Go program would look for it, or else the error itself.
func (b *Binding) fromError(err error) wire.Value {
	if info, ok := errors.AsType[*ably.ErrorInfo](err); ok && info != nil {
		return b.handle(reflect.ValueOf(info))
	}
	return b.handle(reflect.ValueOf(&err))
}

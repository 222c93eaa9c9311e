package sdk

import (
	"encoding/json"
	"errors"
	"go/token"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/ably/ably-go/ably"

	"uts/driver/wire"
)

// Reflection cannot list a package, so the build generates a file that fills these in from the SDK's source.
var (
	Version   string
	sdkModule string
	// symbols holds the exported functions, constants and variables of package ably.
	symbols map[string]any
	// structs holds a nil pointer to each of its exported struct types.
	structs map[string]any
)

var (
	sdkPackage = reflect.TypeFor[ably.ErrorInfo]().PkgPath()
	standard   = map[string]any{"errors.New": errors.New, "json.Marshal": json.Marshal}
)

// Exports lists the names that an expression can start from.
func Exports() []string {
	var names []string
	for _, table := range []map[string]any{symbols, structs, standard, helpers()} {
		names = append(names, slices.Sorted(maps.Keys(table))...)
	}
	return names
}

// export gives a struct type as its reflect.Type.
func export(name string) reflect.Value {
	if pointer, ok := structs[name]; ok {
		return reflect.ValueOf(reflect.TypeOf(pointer).Elem())
	}
	for _, table := range []map[string]any{symbols, standard, helpers()} {
		if value, ok := table[name]; ok {
			return reflect.ValueOf(value)
		}
	}
	panic(missing(name, "ably-go has no %s", name))
}

// constants holds the name of each exported value whose type is one of the SDK's own, and can be compared.
var constants = sync.OnceValue(func() map[any]string {
	found := map[any]string{}
	for _, name := range slices.Sorted(maps.Keys(symbols)) {
		value := reflect.ValueOf(symbols[name])
		if value.IsValid() && value.Type().PkgPath() == sdkPackage && value.Comparable() && found[symbols[name]] == "" {
			found[symbols[name]] = name
		}
	}
	return found
})

// read gives a field, or calls a getter. From a slice, it reads each element.
func read(object reflect.Value, name string) reflect.Value {
	if object.Kind() == reflect.Slice {
		values := make([]any, object.Len())
		for i := range values {
			values[i] = read(object.Index(i), name).Interface()
		}
		return reflect.ValueOf(values)
	}
	if !object.IsValid() || (isNillable(object.Kind()) && object.IsNil()) {
		return reflect.Value{}
	}
	if field, ok := fieldNamed(object, name); ok {
		return field
	}
	getter, ok := methodNamed(object, name)
	if !ok {
		panic(missing(name, "ably-go's %s has no %s", object.Type(), name))
	}
	if t := getter.Type(); t.NumIn() > 0 || t.NumOut() != 1 {
		panic(missing(name, "ably-go's %s is a method, not a property", name))
	}
	return getter.Call(nil)[0]
}

func (b *Binding) assign(object reflect.Value, name string, value wire.Value) {
	field, ok := fieldNamed(object, name)
	if !ok {
		panic(missing(name, "ably-go's %s has no field %s", object.Type(), name))
	}
	field.Set(b.toGo(value, field.Type(), reflect.Indirect(object).Type().Name()+"."+name))
}

// fieldNamed ignores case, since only Go knows its initialisms. `~name` is a field that is not exported.
func fieldNamed(object reflect.Value, name string) (reflect.Value, bool) {
	if object = reflect.Indirect(object); object.Kind() != reflect.Struct {
		return reflect.Value{}, false
	}
	if private, ok := strings.CutPrefix(name, "~"); ok {
		field := object.FieldByName(private)
		if !field.IsValid() {
			panic(unsupported("this version of ably-go has no field %s.%s for the driver to use", object.Type(), private))
		}
		return reflect.NewAt(field.Type(), unsafe.Pointer(field.UnsafeAddr())).Elem(), true
	}
	field := object.FieldByNameFunc(func(own string) bool { return token.IsExported(own) && strings.EqualFold(own, name) })
	return field, field.IsValid()
}

func methodNamed(object reflect.Value, name string) (reflect.Value, bool) {
	if object.IsValid() && object.Type() == reflect.TypeFor[*error]() {
		object = object.Elem()
	}
	if object.IsValid() && !(isNillable(object.Kind()) && object.IsNil()) {
		for i := range object.NumMethod() {
			if strings.EqualFold(object.Type().Method(i).Name, name) {
				return object.Method(i), true
			}
		}
	}
	return reflect.Value{}, false
}

// callable finds a method, or a field that holds a function.
func callable(object reflect.Value, name string) (reflect.Value, bool) {
	if method, ok := methodNamed(object, name); ok {
		return method, true
	}
	field, ok := fieldNamed(object, name)
	return field, ok && field.Kind() == reflect.Func
}

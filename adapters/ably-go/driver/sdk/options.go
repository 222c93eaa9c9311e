package sdk

import (
	"reflect"
	"strings"

	"uts/driver/wire"
)

// options turns a record into ably-go's functional options. The field `limit`, with the prefix "HistoryWith",
// becomes HistoryWithLimit(limit).
func (b *Binding) options(prefix string, value wire.Value) (options []reflect.Value) {
	record, ok := value.(wire.Record)
	if !ok && value != nil {
		panic(unsupported("ably-go takes %s… options, and Go cannot pass %s in their place", prefix, describe(value)))
	}
	for _, field := range record.Fields.Present() {
		if plugins, ok := field.Value.(wire.Record); ok && field.Name == "plugins" {
			for _, plugin := range plugins.Fields.Present() {
				options = append(options, b.plugin(prefix, plugin)...)
			}
		} else {
			name, value := optionName(prefix, field)
			options = append(options, b.option(name, value)...)
		}
	}
	return options
}

func (b *Binding) plugin(prefix string, plugin wire.Field) []reflect.Value {
	name := prefix + plugin.Name + "Plugin"
	if _, ok := symbol(name); !ok {
		panic(unsupported("ably-go has no %s plugin", plugin.Name))
	}
	return b.option(name, plugin.Value)
}

// optionName chooses the function for a field, and its argument.
func optionName(prefix string, field wire.Field) (string, wire.Value) {
	name := field.Name
	record, _ := field.Value.(wire.Record)
	handle, _ := field.Value.(wire.Handle)
	switch {
	case name == "token" && (record.Type == "TokenDetails" || strings.Join(handle.Types, "") == "TokenDetails"):
		name = "tokenDetails"
	case name == "cipher" && len(record.Fields.Present()) == 1 && record.Fields.Get("key") != nil:
		return prefix + "CipherKey", record.Fields.Get("key")
	case prefix == "AuthWith":
		name = strings.TrimPrefix(name, "auth")
	}
	return prefix + strings.ToUpper(name[:1]) + name[1:], field.Value
}

// option calls one option function. One that takes a key and a value is called for each entry of a map.
func (b *Binding) option(name string, value wire.Value) (options []reflect.Value) {
	function, ok := symbol(name)
	if !ok {
		panic(missing("ably-go has no option %s", name))
	}
	t := function.Type()
	if record, ok := value.(wire.Record); ok && t.NumIn() == 2 {
		for _, entry := range record.Fields {
			args := []reflect.Value{reflect.ValueOf(entry.Name), b.toGo(entry.Value, t.In(1), name+"'s value")}
			options = append(options, function.Call(args)...)
		}
		return options
	}
	args := []reflect.Value{b.toGo(value, t.In(0), name+"'s argument")}
	if t.IsVariadic() {
		return function.CallSlice(args)
	}
	return function.Call(args)
}

package sdk

import (
	"go/token"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unsafe"
)

// Reflection cannot list a package, so the build generates a file that fills these in from the SDK's source.
var (
	Version string
	// symbols holds the exported functions, constants and variables of package ably, by lower-case name.
	symbols map[string]any
	// structs holds a nil pointer to each of its exported struct types, likewise.
	structs map[string]any
)

const sdkPackage = sdkModule + "ably"

// renamedTypes gives the features spec's names for a Go type, where they are not just its own.
var renamedTypes = map[string][]string{
	"REST":                    {"RestClient", "Client"},
	"Realtime":                {"RealtimeClient", "Client"},
	"RESTChannels":            {"RestChannels", "Channels"},
	"RealtimeChannels":        {"RealtimeChannels", "Channels"},
	"RESTChannel":             {"RestChannel", "Channel"},
	"RealtimeChannel":         {"RealtimeChannel", "Channel"},
	"RESTPresence":            {"RestPresence"},
	"MessagesPaginatedResult": {"PaginatedResult"},
	"PresencePaginatedResult": {"PaginatedResult"},
	"StatsPaginatedResult":    {"PaginatedResult"},
	"HTTPPaginatedResponse":   {"HttpPaginatedResponse", "PaginatedResult"},
	"clientOptions":           {"ClientOptions", "AuthOptions"},
	"authOptions":             {"AuthOptions"},
	"channelOptions":          {"ChannelOptions"},
	"protoChannelOptions":     {"ChannelOptions"},
}

func specTypes(t reflect.Type) []string {
	switch {
	case t == errorType:
		return []string{"Error"}
	case t.PkgPath() != sdkPackage:
		return nil
	case renamedTypes[t.Name()] != nil:
		return renamedTypes[t.Name()]
	}
	return []string{t.Name()}
}

// enumPrefixes gives the start of the names of an enumeration's members, where that is not its own name.
var enumPrefixes = map[string]string{"LogLevel": "log", "CipherAlgorithm": "cipher", "CipherMode": "cipher"}

// enumSpellings pairs the features spec's name for a member with Go's, after the prefix.
var enumSpellings = map[string]map[string]string{
	"LogLevel":      {"warn": "warning"},
	"ChannelMode":   {"messagesubscribe": "subscribe"},
	"MessageAction": {"messagecreate": "create", "messageupdate": "update", "messagedelete": "delete", "messageappend": "append"},
}

// enums holds the members of each enumeration, by lower-case name without the prefix.
var enums = sync.OnceValue(func() map[reflect.Type]map[string]any {
	found := map[reflect.Type]map[string]any{}
	for name, value := range symbols {
		t := reflect.TypeOf(value)
		prefix, renamed := enumPrefixes[t.Name()]
		if !renamed {
			prefix = strings.ToLower(t.Name())
		}
		if member, ok := strings.CutPrefix(name, prefix); ok && t.PkgPath() == sdkPackage && member != "" {
			if found[t] == nil {
				found[t] = map[string]any{}
			}
			found[t][member] = value
		}
	}
	return found
})

func enumMember(t reflect.Type, name string) (reflect.Value, bool) {
	key := strings.ToLower(strings.ReplaceAll(name, "_", ""))
	if spelling, ok := enumSpellings[t.Name()][key]; ok {
		key = spelling
	}
	value, ok := enums()[t][key]
	return reflect.ValueOf(value), ok
}

func enumName(value reflect.Value) (string, bool) {
	members := enums()[value.Type()]
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if members[name] == value.Interface() {
			if value.Kind() == reflect.String {
				return value.String(), true
			}
			return strings.Replace(name, "warning", "warn", 1), true
		}
	}
	return "", false
}

func symbol(name string) (reflect.Value, bool) {
	value, ok := symbols[strings.ToLower(name)]
	return reflect.ValueOf(value), ok
}

func requireSymbol(name string) reflect.Value {
	value, ok := symbol(name)
	if !ok {
		panic(missing("ably-go has no %s", name))
	}
	return value
}

func structType(name string) (reflect.Type, bool) {
	pointer, ok := structs[strings.ToLower(name)]
	return reflect.TypeOf(pointer), ok
}

func exportedField(object reflect.Value, name string) (reflect.Value, bool) {
	if object = reflect.Indirect(object); object.Kind() != reflect.Struct {
		return reflect.Value{}, false
	}
	field := object.FieldByNameFunc(func(own string) bool { return token.IsExported(own) && strings.EqualFold(own, name) })
	return field, field.IsValid()
}

func methodNamed(object reflect.Value, name string) (reflect.Value, bool) {
	if object.IsValid() {
		for i := range object.NumMethod() {
			if strings.EqualFold(object.Type().Method(i).Name, name) {
				return object.Method(i), true
			}
		}
	}
	return reflect.Value{}, false
}

// internal follows a path of fields that need not be exported, such as "client.opts".
func internal(object reflect.Value, path string) reflect.Value {
	for name := range strings.SplitSeq(path, ".") {
		owner := reflect.Indirect(object)
		field := owner.FieldByName(name)
		if !field.IsValid() {
			panic(unsupported("this version of ably-go has no field %s.%s for the driver to read", owner.Type(), name))
		}
		object = reflect.NewAt(field.Type(), unsafe.Pointer(field.UnsafeAddr())).Elem()
	}
	return object
}

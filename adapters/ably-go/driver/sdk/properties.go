package sdk

import (
	"reflect"

	"uts/driver/wire"
)

// properties holds those that are not the exported field or the getter of the same name.
var properties = map[string]entry{
	"RestClient.options":     field("opts"),
	"RealtimeClient.options": field("rest.opts"),
	"Channel.options":        field("options"),

	"ClientOptions.tls":               not("NoTLS"),
	"ClientOptions.autoConnect":       not("NoConnect"),
	"ClientOptions.echoMessages":      not("NoEcho"),
	"ClientOptions.queueMessages":     not("NoQueueing"),
	"ClientOptions.useBinaryProtocol": not("NoBinaryProtocol"),
	"AuthOptions.queryTime":           field("UseQueryTime"),
	"AuthOptions.authMethod":          authMethod,

	"PaginatedResult.items":       pageItems,
	"HttpPaginatedResponse.items": responseItems,

	"Error.message":    func(u use) wire.Value { return u.target.Elem().Interface().(error).Error() },
	"Error.code":       notErrorInfo,
	"Error.statusCode": notErrorInfo,
}

func field(path string) entry {
	return func(u use) wire.Value { return u.fromMember(u.Name, internal(u.target, path)) }
}

func not(path string) entry {
	return func(u use) wire.Value { return !internal(u.target, path).Bool() }
}

func authMethod(u use) wire.Value {
	if method := sameProperty(u); method != nil {
		return method
	}
	panic(unsupported("ably-go stores no default authMethod: it chooses one when it makes the request"))
}

func notErrorInfo(u use) wire.Value {
	err := u.target.Elem().Interface()
	panic(missing("ably-go returned a %s with no %s, not an ErrorInfo: %v", reflect.TypeOf(err), u.Name, err))
}

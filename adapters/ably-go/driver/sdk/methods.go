package sdk

import (
	"context"
	"reflect"
	"slices"

	"uts/driver/wire"
)

var (
	name           = arg("name")
	data           = arg("data")
	listener       = arg("listener")
	channelOptions = options("options", "ChannelWith")
	tokenArgs      = []parameter{arg("tokenParams"), options("authOptions", "AuthWith")}
	editArgs       = []parameter{arg("message"), options("operation", "UpdateWith"), option("params", "UpdateWithParams")}
	publishParams  = option("params", "PublishWithParams")

	on   = listens("off", to("OnAll", listener), to("On", arg("event"), listener))
	once = listens("off", to("OnceAll", listener), to("Once", arg("event"), listener))
	off  = unlistens(goes(to("OffAll"), to("Off", arg("event"))))
)

// methods holds those that differ from the Go method of the same name, called with the arguments in order.
var methods = map[string]entry{
	"Client.stats": goes(to("Stats", options("params", "StatsWith"))),
	"Client.request": goes(to("Request", arg("method"), arg("path"), option("version", "RequestWithVersion"),
		option("params", "RequestWithParams"), option("body", "RequestWithBody"), option("headers", "RequestWithHeaders"))),

	"Auth.authorize":          goes(to("Authorize", tokenArgs...)),
	"Auth.requestToken":       goes(to("RequestToken", tokenArgs...)),
	"Auth.createTokenRequest": goes(to("CreateTokenRequest", tokenArgs...)),

	"Connection.on":   on,
	"Connection.once": once,
	"Connection.off":  off,

	"Channels.get":                rejectsByPanic(goes(to("Get", name, channelOptions))),
	"RealtimeChannels.getDerived": goes(to("GetDerived", name, arg("deriveOptions"), channelOptions)),

	"Channel.setOptions":         goes(to("SetOptions", channelOptions)),
	"Channel.getMessageVersions": goes(to("GetMessageVersions", arg("serial"), arg("params"))),
	"Channel.updateMessage":      goes(to("UpdateMessage", editArgs...)),
	"Channel.deleteMessage":      goes(to("DeleteMessage", editArgs...)),
	"Channel.appendMessage":      goes(to("AppendMessage", editArgs...)),

	"RestChannel.history": goes(to("History", options("params", "HistoryWith"))),
	"RestChannel.publish": publishes(
		to("PublishWithResult", name, data),
		to("PublishMultipleWithResult", listOf("message"), publishParams),
		to("PublishMultipleWithResult", arg("messages"), publishParams)),

	"RealtimeChannel.history": realtimeHistory,
	"RealtimeChannel.publish": publishes(
		to("PublishWithResult", name, data),
		to("PublishMultipleWithResult", listOf("message")),
		to("PublishMultipleWithResult", arg("messages"))),
	"RealtimeChannel.on":          on,
	"RealtimeChannel.once":        once,
	"RealtimeChannel.off":         off,
	"RealtimeChannel.subscribe":   listens("unsubscribe", to("SubscribeAll", listener), to("Subscribe", name, listener)),
	"RealtimeChannel.unsubscribe": unlistens(sameMethod),

	"RestPresence.get":     goes(to("Get", options("params", "GetPresenceWith"))),
	"RestPresence.history": goes(to("History", options("params", "PresenceHistoryWith"))),

	"RealtimePresence.get":         goes(to("GetWithOptions", options("params", "PresenceGetWith"))),
	"RealtimePresence.history":     goes(to("History", options("params", "PresenceHistoryWith"))),
	"RealtimePresence.enter":       goes(to("Enter", data)),
	"RealtimePresence.update":      goes(to("Update", data)),
	"RealtimePresence.leave":       goes(to("Leave", data)),
	"RealtimePresence.subscribe":   presenceSubscribe,
	"RealtimePresence.unsubscribe": unlistens(sameMethod),

	"PaginatedResult.next":  nextPage,
	"PaginatedResult.first": firstPage,

	"Crypto.getDefaultParams":  rejectsByPanic(cryptoFunction(arg("params"))),
	"Crypto.generateRandomKey": cryptoFunction(arg("keyLength")),

	"ChannelOptions.withCipherKey": withCipherKey,
	"TokenParams.toQueryParams":    goes(to("Query")),
	"ErrorInfo.toString":           goes(to("Error")),

	"TokenDetails.fromJson":  unmarshal,
	"TokenRequest.fromJson":  unmarshal,
	"TokenDetails.toJson":    marshal,
	"TokenRequest.toJson":    marshal,
	"Message.toJson":         marshal,
	"PresenceMessage.toJson": marshal,
}

func rejectsByPanic(call entry) entry {
	return func(u use) wire.Value {
		defer u.raisePanic()
		return call(u)
	}
}

// publishes gathers ably-go's result for each message into the features spec's one result.
func publishes(overloads ...overload) entry {
	return func(u use) wire.Value {
		results := u.invoke(context.Background(), overloads...)
		if results.Kind() != reflect.Slice {
			results = reflect.Append(reflect.Zero(reflect.SliceOf(results.Type())), results)
		}
		serials := make([]wire.Value, results.Len())
		for i := range serials {
			serials[i] = u.fromGo(reflect.Indirect(results.Index(i)).FieldByName("Serial"))
		}
		return wire.Record{Type: "PublishResult", Fields: wire.Fields{{Name: "serials", Value: serials}}}
	}
}

// realtimeHistory chooses by `untilAttach`, which is a method of its own in Go.
func realtimeHistory(u use) wire.Value {
	method := "History"
	if params, ok := u.args.Get("params").(wire.Record); ok {
		if params.Fields.Get("untilAttach") == true {
			method = "HistoryUntilAttach"
		}
		params.Fields = slices.DeleteFunc(params.Fields, func(field wire.Field) bool { return field.Name == "untilAttach" })
		u.args = wire.Fields{{Name: "params", Value: params}}
	}
	return goes(to(method, options("params", "HistoryWith")))(u)
}

func presenceSubscribe(u use) wire.Value {
	if _, several := u.filter().([]wire.Value); several {
		panic(unsupported("Go has no overloading, so ably-go's %s takes one action, not a list", u.Member))
	}
	return listens("unsubscribe", to("SubscribeAll", listener), to("Subscribe", arg("action"), listener))(u)
}

// cryptoFunction calls a field of the variable Crypto.
func cryptoFunction(parameters ...parameter) entry {
	return func(u use) wire.Value {
		function, ok := exportedField(requireSymbol("Crypto"), u.Name)
		if !ok {
			panic(missing("ably-go has no %s", u.Member))
		}
		return u.result(u.apply(context.Background(), function, parameters))
	}
}

func withCipherKey(u use) wire.Value {
	return u.Construct("ChannelOptions", wire.Fields{{Name: "cipherKey", Value: u.args.Get("key")}})
}

package sdk

import (
	"encoding/json"
	"reflect"

	"uts/driver/wire"
)

// fromJSON reads a JSON value or text with encoding/json, which the SDK's struct tags direct.
func (b *Binding) fromJSON(typeName string, value wire.Value) reflect.Value {
	text, isText := value.(string)
	if !isText {
		encoded, err := json.Marshal(b.plain(value, "JSON"))
		if err != nil {
			panic(err)
		}
		text = string(encoded)
	}
	pointer, _ := structType(typeName)
	object := reflect.New(pointer.Elem())
	b.check(json.Unmarshal([]byte(text), object.Interface()))
	return object
}

func unmarshal(u use) wire.Value { return u.fromGo(u.fromJSON(u.Type, u.args.Get("json"))) }

func marshal(u use) wire.Value {
	if u.args.Get("useBinaryProtocol") == true {
		panic(unsupported("ably-go's MessagePack encoder is internal"))
	}
	encoded, err := json.Marshal(u.target.Interface())
	u.check(err)
	var decoded any
	if err := json.Unmarshal(encoded, &decoded); err != nil {
		panic(err)
	}
	return u.fromGo(reflect.ValueOf(decoded))
}

// Package wire reads and writes the driver protocol's messages and values.
package wire

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// A Value is nil, bool, float64, string, []byte, []Value, or one of the types below.
type Value = any

type (
	Record struct{ Fields Fields }
	Enum   struct {
		Type, Name string
		Value      Value // the number or string behind it
	}
	Time     float64
	Duration float64
	Callback int
	Handle   struct {
		ID    int
		Types []string
	}
)

// An Expression is a Value that the driver has to work out.
type Expression struct {
	Kind, Name          string
	Target, Args, Value JSON
	Fields              Fields
	Loan                int
	ZeroIsAbsent        bool
	Hints               struct{ RejectsByPanic bool }
}

// Fields are named values, in order.
type Fields []Field

type Field struct {
	Name  string
	Value Value
}

// Get returns the value of a field, or nil.
func (fields Fields) Get(name string) Value {
	for _, field := range fields {
		if field.Name == name {
			return field.Value
		}
	}
	return nil
}

// Present returns the fields whose value is not nil.
func (fields Fields) Present() (present Fields) {
	for _, field := range fields {
		if field.Value != nil {
			present = append(present, field)
		}
	}
	return present
}

func (fields *Fields) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if _, err := decoder.Token(); err != nil {
		return err
	}
	for decoder.More() {
		name, err := decoder.Token()
		if err != nil {
			return err
		}
		var value JSON
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		*fields = append(*fields, Field{fmt.Sprint(name), value.Value})
	}
	return nil
}

func (fields Fields) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(fields))
	for i, field := range fields {
		name, _ := json.Marshal(field.Name)
		value, err := JSON{field.Value}.MarshalJSON()
		if err != nil {
			return nil, err
		}
		members[i] = fmt.Appendf(nil, "%s:%s", name, value)
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}

// JSON gives a Value its wire form.
type JSON struct{ Value Value }

// Object is a JSON object that is written as it stands.
type Object = map[string]any

func (j JSON) MarshalJSON() ([]byte, error) {
	switch value := j.Value.(type) {
	case nil, bool, string:
		return json.Marshal(value)
	case float64:
		if math.IsNaN(value) || math.IsInf(value, 0) {
			text := map[string]string{"NaN": "NaN", "+Inf": "Infinity", "-Inf": "-Infinity"}[fmt.Sprint(value)]
			return json.Marshal(Object{"kind": "number", "text": text})
		}
		return json.Marshal(value)
	case []byte:
		return json.Marshal(Object{"kind": "bytes", "base64": base64.StdEncoding.EncodeToString(value)})
	case []Value:
		return json.Marshal(List(value))
	case Record:
		return json.Marshal(Object{"kind": "record", "fields": value.Fields})
	case Enum:
		return json.Marshal(Object{"kind": "enum", "type": value.Type, "name": value.Name, "value": JSON{value.Value}})
	case Time:
		return json.Marshal(Object{"kind": "time", "ms": value})
	case Duration:
		return json.Marshal(Object{"kind": "duration", "ms": value})
	case Handle:
		return json.Marshal(Object{"kind": "handle", "id": value.ID, "types": append([]string{}, value.Types...)})
	}
	return nil, fmt.Errorf("a %T has no wire form", j.Value)
}

// List gives each value its wire form.
func List(values []Value) []JSON {
	list := make([]JSON, len(values))
	for i, value := range values {
		list[i] = JSON{value}
	}
	return list
}

func (j *JSON) UnmarshalJSON(data []byte) (err error) {
	switch data[0] {
	case '{':
		j.Value, err = decodeTagged(data)
	case '[':
		var list []JSON
		err = json.Unmarshal(data, &list)
		values := make([]Value, len(list))
		for i, item := range list {
			values[i] = item.Value
		}
		j.Value = values
	default:
		err = json.Unmarshal(data, &j.Value)
	}
	return err
}

func decodeTagged(data []byte) (Value, error) {
	var tagged struct {
		Expression
		Text   string
		Base64 []byte
		Ms     float64
		ID     int
		Types  []string
	}
	if err := json.Unmarshal(data, &tagged); err != nil {
		return nil, err
	}
	switch tagged.Kind {
	case "number":
		return strconv.ParseFloat(tagged.Text, 64)
	case "bytes":
		return tagged.Base64, nil
	case "record":
		return Record{tagged.Fields}, nil
	case "export", "has", "get", "set", "call", "lend":
		return &tagged.Expression, nil
	case "time":
		return Time(tagged.Ms), nil
	case "duration":
		return Duration(tagged.Ms), nil
	case "handle":
		return Handle{tagged.ID, tagged.Types}, nil
	case "callback":
		return Callback(tagged.ID), nil
	}
	return nil, fmt.Errorf("unknown kind of value %q", tagged.Kind)
}

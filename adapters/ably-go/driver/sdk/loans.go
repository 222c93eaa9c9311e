package sdk

import (
	"fmt"
	"reflect"

	"uts/driver/wire"
)

// A loan is an argument that the SDK was given, and could change.
type loan struct {
	id      int
	name    string
	value   reflect.Value
	handles int // how many there were then
	before  wire.Value
}

func (b *Binding) lend(e *wire.Expression, value reflect.Value) {
	b.loans = append(b.loans, &loan{e.Loan, e.Name, value, len(b.objects), b.copyOut(value, len(b.objects), 0)})
}

// Recall copies out the arguments of one loan, as they were and as they are.
func (b *Binding) Recall(id int) (before, now wire.Fields) {
	for _, lent := range b.loans {
		if lent.id == id {
			before = append(before, wire.Field{Name: lent.name, Value: lent.before})
			now = append(now, wire.Field{Name: lent.name, Value: b.copyOut(lent.value, lent.handles, 0)})
		}
	}
	return before, now
}

// copyOut gives plain data at every depth, but for the first `handles` handles, which the spec can look into for itself.
func (b *Binding) copyOut(v reflect.Value, handles, depth int) wire.Value {
	inner := func(part reflect.Value) wire.Value { return b.copyOut(part, handles, depth+1) }
	if !v.IsValid() || depth > 32 || v.Kind() == reflect.Func || (isNillable(v.Kind()) && v.IsNil()) {
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer:
		if handle, known := b.handles[v.Interface()]; known && handle.ID <= handles {
			return handle
		}
		return inner(v.Elem())
	case reflect.Interface:
		return inner(v.Elem())
	case reflect.Map:
		return fromMap(v, inner)
	case reflect.Slice:
		if v.Type().Elem().Kind() != reflect.Uint8 {
			return fromSlice(v, inner)
		}
	case reflect.Struct:
		var fields wire.Fields
		for _, field := range reflect.VisibleFields(v.Type()) {
			if part, err := v.FieldByIndexErr(field.Index); err == nil && field.IsExported() && !field.Anonymous {
				fields = append(fields, wire.Field{Name: field.Name, Value: inner(part)})
			}
		}
		if fields == nil {
			return fmt.Sprint(v)
		}
		return wire.Record{Fields: fields}
	}
	return b.fromGo(v)
}

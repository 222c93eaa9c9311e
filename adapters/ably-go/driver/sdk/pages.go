package sdk

import (
	"context"
	"net/http"
	"reflect"

	"uts/driver/wire"
)

// A cursor is ably-go's paginated result: Next moves it to a page, the first included. The spec's pages do not
// change, so each is a copy of the cursor.
type cursor interface {
	Next(context.Context) bool
	First(context.Context) error
	Err() error
}

type httpCursor interface {
	StatusCode() int
	Success() bool
	Items(destination any) error
}

// load moves a cursor to its next page, and gives nil if there is none.
func (b *Binding) load(pointer reflect.Value) wire.Value {
	page := pointer.Interface().(cursor)
	if page.Next(context.Background()) {
		return b.handle(pointer)
	}
	err := page.Err()
	if err == nil {
		return nil
	}
	// A response that has no items to decode is still a result. Its error is kept for whoever asks for them.
	if response, ok := page.(httpCursor); ok && !internal(pointer, "res").IsNil() {
		if !response.Success() || response.StatusCode() == http.StatusNoContent {
			return b.handle(pointer)
		}
	}
	panic(wire.Thrown(b.fromError(err)))
}

func nextPage(u use) wire.Value { return u.load(pointerToCopy(u.target.Elem())) }

func firstPage(u use) wire.Value {
	pointer := pointerToCopy(u.target.Elem())
	u.check(pointer.Interface().(cursor).First(context.Background()))
	return u.load(pointer)
}

func pageItems(u use) wire.Value {
	if items := sameProperty(u); items != nil {
		return items
	}
	return []wire.Value{}
}

func responseItems(u use) wire.Value {
	items := []any{}
	u.check(u.target.Interface().(cursor).Err())
	u.check(u.target.Interface().(httpCursor).Items(&items))
	return u.fromGo(reflect.ValueOf(items))
}

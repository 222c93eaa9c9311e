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

// load moves a cursor to its next page, and gives the zero Value if there is none.
func (b *Binding) load(pointer reflect.Value) reflect.Value {
	page := pointer.Interface().(cursor)
	if page.Next(context.Background()) {
		return pointer
	}
	err := page.Err()
	if err == nil {
		return reflect.Value{}
	}
	// A response that has no items to decode is still a result. Its error is kept for whoever asks for them.
	if response, ok := page.(httpCursor); ok && !read(pointer, "~res").IsNil() {
		if !response.Success() || response.StatusCode() == http.StatusNoContent {
			return pointer
		}
	}
	panic(wire.Thrown(b.fromError(err)))
}

func nextPage(b *Binding, args []wire.Value) reflect.Value {
	return b.load(pointerToCopy(b.evaluate(args[0]).Elem()))
}

func firstPage(b *Binding, args []wire.Value) reflect.Value {
	pointer := pointerToCopy(b.evaluate(args[0]).Elem())
	b.check(pointer.Interface().(cursor).First(context.Background()))
	return b.load(pointer)
}

// items gives a page's items. To Go, a nil slice is an empty one.
func items(b *Binding, args []wire.Value) reflect.Value {
	page, list := b.evaluate(args[0]), []any{}
	if response, ok := page.Interface().(httpCursor); ok {
		b.check(page.Interface().(cursor).Err())
		b.check(response.Items(&list))
	} else if own := read(page, "Items"); !own.IsNil() {
		return own
	}
	return reflect.ValueOf(list)
}

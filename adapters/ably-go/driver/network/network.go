// Package network stands in for Go's default HTTP transport, which ably-go uses for requests and for WebSockets.
package network

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"syscall"

	"uts/driver/wire"
)

// An Event is something that the network does to the SDK.
type Event struct {
	Type, Fault, Reason string
	ID, Status, Code    int
	Headers             map[string]string
	Repeated            map[string][]string
	Body, Binary        []byte
	Text                *string
}

type Network struct {
	send      func(wire.Object)
	receivers map[int]func(Event)
	lastID    int
}

// Install sends all later HTTP and WebSocket traffic of the process to send. Traffic that goes around the default
// transport is refused, and reported to bypassed.
func Install(send func(wire.Object), bypassed func()) *Network {
	n := &Network{send: send, receivers: map[int]func(Event){}}
	http.DefaultTransport = n
	net.DefaultResolver.PreferGo = true
	net.DefaultResolver.Dial = func(context.Context, string, string) (net.Conn, error) {
		bypassed()
		return nil, syscall.EACCES
	}
	return n
}

// Deliver ignores an event for a request or socket that has ended.
func (n *Network) Deliver(event Event) {
	if receive, ok := n.receivers[event.ID]; ok {
		receive(event)
	}
}

func (n *Network) RoundTrip(request *http.Request) (*http.Response, error) {
	yield()
	headers, body, err := asSent(request)
	if err != nil {
		return nil, err
	}
	n.lastID++
	id := n.lastID
	address := request.URL.Scheme + "://" + request.URL.Host + request.URL.RequestURI()
	if strings.EqualFold(request.Header.Get("Upgrade"), "websocket") {
		return n.dial(id, request, address, headers)
	}
	n.send(wire.Object{
		"type": "http.request", "id": id, "method": request.Method, "url": address,
		"headers": headers, "body": base64.StdEncoding.EncodeToString(body),
	})
	event, err := n.await(id, request, wire.Object{"type": "http.abort", "id": id})
	if err != nil {
		return nil, err
	}
	if event.Type != "http.response" {
		return nil, faultError(event.Fault, request)
	}
	answer := response(request, event.Status, event.Headers, event.Body)
	for name, lines := range event.Repeated {
		answer.Header[http.CanonicalHeaderKey(name)] = lines
	}
	if err := unzip(answer, request); err != nil {
		return nil, err
	}
	return answer, nil
}

// unzip decodes a compressed body for a request that named no encoding, as the real transport does.
func unzip(answer *http.Response, request *http.Request) error {
	if request.Header.Get("Accept-Encoding") != "" || !strings.EqualFold(answer.Header.Get("Content-Encoding"), "gzip") {
		return nil
	}
	content, err := gzip.NewReader(answer.Body)
	answer.Body, answer.ContentLength, answer.Uncompressed = &body{content: content}, -1, true
	answer.Header.Del("Content-Encoding")
	answer.Header.Del("Content-Length")
	return err
}

// yield lets the goroutines that are ready go first, as they would during a real dial. A state is then reported
// before the request that it led to. runtime.Gosched would do, but for giving no fixed order.
func yield() {
	done := make(chan struct{})
	go close(done)
	<-done
}

// await returns the first event for id. If the SDK gives up first, it sends abort.
func (n *Network) await(id int, request *http.Request, abort wire.Object) (Event, error) {
	events := make(chan Event, 1)
	n.receivers[id] = func(event Event) { events <- event }
	defer delete(n.receivers, id)
	select {
	case event := <-events:
		return event, nil
	case <-request.Context().Done():
	case <-request.Cancel:
	}
	n.send(abort)
	if err := request.Context().Err(); err != nil {
		return Event{}, err
	}
	return Event{}, fmt.Errorf("net/http: request canceled")
}

// asSent serializes a request as the real transport does, and reads back what a server would see.
func asSent(request *http.Request) (headers map[string]string, body []byte, err error) {
	if scheme := request.URL.Scheme; scheme != "http" && scheme != "https" {
		return nil, nil, fmt.Errorf("unsupported protocol scheme %q", scheme)
	}
	if err := request.Context().Err(); err != nil {
		return nil, nil, err
	}
	var sent bytes.Buffer
	if err := request.Write(&sent); err != nil {
		return nil, nil, err
	}
	received, err := http.ReadRequest(bufio.NewReader(&sent))
	if err != nil {
		return nil, nil, err
	}
	headers = map[string]string{"Host": received.Host}
	for name, values := range received.Header {
		headers[name] = strings.Join(values, ", ")
	}
	body, err = io.ReadAll(received.Body)
	return headers, body, err
}

func response(request *http.Request, status int, headers map[string]string, content []byte) *http.Response {
	header := http.Header{}
	for name, value := range headers {
		header.Add(name, value)
	}
	return &http.Response{
		Status: fmt.Sprint(status, " ", http.StatusText(status)), StatusCode: status,
		Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1,
		Header: header, Body: &body{content: bytes.NewReader(content)}, ContentLength: int64(len(content)),
		Request: request,
	}
}

// A body cannot be read once it is closed, like a real one.
type body struct {
	content io.Reader
	closed  bool
}

func (b *body) Read(p []byte) (int, error) {
	if b.closed {
		return 0, http.ErrBodyReadAfterClose
	}
	return b.content.Read(p)
}

func (b *body) Close() error {
	b.closed = true
	return nil
}

// faultError is the error that package net gives for a fault.
func faultError(fault string, request *http.Request) error {
	failed := func(op string, err error) error { return &net.OpError{Op: op, Net: "tcp", Err: err} }
	switch fault {
	case "dns":
		return failed("dial", &net.DNSError{Err: "no such host", Name: request.URL.Hostname(), IsNotFound: true})
	case "timeout":
		return failed("dial", os.NewSyscallError("connect", syscall.ETIMEDOUT))
	case "reset":
		return failed("read", os.NewSyscallError("read", syscall.ECONNRESET))
	}
	return failed("dial", os.NewSyscallError("connect", syscall.ECONNREFUSED))
}

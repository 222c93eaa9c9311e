package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"uts/driver/bubble"
	"uts/driver/wire"
)

const (
	unknownMethod = -32601
	invalidParams = -32602
	internalError = -32603
)

// A message is a request from the runner or, with no method, its answer to ours.
type message struct {
	ID     int
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *rpcError
}

type rpcError struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

// A peer is the runner, at the other end of stdin and stdout.
type peer struct {
	in  *bufio.Reader
	out *bufio.Writer
	// reading is a lock on in. Waiting for a mutex would count as idle in a bubble; waiting for this does not.
	reading chan struct{}
	busy    atomic.Bool
	lastID  int
}

func newPeer(in io.Reader, out io.Writer) *peer {
	p := &peer{in: bufio.NewReader(in), out: bufio.NewWriterSize(out, 1<<16), reading: make(chan struct{}, 1)}
	go p.exitIfAbandoned()
	return p
}

// exitIfAbandoned notices the end of stdin while an SDK that spins keeps read from being called.
func (p *peer) exitIfAbandoned() {
	for range time.Tick(time.Second) {
		if p.busy.Load() && bubble.Overdue() {
			p.reading <- struct{}{}
			if _, err := p.in.Peek(1); err != nil {
				os.Exit(0)
			}
			<-p.reading
		}
	}
}

// read sends what has been written and waits for the next message. The process ends when stdin does.
func (p *peer) read() (m message) {
	p.busy.Store(false)
	if p.out.Flush() != nil {
		os.Exit(0)
	}
	p.reading <- struct{}{}
	line, err := p.in.ReadBytes('\n')
	<-p.reading
	if err != nil {
		os.Exit(0)
	}
	bubble.BeginTurn()
	p.busy.Store(true)
	if err := json.Unmarshal(line, &m); err != nil {
		panic(fmt.Errorf("the runner sent a line that is not a message: %w", err))
	}
	return m
}

func (p *peer) write(m wire.Object) {
	m["jsonrpc"] = "2.0"
	line, err := json.Marshal(m)
	if err != nil {
		panic(err)
	}
	p.out.Write(append(line, '\n'))
}

func (p *peer) answer(request message, result any) {
	if failure, failed := result.(rpcError); failed {
		p.write(wire.Object{"id": request.ID, "error": failure})
	} else {
		p.write(wire.Object{"id": request.ID, "result": result})
	}
}

// ask makes a request, and serves the runner's own until it is answered.
func (p *peer) ask(method string, params wire.Object, serve func(message) any, result any) {
	p.lastID++
	p.write(wire.Object{"id": p.lastID, "method": method, "params": params})
	m := p.read()
	for ; m.Method != ""; m = p.read() {
		p.answer(m, serve(m))
	}
	if m.Error != nil {
		panic(fmt.Errorf("the runner refused %s: %s", method, m.Error.Message))
	}
	if err := json.Unmarshal(m.Result, result); err != nil {
		panic(fmt.Errorf("the runner's answer to %s cannot be read: %w", method, err))
	}
}

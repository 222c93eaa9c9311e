package network

import (
	"bytes"
	"crypto/sha1"
	"encoding/base64"
	"encoding/binary"
	"io"
	"net"
	"net/http"
	"strings"

	"uts/driver/wire"
)

const (
	acceptSuffix = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
	noStatus     = 1005
	dropped      = 1006
)

// dial answers the WebSocket library's opening handshake as the runner directs.
func (n *Network) dial(id int, request *http.Request, address string, headers map[string]string) (*http.Response, error) {
	for name := range headers {
		if name == "Connection" || name == "Upgrade" || strings.HasPrefix(name, "Sec-Websocket-") {
			delete(headers, name)
		}
	}
	n.send(wire.Object{"type": "ws.open", "id": id, "url": "ws" + strings.TrimPrefix(address, "http"), "headers": headers})
	event, err := n.await(id, request, closeEvent(id, nil))
	switch {
	case err != nil:
		return nil, err
	case event.Status != 0:
		return response(request, event.Status, nil, nil), nil
	case event.Type == "ws.closed":
		return nil, io.EOF
	case event.Type != "ws.opened":
		return nil, faultError(event.Fault, request)
	}
	accept := sha1.Sum([]byte(request.Header.Get("Sec-WebSocket-Key") + acceptSuffix))
	upgraded := response(request, http.StatusSwitchingProtocols, map[string]string{
		"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Accept": base64.StdEncoding.EncodeToString(accept[:]),
	}, nil)
	s := &socket{network: n, id: id, changed: make(chan struct{}, 1)}
	n.receivers[id] = s.receive
	upgraded.Body = s
	return upgraded, nil
}

func closeEvent(id int, payload []byte) wire.Object {
	event := wire.Object{"type": "ws.close", "id": id, "code": nil, "reason": ""}
	if len(payload) >= 2 {
		event["code"], event["reason"] = binary.BigEndian.Uint16(payload), string(payload[2:])
	}
	return event
}

// A socket is the connection under the WebSocket library. It turns frames into events, and events into frames.
type socket struct {
	network *Network
	id      int
	unread  bytes.Buffer
	changed chan struct{}
	written []byte // the start of a frame
	message frame  // the fragments so far
	closing bool   // the runner knows that the socket is closing, and wants no more from it
	ended   error  // what Read gives once unread is empty
}

func (s *socket) receive(event Event) {
	switch event.Type {
	case "ws.frame":
		if event.Text != nil {
			s.unread.Write(encodeFrame(opText, []byte(*event.Text)))
		} else {
			s.unread.Write(encodeFrame(opBinary, event.Binary))
		}
	case "ws.ping":
		s.unread.Write(encodeFrame(opPing, nil))
	case "ws.closed":
		if event.Code == noStatus {
			s.unread.Write(encodeFrame(opClose, nil))
		} else if event.Code != dropped {
			s.unread.Write(encodeFrame(opClose, append(binary.BigEndian.AppendUint16(nil, uint16(event.Code)), event.Reason...)))
		}
		s.end(io.EOF)
	}
	s.wake()
}

func (s *socket) end(err error) {
	s.closing, s.ended = true, err
	delete(s.network.receivers, s.id)
}

func (s *socket) wake() {
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

func (s *socket) Read(p []byte) (int, error) {
	for s.unread.Len() == 0 {
		if s.ended != nil {
			return 0, s.ended
		}
		<-s.changed
	}
	return s.unread.Read(p)
}

func (s *socket) Write(p []byte) (int, error) {
	if s.ended == net.ErrClosed {
		return 0, s.ended
	}
	s.written = append(s.written, p...)
	for {
		next, rest, whole := decodeFrame(s.written)
		if !whole {
			return len(p), nil
		}
		s.written = rest
		if !s.closing {
			s.forward(next)
		}
	}
}

func (s *socket) forward(next frame) {
	switch next.opcode {
	case opClose:
		s.closing = true
		s.network.send(closeEvent(s.id, next.payload))
		return
	case opText, opBinary:
		s.message = next
	case opContinuation:
		s.message.payload = append(s.message.payload, next.payload...)
	default:
		return
	}
	if !next.final {
		return
	}
	event := wire.Object{"type": "ws.send", "id": s.id}
	if s.message.opcode == opText {
		event["text"] = string(s.message.payload)
	} else {
		event["binary"] = base64.StdEncoding.EncodeToString(s.message.payload)
	}
	s.network.send(event)
}

func (s *socket) Close() error {
	if !s.closing {
		s.network.send(closeEvent(s.id, nil))
	}
	s.unread.Reset()
	s.end(net.ErrClosed)
	s.wake()
	return nil
}

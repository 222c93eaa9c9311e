package network

import "encoding/binary"

// The framing of RFC 6455, from the server's side.
const (
	opContinuation = 0
	opText         = 1
	opBinary       = 2
	opClose        = 8
	opPing         = 9

	finalBit = 0x80
	length16 = 126
	length64 = 127
	maskSize = 4
)

type frame struct {
	opcode  byte
	final   bool
	payload []byte
}

func encodeFrame(opcode byte, payload []byte) []byte {
	header := []byte{finalBit | opcode}
	switch size := len(payload); {
	case size < length16:
		header = append(header, byte(size))
	case size <= 0xffff:
		header = binary.BigEndian.AppendUint16(append(header, length16), uint16(size))
	default:
		header = binary.BigEndian.AppendUint64(append(header, length64), uint64(size))
	}
	return append(header, payload...)
}

// decodeFrame reads a client's frame from the start of data, if all of it is there.
func decodeFrame(data []byte) (f frame, rest []byte, whole bool) {
	if len(data) < 2 {
		return f, data, false
	}
	size := int(data[1] & 0x7f)
	maskAt := 2 + map[int]int{length16: 2, length64: 8}[size]
	if len(data) < maskAt {
		return f, data, false
	}
	switch size {
	case length16:
		size = int(binary.BigEndian.Uint16(data[2:]))
	case length64:
		size = int(binary.BigEndian.Uint64(data[2:]))
	}
	start := maskAt + maskSize
	if len(data) < start+size {
		return f, data, false
	}
	f = frame{opcode: data[0] & 0x0f, final: data[0]&finalBit != 0, payload: make([]byte, size)}
	for i := range f.payload {
		f.payload[i] = data[start+i] ^ data[maskAt+i%maskSize]
	}
	return f, data[start+size:], true
}

// Package bubble runs code on a virtual clock, one goroutine at a time, in an order that a seed decides.
// It is testing/synctest's bubble, with the additions in runtime.go.txt, and links only with the build's overlay.
package bubble

import (
	cryptorand "crypto/rand"
	"encoding/binary"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing/synctest"
	"time"
	_ "unsafe" // for go:linkname
)

const (
	collectAfter = 32 << 20
	memoryLimit  = 1 << 30
)

// Isolate takes away what would make two runs differ: a second processor, and collections in mid-session.
func Isolate() {
	runtime.GOMAXPROCS(1)
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(memoryLimit)
}

// Run calls f in a new bubble. A goroutine that panics there calls panicked, and then stops for good.
func Run(seed uint32, now time.Time, panicked func(any), f func()) {
	cryptorand.Reader = stream(seed, 0)
	run(stream(seed, 1).Uint64(), stream(seed, 2).Uint64, panicked, func() {
		setClock(now.UnixNano())
		f()
	})
	collect()
}

func stream(seed uint32, use byte) *rand.ChaCha8 {
	key := [32]byte{4: use}
	binary.LittleEndian.PutUint32(key[:], seed)
	return rand.NewChaCha8(key)
}

var collectedAt uint64

func collect() {
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	if total := allocated[0].Value.Uint64(); total-collectedAt > collectAfter {
		collectedAt = total
		runtime.GC()
	}
}

// Wait fires the timers that are due, and returns when every other goroutine is blocked, if only on a mutex.
func Wait() { synctest.Wait() }

//go:linkname run runtime.utsRun
func run(salt uint64, random func() uint64, panicked func(any), f func())

//go:linkname setClock runtime.utsSetClock
func setClock(now int64)

// Advance moves the clock by d, or as far as the next timer, which it leaves for Wait. It returns how far it moved.
//
//go:linkname Advance runtime.utsAdvance
func Advance(d time.Duration) time.Duration

// TimerDue reports whether Wait would fire a timer.
//
//go:linkname TimerDue runtime.utsTimerDue
func TimerDue() bool

// BeginTurn turns preemption off for a few seconds of real time.
//
//go:linkname BeginTurn runtime.utsBeginTurn
func BeginTurn()

// Overdue reports whether those seconds have passed.
//
//go:linkname Overdue runtime.utsOverdue
func Overdue() bool

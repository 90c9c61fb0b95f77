package engine

import (
	"encoding/binary"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/probe"
	"example.com/torpor/clock"
)

// Whatever a faulty member sends in the right phase, an engine neither panics nor spins.
func FuzzPacketsInAPhase(f *testing.F) {
	packet := func(kind, flags byte, rest ...byte) []byte {
		return append(binary.BigEndian.AppendUint64([]byte{kind, flags}, 1), rest...)
	}
	f.Add(false, packet(1, 1, 0, 1, 0, 1, 1, 0, 2, 0, 0), packet(1, 2, 5, 9, 9, 0, 0))
	f.Add(true, packet(3, 0, 1, 0, 0, 0, 0, 1, 2, 0, 0), packet(3, 3, 1, 0, 0, 0, 7, 0))
	f.Fuzz(func(t *testing.T, hybrid bool, first, second []byte) {
		program := map[bool]algos.Program{true: gossip, false: probe.Doze}[hybrid]
		machine := program.Start(algos.Knowledge{N: 2, Weights: []int64{1}})
		e := New(clock.Origin{Root: "b"}, 1, new(tally))
		e.Prepare(Phase{Number: 1, Machine: machine, Links: []int{0}, Guard: guard, Hybrid: hybrid, Nodes: 2}, 0)
		defer e.Release(time.Hour)
		e.Begin(0, time.Millisecond)
		now := time.Duration(0)
		for _, data := range [][]byte{first, second, first} {
			for _, port := range []int{0, clock.OverlayPort} {
				now += guard
				_ = e.Receive(port, data, now, now)
				for _, out := range e.Advance(now).Packets {
					if out.Port < 0 || out.Port > 1 || out.Port == 1 && !out.Overlay {
						t.Fatalf("a packet for nobody: %+v", out)
					}
				}
			}
		}
	})
}

package relay

import (
	"testing"

	"pgregory.net/rapid"

	"example.com/torpor/internal/node/mesh/route"
)

func TestControlGoesFirstAndOriginsTakeTurns(t *testing.T) {
	var q queue
	for _, name := range []string{"a1", "a2", "a3", "b1", "c!", "b2", "a!"} {
		q.push(waiting{Packet: &Packet{Origin: route.ID(name[0]), Control: name[1] == '!', Payload: []byte(name)}})
	}
	order := ""
	for p := q.pop(MaxPayload); p != nil; p = q.pop(MaxPayload) {
		order += string(p.Payload) + " "
	}
	if order != "c! a! a1 b1 a2 b2 a3 " {
		t.Errorf("got %s", order)
	}
}

func TestAPacketIsAdmittedOnceWithinItsWindow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var a arrivals
		seen, newest := map[[2]int64]bool{}, [rememberedLives]int64{}
		for range 200 {
			boot := rapid.Int64Range(0, rememberedLives-1).Draw(t, "boot")
			leap := rapid.SampledFrom([]int64{-repeatWindow, 1 - repeatWindow, -64, -1, 0, 1, 2, 64, repeatWindow - 1, repeatWindow, 3 * repeatWindow}).Draw(t, "leap")
			serial := max(newest[boot]+leap, 1)
			want := !seen[[2]int64{boot, serial}] && newest[boot]-serial < repeatWindow
			if got := a.admit(&Packet{boot: uint32(boot), serial: serial}); got != want {
				t.Fatalf("packet %d after %d: admitted is %v", serial, newest[boot], got)
			}
			seen[[2]int64{boot, serial}], newest[boot] = true, max(newest[boot], serial)
		}
	})
}

package clock

import (
	"bytes"
	"reflect"
	"testing"
)

func fullestStatus() status {
	s := status{phase: 1<<64 - 1, knock: true, meets: true, at: Never, floor: Never, ack: Never, want: Never}
	for i := range int64(maxHeldFrames) {
		s.frames = append(s.frames, frame{Never - maxHeldFrames + i, bytes.Repeat([]byte{byte(i)}, MaxPayload)})
	}
	return s
}

func TestTheFullestStatusFitsOneDatagram(t *testing.T) {
	want := fullestStatus()
	data := want.encode()
	if got, err := decodeStatus(data); err != nil || !reflect.DeepEqual(got, want) || len(data) > 1160 {
		t.Errorf("%d bytes came back as %v, %v", len(data), got, err)
	}
}

func fullestNote() *note {
	n := &note{phase: 1<<64 - 1, from: maxNodeID, round: Never, index: maxBatches - 1, try: maxTry, next: Never}
	for i := range byte(maxBatch) {
		n.payloads = append(n.payloads, bytes.Repeat([]byte{i}, MaxPayload))
	}
	return n
}

func TestTheFullestNoteFitsOnePacket(t *testing.T) {
	data := fullestNote().encode()
	if got, err := decodeNote(data); err != nil || !reflect.DeepEqual(&got, fullestNote()) || len(data) > 1160 {
		t.Errorf("%d bytes came back as %v, %v", len(data), got, err)
	}
}

func FuzzPackets(f *testing.F) {
	full := fullestStatus()
	f.Add(full.encode())
	f.Add(full.encode()[:40])
	f.Add((&status{}).encode())
	f.Add((&beacon{probe: true, origin: Origin{"Oslo", 7}, depth: 3, network: -5, bound: 9}).encode())
	f.Add(fullestNote().encode())
	f.Add((&note{kind: noteReport, from: 3, round: 7, next: Never}).encode())
	f.Fuzz(func(t *testing.T, data []byte) {
		if n, err := decodeNote(data); err == nil {
			if again, err := decodeNote(n.encode()); err != nil || !reflect.DeepEqual(again, n) || PhaseOf(data) != n.phase {
				t.Errorf("%v came back as %v, %v", n, again, err)
			}
		}
		if s, err := decodeStatus(data); err == nil {
			if again, err := decodeStatus(s.encode()); err != nil || !reflect.DeepEqual(again, s) {
				t.Errorf("%v came back as %v, %v", s, again, err)
			}
		}
		if b, err := decodeBeacon(data); err == nil {
			if again, err := decodeBeacon(b.encode()); err != nil || again != b {
				t.Errorf("%v came back as %v, %v", b, again, err)
			}
		}
	})
}

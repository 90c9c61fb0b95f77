package clock

import "example.com/torpor/internal/wire"

// The first byte of a packet says who it is for, so the protocols can share a link. A mesh has 4.
const (
	kindStatus byte = 1
	kindBeacon byte = 2
	kindNote   byte = 3
)

// IsBeacon reports whether a packet is for the [Agreement] rather than the [Synchronizer].
func IsBeacon(data []byte) bool { return len(data) > 0 && data[0] == kindBeacon }

// PhaseOf returns the phase that a packet of a [Synchronizer] or a [Barrier] belongs to, or 0.
func PhaseOf(data []byte) uint64 {
	r := wire.Read(data)
	r.Bytes(2)
	return r.Uint64()
}

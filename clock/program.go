package clock

import (
	"errors"
	"time"
)

// Program is a node program as a [Synchronizer] or a [Barrier] sees it.
type Program interface {
	// Step returns what the node does next, or nil if it has finished, or why it has failed.
	Step() (*Step, error)
	// Resume ends that step with round last and hands over that round's frames:
	// the local ones in port order, and the global ones by sender and then in the order sent.
	Resume(last int64, local, global []Frame)
}

// Step says that a node wakes in Round, sends, and listens on Ports until the end of
// the first round in which a frame arrives, or of round Until-1.
type Step struct {
	Round, Until int64
	Sends        []Frame
	// Global frames have a node's id for a port. Only a Barrier carries them.
	Global []Frame
	Ports  []int
	// Meets says how many of the first Ports never count as silent.
	Meets int
}

// Frame is a program's message, of at most [MaxPayload] bytes, and its port.
type Frame struct {
	Port    int
	Payload []byte
}

// ErrStarved means that a program waits without a deadline for nodes that will send nothing more.
var ErrStarved = errors.New("waits for a message that no node will send")

// Holdup is a party whose answer a node needs and has not had For some time.
type Holdup struct {
	// Port is a node's id if Overlay is set.
	Port    int           `json:"port"`
	Overlay bool          `json:"overlay,omitempty"`
	For     time.Duration `json:"for"`
}

// dueAt returns when a round is due.
func dueAt(start, slot time.Duration, round int64) time.Duration {
	if round == Never || start == Forever || slot > 0 && round > int64((Forever-max(start, 0))/slot) {
		return Forever
	}
	return start + time.Duration(round)*slot
}

package daemon

import (
	"context"
	"slices"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/wire"
)

// A mesh needs no overlay, and may have none. So before a hybrid phase each member calls some others over it.
const (
	// rollCallKind is the first byte of such a packet. Those of packages clock and meet are lower.
	rollCallKind = 5
	mostCalled   = 32
	overlayTime  = 3 * time.Second
)

func isRollCall(data []byte) bool { return len(data) > 0 && data[0] == rollCallKind }

func rollCall(from int, answers bool) []byte {
	return wire.AppendCounts([]byte{rollCallKind, wire.PackFlags(answers)}, int64(from))
}

// tryOverlay returns the id of a member that does not answer, or nil.
func (d *Daemon) tryOverlay(ctx context.Context, assignment api.Assignment) (unheard *int) {
	var silent []int
	for i, count := 0, min(assignment.N-1, mostCalled); i < count; i++ {
		silent = append(silent, (assignment.ID+1+i*(assignment.N-1)/count)%assignment.N)
	}
	retry(ctx, overlayTime+d.router.limits().Crossing()/2, func(again bool) bool {
		d.mu.Lock()
		defer d.mu.Unlock()
		a := d.attempt()
		if a == nil || a.number != assignment.Attempt {
			return true
		}
		if silent = slices.DeleteFunc(silent, func(id int) bool { return a.answered[id] }); again {
			for _, id := range silent {
				d.overlay.Send(id, rollCall(a.id, false))
			}
		}
		return len(silent) == 0
	})
	if len(silent) == 0 {
		return nil
	}
	return &silent[0]
}

func (d *Daemon) receiveRollCall(data []byte) {
	r := wire.Read(data[1:])
	answers, from := r.Byte() != 0, int(r.Count())
	switch a := d.attempt(); {
	case a == nil || r.Finish() != nil || from >= int(d.config.Network.Nodes):
	case answers:
		a.answered[from] = true
	default:
		d.overlay.Send(from, rollCall(a.id, true))
	}
}

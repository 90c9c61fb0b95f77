package transport

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hashicorp/memberlist"
)

const (
	firstRejoin     = 250 * time.Millisecond
	rejoinPerMember = 6 * time.Millisecond
	calmPerPair     = 25 * time.Microsecond
	longestCalm     = time.Minute
	lastRejoin      = 5 * time.Second
)

// keepJoining repeats the join, since one brings only the members that got to the seed first.
func (o *Overlay) keepJoining(ctx context.Context, list *memberlist.Memberlist, afterRun bool) {
	// Each join moves the whole membership, so a large network must take its time.
	shortest := max(firstRejoin, time.Duration(o.config.Size)*rejoinPerMember)
	// After a run all nodes do so at once, which costs the seeds the square of the size.
	calm := min(max(firstRejoin/2, time.Duration(o.config.Size*o.config.Size)*calmPerPair), longestCalm)
	if afterRun && !sleep(ctx, calm+rand.N(calm)) {
		return // the next run has come first, and needed no gossip
	}
	for pause, known := shortest, 0; ; {
		if list.NumMembers() < o.config.Size {
			o.joinAny(ctx, list)
		}
		if members := list.NumMembers(); members > known {
			pause, known = shortest, members
		} else {
			pause, known = min(pause*3/2, max(shortest, lastRejoin)), members
		}
		if !sleep(ctx, pause) {
			return
		}
	}
}

// joinAny tries the seeds, and if they are all down the members that it has seen, until one answers.
func (o *Overlay) joinAny(ctx context.Context, list *memberlist.Memberlist) {
	tryAll := func(addresses []string) bool {
		return slices.ContainsFunc(rand.Perm(len(addresses)), func(i int) bool { return ctx.Err() != nil || o.join(ctx, list, addresses[i]) })
	}
	if tryAll(o.config.Seeds) {
		return
	}
	strangers := o.Members()
	for _, member := range list.Members() {
		delete(strangers, member.Name)
	}
	var addresses []string
	for _, member := range strangers {
		addresses = append(addresses, member.Address)
	}
	tryAll(addresses)
}

func (o *Overlay) join(ctx context.Context, list *memberlist.Memberlist, member string) bool {
	// memberlist's own look-up could not be cancelled by Sleep.
	address, err := resolveUDP(ctx, member)
	if err == nil {
		_, err = list.Join([]string{address.String()})
	}
	if err != nil {
		o.config.Logger.Debug("overlay member not reached", "error", err)
	}
	return err == nil
}

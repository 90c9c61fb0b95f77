package operator

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/letter"
	"example.com/torpor/internal/contract/pki"
)

const (
	// A node whose host has taken no connection within dialLimit is asked through the mesh, and so for farFor.
	dialLimit = time.Second
	farFor    = time.Minute
)

// detour is the carrier to a mesh's nodes: to each directly if that can be, and else through a relay.
type detour struct {
	direct *api.Direct
	sealed api.Sealed
	onWait func(string)

	mu sync.Mutex
	// relays lists the nodes to go through, best first. After them comes one that has answered, if any has.
	relays   []string
	answered string
	far      map[string]farNode
	exempted map[string]bool
}

// farNode is one that could not be reached directly.
type farNode struct {
	since time.Time
	why   *api.Unanswered
}

func newDetour(direct *api.Direct, credentials *pki.Credentials, names, gateways []string) *detour {
	d := &detour{direct: direct, relays: gateways, onWait: func(string) {}, far: map[string]farNode{}, exempted: map[string]bool{}}
	d.sealed = api.Sealed{Keys: letter.NewKeyring(credentials, api.Protocol), Post: d}
	for _, name := range names {
		if !slices.Contains(gateways, name) {
			direct.LimitDials(name, dialLimit)
		}
	}
	return d
}

func (d *detour) prefer(relay string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.relays = slices.Concat([]string{relay}, slices.DeleteFunc(slices.Clone(d.relays), func(name string) bool { return name == relay }))
	d.direct.LimitDials(relay, 0)
}

func (d *detour) exempt(names []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, name := range names {
		d.exempted[name] = true
		d.direct.LimitDials(name, 0)
	}
}

// whyFar is nil unless a node has lately been out of reach.
func (d *detour) whyFar(name string) *api.Unanswered {
	d.mu.Lock()
	defer d.mu.Unlock()
	if far, is := d.far[name]; is && time.Since(far.since) < farFor {
		return far.why
	}
	return nil
}

// note takes the outcome of a direct call.
func (d *detour) note(name string, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.far, name)
	if silence, _ := errors.AsType[*api.Unanswered](err); api.WasTurnedAway(err) && !d.exempted[name] {
		d.far[name] = farNode{time.Now(), silence}
	} else if err == nil && (d.answered == "" || d.far[d.answered].why != nil) {
		d.answered = name
	}
}

// Carry gives both causes for a node that answers neither way.
func (d *detour) Carry(ctx context.Context, call api.Call, nodes []string) []error {
	errs := make([]error, len(nodes))
	var near, far []int
	for index, name := range nodes {
		if d.whyFar(name) == nil || slices.Contains(d.relays, name) {
			near = append(near, index)
		}
	}
	for i, err := range d.direct.Carry(ctx, call.Only(near...), api.Pick(nodes, near)) {
		errs[near[i]] = err
		d.note(nodes[near[i]], err)
	}
	whys := map[int]*api.Unanswered{}
	for index, name := range nodes {
		if why := d.whyFar(name); why != nil {
			far, whys[index] = append(far, index), why
		}
	}
	if far == nil {
		return errs
	}
	for i, err := range d.sealed.Carry(ctx, call.Only(far...), api.Pick(nodes, far)) {
		if silence, is := errors.AsType[*api.Unanswered](err); is {
			why := whys[far[i]]
			err = &api.Unanswered{Node: why.Node, Address: why.Address, Cause: fmt.Errorf("%w; and %w", why.Cause, silence.Cause)}
		}
		errs[far[i]] = err
	}
	return errs
}

func (d *detour) usableRelays() []string {
	d.mu.Lock()
	relays := slices.Clone(d.relays)
	spare := d.answered
	d.mu.Unlock()
	if relays = slices.DeleteFunc(relays, func(name string) bool { return d.whyFar(name) != nil }); len(relays) == 0 && spare != "" {
		return []string{spare}
	}
	return relays
}

// Deliver tries each relay for the nodes that those before it have not reached, since a split mesh may have one in each part.
func (d *detour) Deliver(ctx context.Context, parcel api.Parcel, hear func(api.Delivery)) []error {
	errs, names := make([]error, len(parcel.To)), parcel.To
	var open []int
	for index, name := range names {
		open, errs[index] = append(open, index), &api.Unanswered{Node: name, Cause: errors.New("no gateway answers; --via names another node to go through")}
	}
	for _, relay := range d.usableRelays() {
		parcel.To = api.Pick(names, open)
		failures, err := d.relay(ctx, relay, parcel, func(delivery api.Delivery) {
			delivery.Index = open[delivery.Index]
			hear(delivery)
		})
		for i, index := range open {
			switch {
			case ctx.Err() != nil:
				errs[index] = api.Interrupted(ctx, names[index])
			case err != nil:
				errs[index] = &api.Unanswered{Node: names[index], Cause: fmt.Errorf("the way through the mesh has failed: %w", err)}
			case failures[i] != "":
				errs[index] = &api.Unanswered{Node: names[index], Cause: errors.New(failures[i])}
			default:
				errs[index] = nil
			}
		}
		// Once a relay has broken off, the nodes may have had the letter, and would take it for a repeat.
		if open = slices.DeleteFunc(open, func(index int) bool { return errs[index] == nil }); len(open) == 0 || api.IsUnanswered(err) && !api.WasTurnedAway(err) {
			break
		}
	}
	return errs
}

func (d *detour) relay(ctx context.Context, relay string, parcel api.Parcel, hear func(api.Delivery)) (failures []string, err error) {
	heard := 0
	err = api.Relay.Follow(ctx, d.direct, []string{relay}, parcel, func(_ int, news api.Relayed, _ time.Duration) {
		switch delivery := news.Delivery; {
		case delivery != nil && delivery.Index >= 0 && delivery.Index < len(parcel.To):
			heard++
			hear(*delivery)
		case news.Failures != nil:
			failures = news.Failures
		default:
			d.onWait(fmt.Sprintf("asking through node %q, which takes a period or two: %d of %d have answered", relay, heard, len(parcel.To)))
		}
	})[0]
	if err == nil && len(failures) != len(parcel.To) {
		err = fmt.Errorf("node %q has not said how the call ended", relay)
	}
	return failures, err
}

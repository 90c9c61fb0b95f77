package daemon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/node/coordinator"
	"example.com/torpor/internal/node/mesh/post"
	"example.com/torpor/internal/node/mesh/route"
)

// meshPost is the router as an [api.Post].
type meshPost struct{ *Daemon }

// Deliver passes the answers on outside the lock, since opening them takes time that a meeting may need.
func (d meshPost) Deliver(ctx context.Context, parcel api.Parcel, hear func(api.Delivery)) []error {
	errs, ended := make([]error, len(parcel.To)), make([]bool, len(parcel.To))
	if len(parcel.To) == 0 {
		return nil
	}
	var unread []api.Delivery
	news, open := make(chan struct{}, 1), len(parcel.To)
	request := post.Request{Body: parcel.Letter, Held: parcel.Held, Quiet: parcel.Quiet}
	request.Heard = func(index int, answer []byte, age time.Duration) {
		unread = append(unread, api.Delivery{Index: index, Answer: answer, Age: age})
		wake(news)
	}
	request.Ended = func(index int, err error) {
		if ended[index], open = true, open-1; err != nil {
			errs[index] = &api.Unanswered{Node: parcel.To[index], Cause: fmt.Errorf("node %q %w", d.config.Name, err)}
			unread = append(unread, api.Delivery{Index: index, Err: errs[index]})
		}
		wake(news)
	}
	for _, name := range parcel.To {
		request.To = append(request.To, route.IDOf(name))
	}
	d.mu.Lock()
	call := d.router.Office().Call(request, d.clock.now())
	d.mu.Unlock()
	d.takeTurn()

	for over := false; !over; {
		select {
		case <-news:
		case <-ctx.Done():
		}
		d.mu.Lock()
		deliveries := unread
		if unread, over = nil, open == 0 || ctx.Err() != nil; over {
			d.router.Office().Abandon(call)
		}
		d.mu.Unlock()
		for _, delivery := range deliveries {
			hear(delivery)
		}
	}
	for index := range errs {
		if !ended[index] {
			errs[index] = api.Interrupted(ctx, parcel.To[index])
		}
	}
	return errs
}

// wake never waits.
func wake(news chan<- struct{}) {
	select {
	case news <- struct{}{}:
	default:
	}
}

// serveVisit answers a call that has come over the links. It is called with the lock.
func (d *Daemon) serveVisit(visit *post.Visit) {
	data := visit.Body
	visit.Cancel = d.control.start(func(ctx context.Context) {
		d.control.service.AnswerLetter(ctx, d.control.keys, data, func(answer []byte, last bool) {
			d.mu.Lock()
			defer d.mu.Unlock()
			d.router.Office().Answer(visit, answer, last, d.clock.now())
			d.takeTurn()
		})
	})
}

// relay takes a letter of the operator's to nodes that it cannot reach itself.
func (d *Daemon) relay(ctx context.Context, _ api.Caller, parcel api.Parcel, tell func(api.Relayed)) (end api.Relayed, err error) {
	if d.router == nil {
		return end, errNoMesh
	}
	if len(slices.Compact(slices.Sorted(slices.Values(parcel.To)))) < len(parcel.To) {
		return end, api.Refuse(http.StatusBadRequest, "a node is named twice")
	}
	deliveries := make(chan api.Delivery)
	var errs []error
	go func() {
		defer close(deliveries)
		errs = meshPost{d}.Deliver(ctx, parcel, func(delivery api.Delivery) { deliveries <- delivery })
	}()
	for open := true; open; {
		var delivery api.Delivery
		select {
		case delivery, open = <-deliveries:
			if open && delivery.Err == nil {
				tell(api.Relayed{Delivery: &delivery})
			}
		case <-time.After(api.Heartbeat):
			tell(api.Relayed{})
		}
	}
	end.Failures = make([]string, len(errs))
	for index, err := range errs {
		if silence, is := errors.AsType[*api.Unanswered](err); is {
			end.Failures[index] = silence.Cause.Error()
		}
	}
	return end, ctx.Err()
}

// meshOfCoordinator is nil unless the node is a router.
func (d *Daemon) meshOfCoordinator() *coordinator.Mesh {
	if d.router == nil {
		return nil
	}
	return &coordinator.Mesh{MeshLimits: d.router.limits(), Absent: d.absent, Keepers: d.keepers}
}

func (d *Daemon) absent(names []string) (lost, gone []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, name := range names {
		presence := d.router.Presence(route.IDOf(name))
		if !presence.Reached {
			lost = append(lost, name)
		}
		if presence.Gone(d.clock.now()) {
			gone = append(gone, name)
		}
	}
	return lost, gone
}

func (d *Daemon) keepers() (names []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	all := slices.Clone(d.router.Table().All())
	slices.SortStableFunc(all, func(a, b *route.Destination) int { return cmp.Compare(a.Metric().Hops, b.Metric().Hops) })
	for _, gateways := range []bool{true, false} {
		for _, node := range all {
			if node.Gateway == gateways {
				names = append(names, node.Name)
			}
		}
	}
	return names
}

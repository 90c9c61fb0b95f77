package daemon

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/node/store"
	"example.com/torpor/transport"
)

const identifyTimeout = time.Second

func (d *Daemon) identify(context.Context, string, api.None) (api.Identity, error) {
	return api.Identity{Boot: d.boot, Coordinating: d.coordinator.Conducting()}, nil
}

// identifyAll asks which process answers to a name at each of some admin addresses.
func (d *Daemon) identifyAll(ctx context.Context, name string, contacts ...string) ([]api.Identity, []error) {
	ctx, cancel := context.WithTimeout(ctx, identifyTimeout)
	defer cancel()
	var clients []*api.Client
	for _, contact := range contacts {
		client := api.NewClient(d.credentials, name, contact)
		defer client.Close()
		clients = append(clients, client)
	}
	return api.Identify.CallAll(ctx, clients, func(int) api.None { return api.None{} })
}

// findTwins looks into each name that the overlay has seen at several addresses.
// If only one answers, the node has moved there. Otherwise it describes the clash.
func (d *Daemon) findTwins(ctx context.Context) (twins []string) {
	disputes := d.overlay.Disputes()
	for _, name := range slices.Sorted(maps.Keys(disputes)) {
		identities, errs := d.identifyAll(ctx, name, disputes[name]...)
		processes := map[uint64]string{}
		for i, identity := range identities {
			if errs[i] == nil {
				processes[identity.Boot] = disputes[name][i]
			}
		}
		switch contacts := slices.Sorted(maps.Values(processes)); len(contacts) {
		case 0:
		case 1:
			d.overlay.Settle(name, contacts[0])
		default:
			twins = append(twins, fmt.Sprintf("two nodes are called %q, at %s and at %s; stop one", name, contacts[0], contacts[1]))
		}
	}
	return twins
}

// contacts returns each member's admin address. Twins are refused when a run enlists this node.
func (d *Daemon) contacts(ctx context.Context) map[string]string {
	d.findTwins(ctx)
	return d.members()
}

// members returns the admin address of every node that this one has heard of: from the overlay, or on a mesh from the routes.
func (d *Daemon) members() map[string]string {
	if d.router != nil {
		d.mu.Lock()
		defer d.mu.Unlock()
		return d.router.contacts()
	}
	contacts := map[string]string{}
	for name, member := range d.overlay.Members() {
		contacts[name] = member.Contact
	}
	return contacts
}

// rememberedMembers returns those that the store holds. Without them the seeds still serve.
func (d *Daemon) rememberedMembers() map[string]transport.Member {
	stored, _ := d.store.Members(d.config.Network.Topology)
	members := map[string]transport.Member{}
	for name, member := range stored {
		members[name] = transport.Member{Contact: member.Admin, Address: member.Overlay}
	}
	return members
}

// storeMembers writes them when they have changed and are complete. It needs the lock.
func (d *Daemon) storeMembers() {
	edition := d.overlay.Edition()
	if edition == d.storedEdition {
		return
	}
	d.storedEdition = edition
	members := map[string]store.Member{}
	for name, member := range d.overlay.Members() {
		members[name] = store.Member{Admin: member.Contact, Overlay: member.Address}
	}
	if len(members) == int(d.config.Network.Nodes) {
		_ = d.store.PutMembers(d.config.Network.Topology, members) // the status shows a failure
	}
}

// orphanCheckAfter grows with the network, lest all members call on a coordinator that is merely busy with them.
func (d *Daemon) orphanCheckAfter() time.Duration {
	return time.Second + time.Duration(d.config.Network.Nodes)*10*time.Millisecond
}

// leaveIfOrphaned leaves a run, other than the one excepted, whose coordinator is surely gone.
// The missing heartbeats would do the same, but only after a wait that would hold up the next run.
func (d *Daemon) leaveIfOrphaned(ctx context.Context, except string) {
	d.mu.Lock()
	duty := d.duty
	suspect := duty != nil && duty.request.ID != except && !duty.polled
	d.mu.Unlock()
	if !suspect {
		return
	}
	contact, known := d.members()[duty.coordinator]
	if !known {
		return
	}
	identities, errs := d.identifyAll(ctx, duty.coordinator, contact)
	if gone := errors.Is(errs[0], api.ErrNotRunning) || errs[0] == nil && identities[0].Coordinating != duty.request.ID; !gone {
		return
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.duty == duty {
		d.abandon(fmt.Errorf("node %q, the coordinator, crashed or gave up during the run", duty.coordinator))
	}
}

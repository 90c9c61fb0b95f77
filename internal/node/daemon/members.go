package daemon

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/node/store"
	"example.com/torpor/transport"
)

const identifyTimeout = time.Second

func (d *Daemon) identify(context.Context, api.Caller, api.None) (api.Identity, error) {
	return api.Identity{Boot: d.boot, Coordinating: d.coordinator.Conducting()}, nil
}

// identifyAt asks which process answers to a name at an admin address. It makes a new connection, since an old one proves nothing.
func (d *Daemon) identifyAt(ctx context.Context, name, address string, patience time.Duration) (api.Identity, error) {
	direct := api.NewDirect(d.credentials)
	defer direct.Close()
	direct.Place(name, address)
	direct.Drop(d.controlLoss())
	return api.Identify.Within(patience).Call(ctx, direct, name, api.None{})
}

// reach tells the operator whether this node could coordinate some others.
func (d *Daemon) reach(ctx context.Context, _ api.Caller, names []string) (silent []string, err error) {
	contacts := d.contacts()
	errs := api.InParallel(len(names), func(i int) (err error) {
		if name := names[i]; name != d.config.Name {
			_, err = d.identifyAt(ctx, name, contacts[name], api.ReachTime)
		}
		return err
	})
	for i, err := range errs {
		if err != nil {
			silent = append(silent, names[i])
		}
	}
	return silent, nil
}

// findTwins looks into each name that the overlay has seen at several addresses.
// If only one answers, the node has moved there. Otherwise it describes the clash.
func (d *Daemon) findTwins(ctx context.Context) (twins []string) {
	disputes := d.overlay.Disputes()
	for _, name := range slices.Sorted(maps.Keys(disputes)) {
		processes := map[uint64]string{}
		for _, address := range disputes[name] {
			if identity, err := d.identifyAt(ctx, name, address, identifyTimeout); err == nil {
				processes[identity.Boot] = address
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

// rollOfMembers also tells the carrier where they are. Twins are refused when a run enlists this node.
func (d *Daemon) rollOfMembers(ctx context.Context) []string {
	d.findTwins(ctx)
	for name, address := range d.contacts() {
		d.control.direct.Place(name, address)
	}
	return d.members()
}

// members lists every node that this one has heard of: from the overlay, or on a mesh from the routes.
func (d *Daemon) members() []string {
	if d.router == nil {
		return slices.Collect(maps.Keys(d.overlay.Members()))
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.router.names()
}

// contacts returns the admin address of each member of the overlay.
func (d *Daemon) contacts() map[string]string {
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

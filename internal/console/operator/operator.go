// Package operator is the client side of a live network: it asks the nodes how they are, hands them runs, and finds past ones.
package operator

import (
	"cmp"
	"context"
	"time"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/pki"
)

const statusTimeout = 5 * time.Second

// Network is a live network, reached with the operator's credentials.
type Network struct {
	Dir         *netdir.Dir
	credentials *pki.Credentials
	names       []string
	// carrier is direct, or on a mesh the detour.
	carrier api.Carrier
	direct  *api.Direct
	detour  *detour
	// via is the one node to talk to about runs, and preferred the first to offer a run to. Either may be empty.
	via, preferred string
}

// Open contacts no node yet.
func Open(path string) (*Network, error) {
	dir, err := netdir.Open(path)
	if err != nil {
		return nil, err
	}
	n := &Network{Dir: dir}
	if n.credentials, err = dir.Operator(); err != nil {
		return nil, err
	}
	n.direct = api.NewDirect(n.credentials)
	for _, node := range dir.Nodes {
		n.names = append(n.names, node.Name)
		n.direct.Place(node.Name, node.Admin)
	}
	if n.carrier = n.direct; dir.Mesh != nil {
		n.detour = newDetour(n.direct, n.credentials, n.names, dir.Mesh.Gateways)
		n.carrier = n.detour
	}
	return n, nil
}

// Via makes one node the coordinator of new runs, and the only one asked about others. On a mesh it is also the way to nodes out of reach.
func (n *Network) Via(name string) error {
	id, err := n.Dir.ID(name)
	if err != nil {
		return err
	}
	if n.via = n.names[id]; n.detour != nil {
		n.detour.prefer(n.via)
	}
	return nil
}

// NeverRelay says of some nodes that they are down if they do not answer directly, so that no mesh is waited for.
func (n *Network) NeverRelay(ids ...int) {
	if n.detour != nil {
		n.detour.exempt(api.Pick(n.names, ids))
	}
}

// OnWait has a function hear, about once a second, what a call through a mesh is waiting for.
func (n *Network) OnWait(tell func(string)) {
	if n.detour != nil {
		n.detour.onWait = tell
	}
}

// Close drops the connections.
func (n *Network) Close() { n.direct.Close() }

// patience is the silence that ends a question to the nodes. It allows for many that share a host.
func (n *Network) patience() time.Duration {
	return statusTimeout + time.Duration(len(n.names))*5*time.Millisecond
}

// Status asks the nodes with the given ids, or else every node. Both results are
// indexed by id, and a node with an error has not answered.
func (n *Network) Status(ctx context.Context, request api.StatusRequest, ids ...int) ([]api.NodeStatus, []error) {
	route := api.Status.Within(n.patience())
	if ids == nil {
		return route.CallAll(ctx, n.carrier, n.names, request)
	}
	answers, failures := route.CallAll(ctx, n.carrier, api.Pick(n.names, ids), request)
	statuses, errs := make([]api.NodeStatus, len(n.names)), make([]error, len(n.names))
	for i, id := range ids {
		statuses[id], errs[id] = answers[i], failures[i]
	}
	return statuses, errs
}

// Reload has some nodes read the faults in their configs again.
func (n *Network) Reload(ctx context.Context, ids []int) error {
	_, errs := api.Reload.CallAll(ctx, n.carrier, api.Pick(n.names, ids), api.None{})
	return cmp.Or(errs...)
}

// Pause lets a span pass, unless ctx ends.
func Pause(ctx context.Context, span time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(span):
	}
	return context.Cause(ctx)
}

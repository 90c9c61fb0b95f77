// Package operator is the client side of a live network: it asks the nodes how they are, hands them runs, and finds past ones.
package operator

import (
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
	clients     []*api.Client
	// via is the one node to talk to about runs, or nil for any.
	via *api.Client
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
	for _, node := range dir.Nodes {
		n.clients = append(n.clients, api.NewClient(n.credentials, node.Name, node.Admin))
	}
	return n, nil
}

// Via makes one node the coordinator of new runs, and the only one asked about others.
func (n *Network) Via(name string) error {
	id, err := n.Dir.ID(name)
	if err == nil {
		n.via = n.clients[id]
	}
	return err
}

// Close drops the connections.
func (n *Network) Close() {
	for _, client := range n.clients {
		client.Close()
	}
}

// limit bounds a question to the nodes. The time allows for many that share a host.
func (n *Network) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, statusTimeout+time.Duration(len(n.clients))*5*time.Millisecond)
}

// Status asks the nodes with the given ids, or else every node. Both results are
// indexed by id, and a node with an error has not answered.
func (n *Network) Status(ctx context.Context, request api.StatusRequest, ids ...int) ([]api.NodeStatus, []error) {
	ctx, cancel := n.limit(ctx)
	defer cancel()
	if ids == nil {
		return api.Status.CallAll(ctx, n.clients, func(int) api.StatusRequest { return request })
	}
	var asked []*api.Client
	for _, id := range ids {
		asked = append(asked, n.clients[id])
	}
	answers, failures := api.Status.CallAll(ctx, asked, func(int) api.StatusRequest { return request })
	statuses, errs := make([]api.NodeStatus, len(n.clients)), make([]error, len(n.clients))
	for i, id := range ids {
		statuses[id], errs[id] = answers[i], failures[i]
	}
	return statuses, errs
}

// Reload has a node read the faults in its config again.
func (n *Network) Reload(ctx context.Context, id int) error {
	_, err := api.Reload.Call(ctx, n.clients[id], api.None{})
	return err
}

// Pause lets a span pass, unless ctx ends.
func Pause(ctx context.Context, span time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(span):
	}
	return context.Cause(ctx)
}

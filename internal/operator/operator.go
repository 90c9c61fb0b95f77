// Package operator is the client side of a live network: it asks the nodes how they are, hands them runs, and finds past ones.
package operator

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/internal/api"
	"example.com/torpor/internal/netdir"
	"example.com/torpor/internal/pki"
	"example.com/torpor/internal/runs"
)

const (
	statusTimeout = 5 * time.Second
	// cancelTimeout bounds the wait for a cancelled run to wind down.
	cancelTimeout = 5 * time.Second
)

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

// Status asks the nodes with the given ids, or else every node. Both results are
// indexed by id, and a node with an error has not answered.
func (n *Network) Status(ctx context.Context, request api.StatusRequest, ids ...int) ([]api.NodeStatus, []error) {
	// The time allows for many nodes that share a host.
	ctx, cancel := context.WithTimeout(ctx, statusTimeout+time.Duration(len(n.clients))*5*time.Millisecond)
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

// Submit hands a request to a coordinator, and returns once that has stored it.
func (n *Network) Submit(ctx context.Context, request runs.Request) error {
	document, err := json.Marshal(request)
	if err == nil {
		_, err = api.Submit.Call(ctx, n.coordinator(request), n.credentials.Sign(document))
	}
	return err
}

// coordinator is the first node that takes part, unless the user has chosen one.
func (n *Network) coordinator(request runs.Request) *api.Client {
	first := slices.IndexFunc(n.clients, func(c *api.Client) bool { return !request.LeftOut.HasNode(c.Name) })
	return cmp.Or(n.via, n.clients[max(first, 0)])
}

// Run submits a request and waits for the end. If ctx ends first, it cancels
// the run. It returns an error only if there is no record to return.
func (n *Network) Run(ctx context.Context, request runs.Request, watch func(runs.Progress)) (*runs.Record, error) {
	client, id := n.coordinator(request), api.RunID{Run: request.ID}
	var record *runs.Record
	err := n.Submit(ctx, request)
	if err == nil {
		record, err = follow(ctx, client, id, watch)
	}
	if err == nil || ctx.Err() == nil {
		return record, err
	}
	if record, err = cancelRun(context.WithoutCancel(ctx), client, id); err != nil {
		return nil, fmt.Errorf("interrupted, and the cancellation of run %s was not confirmed: %w", id.Run, err)
	}
	return record, nil
}

func fetch(ctx context.Context, client *api.Client, id api.RunID) (*runs.Record, error) {
	packed, err := api.Watch.Call(ctx, client, id)
	if err != nil {
		return nil, err
	}
	return runs.Unpack(packed)
}

func follow(ctx context.Context, client *api.Client, id api.RunID, watch func(runs.Progress)) (*runs.Record, error) {
	for {
		record, err := fetch(ctx, client, id)
		if err != nil || record.Status != runs.Running {
			return record, err
		}
		watch(record.Progress)
	}
}

func cancelRun(ctx context.Context, client *api.Client, id api.RunID) (*runs.Record, error) {
	ctx, cancel := context.WithTimeout(ctx, cancelTimeout)
	defer cancel()
	if _, err := api.Cancel.Call(ctx, client, id); err != nil {
		return nil, err
	}
	return follow(ctx, client, id, func(runs.Progress) {})
}

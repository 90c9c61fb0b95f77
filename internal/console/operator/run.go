package operator

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

const (
	// cancelTimeout bounds the wait for a cancelled run to wind down, and allows for a stalled coordinator.
	cancelTimeout = api.CrashAfter + 5*time.Second
	// secondChance is short, so that a frozen coordinator is still named in time.
	secondChance = 2 * time.Second
)

// Submit hands a request to a coordinator, and returns once that has stored it.
func (n *Network) Submit(ctx context.Context, request runs.Request) error {
	_, err := n.submit(ctx, request)
	return err
}

// submit returns the coordinator: the one that the user has chosen, or else the first node that takes part and can store the run.
func (n *Network) submit(ctx context.Context, request runs.Request) (*api.Client, error) {
	document, err := json.Marshal(request)
	if err != nil {
		return nil, err
	}
	var unstored error
	for _, client := range n.asked() {
		if request.LeftOut.HasNode(client.Name) {
			continue
		}
		_, err := api.Submit.Call(ctx, client, n.credentials.Sign(document))
		if refusal, _ := errors.AsType[*api.Error](err); refusal == nil || refusal.Code != http.StatusInsufficientStorage {
			return client, err
		}
		unstored = cmp.Or(unstored, err)
	}
	return nil, cmp.Or(unstored, errors.New("no node is left to coordinate"))
}

// asked returns the nodes to talk to about runs.
func (n *Network) asked() []*api.Client {
	if n.via != nil {
		return []*api.Client{n.via}
	}
	return n.clients
}

// Run submits a request and waits for the end. If ctx ends first, it cancels
// the run. It returns an error only if there is no record to return.
func (n *Network) Run(ctx context.Context, request runs.Request, watch func(runs.Progress)) (*runs.Record, error) {
	id := api.RunID{Run: request.ID}
	var record *runs.Record
	coordinator, err := n.submit(ctx, request)
	if err == nil {
		record, err = follow(ctx, coordinator, id, watch)
	}
	if err == nil || ctx.Err() == nil || coordinator == nil {
		return record, err
	}
	if record, err = n.cancel(context.WithoutCancel(ctx), coordinator, id); err != nil {
		return nil, fmt.Errorf("interrupted: %w", err)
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
		if err != nil && ctx.Err() == nil && answers(ctx, client) {
			record, err = fetch(ctx, client, id) // the silence may have been this process's own, as after Ctrl-Z
		}
		if err != nil || record.Status != runs.Running {
			return record, err
		}
		watch(record.Progress)
	}
}

func answers(ctx context.Context, client *api.Client) bool {
	ctx, cancel := context.WithTimeout(ctx, secondChance)
	defer cancel()
	_, err := api.Status.Call(ctx, client, api.StatusRequest{})
	return err == nil
}

// cancel tells all the nodes, since any member passes it on, and waits at one for the run to end.
func (n *Network) cancel(ctx context.Context, witness *api.Client, id api.RunID) (*runs.Record, error) {
	ctx, cancel := context.WithTimeout(ctx, cancelTimeout)
	told := make(chan struct{})
	go func() {
		defer close(told)
		api.Cancel.CallAll(ctx, n.asked(), func(int) api.RunID { return id })
	}()
	record, err := follow(ctx, witness, id, func(runs.Progress) {})
	if err != nil && ctx.Err() != nil {
		err = fmt.Errorf("it has not ended within %v", cancelTimeout)
	}
	cancel()
	if <-told; err != nil {
		return nil, fmt.Errorf("the cancellation of run %s was not confirmed: %w; `ctl runs` shows how it stands", id.Run, err)
	}
	return record, nil
}

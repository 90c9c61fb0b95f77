package cli

import (
	"context"
	"errors"

	"example.com/torpor/graph/read"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/lab/scratch"
	"example.com/torpor/testnet"
)

func standing(net *netFlag, path string) (perform.Venue, error) {
	dir, err := netdir.Open(path)
	if err != nil {
		return perform.Venue{}, err
	}
	g, err := dir.Graph()
	return perform.Venue{Backend: runs.Network, Graph: g, Open: func(context.Context) (perform.Backend, func(), error) {
		network, err := net.open()
		if err != nil {
			return nil, nil, err
		}
		return network, network.Close, nil
	}}, err
}

// throwAway is a test network that lasts for one command.
func (a *app) throwAway(loaded *read.Result) perform.Venue {
	return perform.Venue{Backend: runs.Network, Graph: loaded.Graph, Open: func(ctx context.Context) (perform.Backend, func(), error) {
		return a.openThrowAway(ctx, loaded, nil)
	}}
}

func (a *app) openThrowAway(ctx context.Context, loaded *read.Result, mesh *testnet.Mesh) (network *operator.Network, done func(), err error) {
	options, err := a.launchOptionsFor(loaded)
	if err != nil {
		return nil, nil, err
	}
	options.Mesh = mesh
	net, err := scratch.Start(ctx, loaded.Graph, options)
	if err != nil {
		return nil, nil, launchFailure(ctx, err)
	}
	return net.Network, func() {
		a.progress.update("stopping the daemons")
		if err := net.Stop(); err != nil {
			a.progress.say("warning: %v", err)
		}
	}, nil
}

func simulated(loaded *read.Result) perform.Venue { return perform.Simulated(loaded.Graph) }

func (a *app) perform(ctx context.Context, v perform.Venue, mode perform.CheckMode, requests ...runs.Request) ([]report.Result, error) {
	return v.Perform(ctx, mode, a.progress.of, requests...)
}

func verdict(results ...report.Result) error { return failure(perform.Verdict(results...)) }

// chooseVenue takes the graph if one is given, and else the network.
func (a *app) chooseVenue(graphs graphFlags, net *netFlag, ofGraph func(*read.Result) perform.Venue) (perform.Venue, error) {
	path, noPath := net.path()
	switch {
	case graphs.source != "" && net.given != "":
		return perform.Venue{}, errors.New("give --graph or --net, not both")
	case graphs.source == "" && noPath != nil:
		return perform.Venue{}, errors.New("name a graph with --graph G, or a running network with --net DIR")
	case graphs.source == "" && graphs.options != read.Options{}:
		return perform.Venue{}, errors.New("--weight, --format and --ends need --graph; a network's graph is fixed when it is made")
	case graphs.source == "":
		return standing(net, path)
	}
	loaded, err := a.loadGraph(graphs)
	if err != nil {
		return perform.Venue{}, err
	}
	return ofGraph(loaded), nil
}

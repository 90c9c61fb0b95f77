package cli

import (
	"context"
	"fmt"
	"slices"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/api"
)

// liveRoutes returns the tables of all nodes, or of the one that is named, or its route to a second.
func (a *app) liveRoutes(ctx context.Context, net netFlag, names []string, check bool) (report.Routes, error) {
	network, err := net.openMesh()
	if err != nil {
		return report.Routes{}, err
	}
	defer network.Close()
	g, err := network.Dir.Graph()
	if err != nil {
		return report.Routes{}, err
	}
	if network.OnWait(a.progress.update); len(names) > 0 {
		return routesOfOne(ctx, network, g, names)
	}
	routes, tables := report.NewLiveRoutes(g), network.Tables(ctx)
	if !slices.Contains(tables.Errs, nil) {
		return routes, failure(fmt.Errorf("no node answers: %w", tables.Errs[0]))
	}
	var silent []string
	for id, table := range tables.Tables {
		if tables.Errs[id] == nil {
			routes.Add(g.Name(id), table, "")
		} else {
			silent = append(silent, g.Name(id))
		}
	}
	if silent != nil {
		a.progress.say("warning: no answer from %s; `ctl status` says why", report.Names(silent))
	}
	if !check {
		return routes, nil
	}
	leftOut, err := network.FindDown(ctx, g)
	if err != nil {
		return routes, failure(err)
	}
	routes.Check = report.NewCheck(tables.Check(g, leftOut))
	return routes, nil
}

func routesOfOne(ctx context.Context, network *operator.Network, g *graph.Graph, names []string) (report.Routes, error) {
	routes := report.NewLiveRoutes(g)
	var request api.RoutesRequest
	from, err := g.Find(names[0])
	if err != nil {
		return routes, err
	}
	if len(names) > 1 {
		to, err := g.Find(names[1])
		if err != nil {
			return routes, err
		}
		request.Explain = g.Name(to)
	}
	table, err := network.Table(ctx, from, request)
	routes.Add(g.Name(from), table, request.Explain)
	return routes, failure(err)
}

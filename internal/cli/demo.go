package cli

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/algos/sssp"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/lab/demo"
	"example.com/torpor/testnet"
)

// demoGraph is 40 sensors scattered along a valley, each linked to those in radio range.
const demoGraph = "geometric:40,aspect=8"

func (a *app) demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Compute routes on 40 real daemons, asleep and always awake; then ping across them as a mesh, and kill a router",
		Args:  takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			loaded, err := a.loadGraph(graphFlags{source: demoGraph})
			if err != nil {
				return err
			}
			g := loaded.Graph
			a.progress.say("Starting a sensor network of %d daemons and %d links on this machine.", g.N(), g.M())
			gateway := []string{g.Name(0)}
			results, err := a.perform(cmd.Context(), a.throwAway(loaded), perform.MustCheck,
				runs.Request{ID: runs.NewID(), Algorithm: sssp.Sweep.Name, Seed: 1, Sources: gateway},
				runs.Request{ID: runs.NewID(), Algorithm: sssp.BellmanFord.Name, Seed: 1, Sources: gateway, Slot: new(time.Duration)})
			if err == nil {
				err = verdict(results...)
			}
			if err != nil {
				return err
			}
			told := report.NewDemo(demoGraph, results[0], results[1])
			if !a.asJSON {
				a.tell("%s", told.Text())
			}
			if told.Mesh, err = a.tourMesh(cmd.Context(), loaded); err != nil {
				return err
			}
			if a.asJSON {
				return a.show(told)
			}
			return a.show(told.Mesh)
		},
	}
}

func (a *app) tourMesh(ctx context.Context, loaded *read.Result) (report.MeshDemo, error) {
	say := a.tell
	if a.asJSON {
		say = a.progress.say
	}
	say("Now the same network as a mesh: its routers sleep all the time, meet every %v, and need no coordinator.\n", demo.Period)
	network, done, err := a.openThrowAway(ctx, loaded, &testnet.Mesh{Period: demo.Period})
	if err != nil {
		return report.MeshDemo{}, err
	}
	defer done()
	tour, err := demo.Mesh(ctx, network, loaded.Graph, say)
	if ctx.Err() != nil {
		err = errors.New("interrupted; the daemons are stopped")
	}
	return tour, failure(err)
}

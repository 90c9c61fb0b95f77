package cli

import (
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/algos/sssp"
	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

// demoGraph is 40 sensors scattered along a valley, each linked to those in radio range.
const demoGraph = "geometric:40,aspect=8"

func (a *app) demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Compute routes on 40 real daemons, asleep and always awake, and show the saving",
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
			return a.show(report.NewDemo(demoGraph, results[0], results[1]))
		},
	}
}

package cli

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/lab/soak"
	"example.com/torpor/testnet"
)

func (a *app) soakCommand() *cobra.Command {
	const mostRuns = 100_000
	var graphs graphFlags
	var mesh meshFlags
	var options soak.Options
	cmd := &cobra.Command{
		Use:   "soak [--graph G]",
		Short: "Make many runs under random faults, and look for wrong answers, hangs and leaks",
		Long: "Start a network for this command only, and make runs of random methods on it, each with a random fault.\n" +
			"Every run must equal the simulator, or fail in time with the name of the node or link at fault.\n" +
			"With --period the network is a mesh, whose routes must be shortest and carry packets during and after each fault.",
		Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if options.Runs < 1 || options.Runs > mostRuns || options.Busy < 0 || options.Busy > runtime.NumCPU() {
				return fmt.Errorf("give --runs from 1 to %d, and --busy from 0 to %d", mostRuns, runtime.NumCPU())
			}
			graphs.source = cmp.Or(graphs.source, "cactus:40,weights=1..100")
			loaded, err := a.loadGraph(graphs)
			if err != nil {
				return err
			}
			if options.Graph = loaded.Graph; options.Graph.M() == 0 {
				return errors.New("the graph has no link to disturb")
			}
			if options.Launch, err = a.launchOptions(); err != nil {
				return err
			}
			asked, err := mesh.read(loaded.Graph, "")
			if err != nil {
				return err
			}
			network, done, err := a.openThrowAway(cmd.Context(), loaded, (*testnet.Mesh)(asked))
			if err != nil {
				return err
			}
			defer done()
			options.Network, options.Progress, options.Launch.Tethered = network, a.progress.update, true
			report, err := soak.Run(cmd.Context(), options)
			if err == nil && len(report.Findings) > 0 {
				err = fmt.Errorf("the soak failed: %s", report.Findings[0])
			}
			return cmp.Or(a.show(report), failure(err))
		},
	}
	graphs.register(cmd)
	mesh.register(cmd)
	cmd.Flags().IntVar(&options.Runs, "runs", 200, "make `N` runs, or on a mesh rounds")
	cmd.Flags().Uint64Var(&options.Seed, "seed", 1, "seed `N` of the methods and faults")
	cmd.Flags().IntVar(&options.Busy, "busy", runtime.NumCPU(), "keep `N` threads spinning meanwhile")
	return cmd
}

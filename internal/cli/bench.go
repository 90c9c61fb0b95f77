package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/contract/config"
	"example.com/torpor/internal/lab/bench"
)

func (a *app) benchCommand() *cobra.Command {
	const mostRepeats = 99
	var graphs graphFlags
	var options bench.Options
	cmd := &cobra.Command{
		Use:   "bench [SUITE...]",
		Short: "Measure speed, radio time and memory, beside their baselines",
		Long: "Measure this machine's figures, each beside its baseline. They want a quiet machine.\n" +
			"The suites are " + strings.Join(bench.Suites(), ", ") + ".\n" +
			"By default all but mesh and control run, in about six minutes and 8 GB; mesh takes twelve, and control six.\n--graph replaces the 197 nodes of large and control, and the demo's 40 in mesh.",
		ValidArgs: bench.Suites(),
		RunE: func(cmd *cobra.Command, suites []string) error {
			if at := slices.IndexFunc(suites, func(s string) bool { return !slices.Contains(bench.Suites(), s) }); at >= 0 {
				return fmt.Errorf("unknown suite %q; choose from %s", suites[at], strings.Join(bench.Suites(), ", "))
			}
			if options.Repeats < 1 || options.Repeats > mostRepeats {
				return fmt.Errorf("--repeats is %d; give from 1 to %d", options.Repeats, mostRepeats)
			}
			if len(suites) == 0 {
				suites = slices.DeleteFunc(bench.Suites(), func(s string) bool { return s == bench.MeshSuite || s == bench.ControlSuite })
			}
			if err := config.CheckPeriod(options.Period); err != nil {
				return fmt.Errorf("--period %w", err)
			}
			if options.Outage < 0 {
				return fmt.Errorf("--outage is %v; give a duration such as 1h", options.Outage)
			}
			var err error
			if options.Large, options.Mesh, err = a.benchGraphs(graphs); err != nil {
				return err
			}
			if slices.Contains(suites, bench.MeshSuite) && (options.Mesh.M() == 0 || len(options.Mesh.Components()) > 1) {
				return errors.New("the suite mesh sends packets between all nodes; give it a connected graph of two or more")
			}
			if slices.Contains(suites, bench.ControlSuite) && len(options.Large.Components()) > 1 {
				return errors.New("the suite control runs on a whole mesh; give it a connected graph")
			}
			if options.Launch, err = a.launchOptions(); err != nil {
				return err
			}
			if options.Self, err = os.Executable(); err != nil {
				return failure(err)
			}
			report, err := bench.Run(cmd.Context(), options, suites)
			return cmp.Or(a.show(report), failure(err))
		},
	}
	graphs.register(cmd)
	cmd.Flags().IntVar(&options.Repeats, "repeats", 3, "take each timed figure `N` times, and report the median; mesh suffers each fault as often")
	cmd.Flags().DurationVar(&options.Period, "period", 5*time.Second, "the period of the meshes in the suites mesh and control")
	cmd.Flags().DurationVar(&options.Outage, "outage", time.Minute, "for how long the suite mesh leaves a node dead")
	return cmd
}

func (a *app) benchGraphs(graphs graphFlags) (large, mesh *graph.Graph, err error) {
	if graphs.source == "" {
		large, largeErr := gen.Generate("geometric:197,degree=3,aspect=4")
		mesh, meshErr := gen.Generate(demoGraph)
		return large, mesh, cmp.Or(largeErr, meshErr)
	}
	loaded, err := a.loadGraph(graphs)
	if err != nil {
		return nil, nil, err
	}
	return loaded.Graph, loaded.Graph, nil
}

func barePeerCommand() *cobra.Command {
	return &cobra.Command{
		Use: bench.BarePeerCommand, Hidden: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			return bench.BarePeer(args, cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
}

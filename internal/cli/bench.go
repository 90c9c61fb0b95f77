package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/lab/bench"
)

func (a *app) benchCommand() *cobra.Command {
	const mostRepeats = 99
	var graphs graphFlags
	var options bench.Options
	cmd := &cobra.Command{
		Use:   "bench [SUITE...]",
		Short: "Measure speed, radio time and memory, beside their baselines",
		Long: "Measure this machine's figures, each beside its baseline. All suites take about six minutes and 8 GB, and want a quiet machine.\n" +
			"The suites are " + strings.Join(bench.Suites(), ", ") + ". --graph replaces the 197 nodes of large.",
		ValidArgs: bench.Suites(),
		RunE: func(cmd *cobra.Command, suites []string) error {
			if at := slices.IndexFunc(suites, func(s string) bool { return !slices.Contains(bench.Suites(), s) }); at >= 0 {
				return fmt.Errorf("unknown suite %q; choose from %s", suites[at], strings.Join(bench.Suites(), ", "))
			}
			if options.Repeats < 1 || options.Repeats > mostRepeats {
				return fmt.Errorf("--repeats is %d; give from 1 to %d", options.Repeats, mostRepeats)
			}
			if len(suites) == 0 {
				suites = bench.Suites()
			}
			graphs.source = cmp.Or(graphs.source, "geometric:197,degree=3,aspect=4")
			loaded, err := a.loadGraph(graphs)
			if err != nil {
				return err
			}
			if options.Launch, err = a.launchOptions(); err != nil {
				return err
			}
			options.Large = loaded.Graph
			if options.Self, err = os.Executable(); err != nil {
				return failure(err)
			}
			report, err := bench.Run(cmd.Context(), options, suites)
			return cmp.Or(a.show(report), failure(err))
		},
	}
	graphs.register(cmd)
	cmd.Flags().IntVar(&options.Repeats, "repeats", 3, "take each timed figure `N` times, and report the median")
	return cmd
}

func barePeerCommand() *cobra.Command {
	return &cobra.Command{
		Use: bench.BarePeerCommand, Hidden: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			return bench.BarePeer(args, cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/torpor/graph"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

func (a *app) showCommand() *cobra.Command {
	var net netFlag
	var answer answerFlags
	var wait bool
	cmd := &cobra.Command{
		Use:   "show [ID] --net DIR",
		Short: "Show a stored or running run, by default the latest",
		Args:  takes(0, 1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			var watch func(runs.Progress)
			if wait {
				watch = a.progress.of("waiting")
			}
			record, g, err := findRun(cmd.Context(), net, args, func(runs.Summary) bool { return true }, watch)
			if err != nil {
				return err
			}
			result := report.Result{Record: record, Graph: g}
			if answer == (answerFlags{}) && !wait {
				return a.show(report.Stored{Result: result})
			}
			if record.Status == runs.Running {
				return failure(fmt.Errorf("run %s has not ended; add --wait", record.Request.ID))
			}
			entry, err := record.Request.Program()
			if err := cmp.Or(err, answer.checkOut(entry)); err != nil {
				return err
			}
			if answer.check && record.Status == runs.Done {
				result.Check = perform.Checked(record, g)
			}
			return a.deliver(report.Stored{Result: result}, result, answer, g)
		},
	}
	net.registerVia(cmd)
	answer.register(cmd)
	cmd.Flags().BoolVar(&wait, "wait", false, "wait for the run to end, and fail if it does")
	return cmd
}

// findRun returns the run whose id is the one argument, or else the latest that suits, with the network's graph.
func findRun(ctx context.Context, net netFlag, args []string, suits func(runs.Summary) bool, watch func(runs.Progress)) (*runs.Record, *graph.Graph, error) {
	network, err := net.open()
	if err != nil {
		return nil, nil, err
	}
	defer network.Close()
	g, err := network.Dir.Graph()
	if err != nil {
		return nil, nil, err
	}
	if len(args) > 0 {
		suits = func(run runs.Summary) bool { return run.ID == args[0] }
	}
	record, err := network.Find(ctx, suits, watch)
	if len(args) == 0 && errors.Is(err, operator.ErrNoSuchRun) {
		if stored, listErr := network.Runs(ctx); listErr == nil && len(stored) == 0 {
			return nil, nil, errors.New("the network has no run yet; start one with `ctl run`")
		}
	}
	return record, g, lookupFailure(err)
}

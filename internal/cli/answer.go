package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

// answerFlags say what to do with one run's answer.
type answerFlags struct {
	check bool
	out   string
}

func (f *answerFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.check, "check", false, "compare every node's output with a sequential answer")
	cmd.Flags().StringVar(&f.out, "out", "", "write an answer that is a subgraph (spanner, spanning tree, routes) to the graph `FILE`: .graphml, .dot, .json, or else CSV")
}

// checkOut refuses --out before the run, rather than losing the answer after it.
func (f answerFlags) checkOut(entry catalog.Entry, inputs ...string) error {
	if f.out == "" {
		return nil
	}
	if !entry.GivesSubgraph {
		return fmt.Errorf("the answer of %s is not a subgraph; leave out --out, and use --json to keep it", entry.Name)
	}
	return checkOutFile(f.out, inputs...)
}

func (a *app) writeSubgraph(path string, record *runs.Record, g *graph.Graph) error {
	sub, err := record.Subgraph(g)
	if err != nil {
		return failure(err)
	}
	writer, _ := writerFor(path)
	if err := writer.save(path, sub); err != nil {
		return err
	}
	a.progress.say("%s: wrote %d of the %s, as %s", path, sub.M(), report.Count(g.M(), "edge"), writer.title)
	return nil
}

// performOne is the body of sim and run. The inputs are the files that the request came from.
func (a *app) performOne(ctx context.Context, v perform.Venue, request runs.Request, answer answerFlags, inputs ...string) error {
	entry, err := request.Program()
	if err := cmp.Or(err, answer.checkOut(entry, inputs...)); err != nil {
		return err
	}
	mode := perform.NoCheck
	if answer.check {
		mode = perform.MustCheck
	}
	results, err := a.perform(ctx, v, mode, request)
	if err != nil {
		return err
	}
	return a.deliver(results[0], results[0], answer, v.Graph)
}

// deliver shows a view of a result that has ended, and writes its subgraph if all is well.
func (a *app) deliver(view report.View, result report.Result, answer answerFlags, g *graph.Graph) error {
	if err := cmp.Or(a.show(view), verdict(result)); err != nil || answer.out == "" {
		return err
	}
	return a.writeSubgraph(answer.out, result.Record, g)
}

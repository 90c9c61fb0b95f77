package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/internal/console/page"
	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/safefile"
)

// compareFlags say what to compare, and where to put it.
type compareFlags struct {
	graphs         graphFlags
	net            netFlag
	task           taskFlags
	methods, sizes []string
	timeLimit      time.Duration
	out            []string
}

func (a *app) compareCommand() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   "compare PROBLEM (--graph G | --net DIR)",
		Short: "Run and check every method for a problem, side by side",
		Long: "Run and check every method for a problem: simulated with --graph, live with --net.\n" +
			"With --sizes, do so on a generator at several sizes, and say where one method overtakes another.",
		Example: "  ctl compare sssp --graph path:256 --source 0 --out sssp.html\n" +
			"  ctl compare sssp --methods sweep,bellman-ford --graph grid:2xN,weights=1..100 --sizes 16,64,256 --out curves.csv --out curves.svg",
		Args: takes(1, 1), ValidArgsFunction: completeProblem,
		RunE: func(cmd *cobra.Command, args []string) error {
			methods, err := perform.ChooseMethods(args[0], f.methods)
			if err != nil {
				return err
			}
			if err := f.check(cmd); err != nil {
				return err
			}
			if len(f.sizes) > 0 {
				return a.compareSizes(cmd.Context(), &f, methods)
			}
			return a.compareOnce(cmd.Context(), &f, methods)
		},
	}
	f.graphs.register(cmd)
	f.net.register(cmd)
	f.task.register(cmd, true)
	flags := cmd.Flags()
	flags.StringSliceVar(&f.methods, "methods", nil, "run only this `LIST` of methods, such as sweep,bellman-ford (default: all)")
	flags.StringSliceVar(&f.sizes, "sizes", nil, "a `LIST` of sizes, each of which takes the place of N in a generator such as path:N or grid:2xN")
	flags.DurationVar(&f.timeLimit, "time-limit", time.Minute, "skip a method that takes longer than this on one graph; 0 never does")
	flags.StringArrayVar(&f.out, "out", nil, "also write `FILE`: a page (.html), a table (.csv) or, with --sizes, a plot (.svg); may be repeated")
	flags.Bool("check", true, "accepted for symmetry with sim and run: compare always checks")
	return cmd
}

func (f *compareFlags) check(cmd *cobra.Command) error {
	switch changed := cmd.Flags().Changed; {
	case f.graphs.source != "" && (changed("slot") || changed("guard")):
		return errors.New("--slot and --guard need --net; the simulator has no clock")
	case f.timeLimit < 0:
		return fmt.Errorf("--time-limit is %v; give a duration such as 5m, or 0 for none", f.timeLimit)
	case changed("sizes") && len(f.sizes) == 0:
		return errors.New("--sizes is empty; give a list such as 64,256,1024")
	}
	for _, path := range f.out {
		switch kind := extension(path); {
		case kind == ".svg" && len(f.sizes) == 0:
			return fmt.Errorf("--out %s: a plot needs --sizes; name an .html or .csv file", path)
		case !slices.Contains([]string{".html", ".htm", ".csv", ".svg"}, kind):
			return fmt.Errorf("--out %s: end the name with .html, .csv or .svg; --json writes to standard output", path)
		}
		if err := checkOutFile(path, f.graphs.source, f.task.values, f.task.subgraph); err != nil {
			return err
		}
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func (a *app) compareOnce(ctx context.Context, f *compareFlags, methods []catalog.Entry) error {
	v, err := a.chooseVenue(f.graphs, &f.net, simulated)
	if err != nil {
		return err
	}
	requests, dropped, err := a.requester(&f.task).Each(methods, v.Graph)
	if err != nil {
		return err
	}
	a.noteDropped(dropped)
	v.TimeLimit = f.timeLimit
	results, err := a.perform(ctx, v, perform.CheckIfPossible, requests...)
	if err != nil {
		return err
	}
	comparison := report.Comparison{Problem: methods[0].Problem(), Results: results}
	saved := func() report.Saved { return report.Saved{Comparison: new(comparison.Document())} }
	return cmp.Or(a.show(comparison), a.writeEach(f.out, comparison.CSV, saved), failure(perform.VerdictOfApplied(results)))
}

// requester reads the flags anew for each method and graph.
func (a *app) requester(task *taskFlags) perform.Requester {
	return func(algorithm string, g *graph.Graph) (runs.Request, error) { return a.request(task, algorithm, g) }
}

func (a *app) noteDropped(dropped []string) {
	for _, line := range dropped {
		a.progress.say("note: %s, which it does not have", line)
	}
}

// writeEach writes the files that --out names, each in the form that its name asks for.
func (a *app) writeEach(paths []string, csv func() string, saved func() report.Saved) error {
	for _, path := range paths {
		var data []byte
		switch extension(path) {
		case ".csv":
			data = []byte(csv())
		case ".svg":
			data = page.Plot(*saved().Growth)
		default:
			data = page.HTML(saved())
		}
		if err := safefile.Write(path, data, 0o644); err != nil {
			return failure(err)
		}
		a.progress.say("wrote %s", path)
	}
	return nil
}

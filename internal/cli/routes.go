package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

var routeFormats = []string{"table", "csv", "json"}

func (a *app) routesCommand() *cobra.Command {
	var net netFlag
	var format string
	var live, check bool
	cmd := &cobra.Command{
		Use:   "routes [ID | --live [FROM [TO]]] --net DIR",
		Short: "Show the routing tables of a run, or those that a mesh holds now",
		Long: "Show the routing tables of a run, by default the latest that has any.\n" +
			"With --live, show those that a mesh's nodes hold now: all, or those of FROM, or its route to TO with the runner-up and why that lost.",
		Example: "  ctl routes --net net\n  ctl routes --live --check --net mesh\n  ctl routes --live 39 0 --net mesh",
		Args:    takes(0, 2), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var routes report.Routes
			switch {
			case !slices.Contains(routeFormats, format):
				err = fmt.Errorf("--format is %q; use table, csv or json", format)
			case check && (!live || len(args) > 0):
				err = errors.New("--check is for all the tables of --live; `ctl show --check` checks a run")
			case live:
				routes, err = a.liveRoutes(cmd.Context(), net, args, check)
			case len(args) > 1:
				err = errors.New("got 2 arguments; name one run, or add --live for a pair of nodes")
			default:
				routes, err = a.routesOfRun(cmd.Context(), net, args)
			}
			if err != nil {
				return err
			}
			routes.AsCSV, a.asJSON = format == "csv", a.asJSON || format == "json"
			if err := a.show(routes); err != nil || routes.Check == nil || routes.Check.Passed {
				return err
			}
			return failure(fmt.Errorf("the routes are not shortest now: %s; a repair takes a few periods", routes.Check.Error))
		},
	}
	cmd.Flags().BoolVar(&live, "live", false, "show the tables that a mesh's nodes hold now")
	cmd.Flags().BoolVar(&check, "check", false, "with --live: compare them with the shortest paths over the nodes and links that are up")
	net.registerVia(cmd)
	cmd.Flags().StringVar(&format, "format", "table", "table, csv or json")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(routeFormats, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (a *app) routesOfRun(ctx context.Context, net netFlag, args []string) (report.Routes, error) {
	record, g, err := findRun(ctx, net, args, func(run runs.Summary) bool { return run.HasRoutes }, nil)
	if err != nil {
		return report.Routes{}, err
	}
	routes, err := report.NewRoutes(report.Result{Record: record, Graph: g})
	if err != nil {
		return routes, err
	}
	network, err := net.open()
	if err != nil {
		return routes, err
	}
	defer network.Close()
	if warning := routes.NoteDown(network.DownNow(ctx, g)); warning != "" {
		a.progress.say("warning: %s", warning)
	}
	return routes, nil
}

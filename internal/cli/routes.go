package cli

import (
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
	cmd := &cobra.Command{
		Use:   "routes [ID] --net DIR",
		Short: "Show the routing tables of a run, by default the latest that has any",
		Args:  takes(0, 1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !slices.Contains(routeFormats, format) {
				return fmt.Errorf("--format is %q; use table, csv or json", format)
			}
			record, g, err := findRun(cmd.Context(), net, args, func(run runs.Summary) bool { return run.HasRoutes }, nil)
			if err != nil {
				return err
			}
			routes, err := report.NewRoutes(report.Result{Record: record, Graph: g})
			if err != nil {
				return err
			}
			routes.AsCSV, a.asJSON = format == "csv", a.asJSON || format == "json"
			return a.show(routes)
		},
	}
	net.registerVia(cmd)
	cmd.Flags().StringVar(&format, "format", "table", "table, csv or json")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(routeFormats, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

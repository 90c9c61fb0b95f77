package cli

import (
	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/report"
)

func (a *app) algosCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "algos",
		Short: "List the algorithms with their model, parameters, guarantee and source",
		Args:  takes(0, 0),
		RunE:  func(*cobra.Command, []string) error { return a.show(report.NewCatalog()) },
	}
}

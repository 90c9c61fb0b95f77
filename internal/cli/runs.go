package cli

import (
	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/report"
)

func (a *app) runsCommand() *cobra.Command {
	var net netFlag
	cmd := &cobra.Command{
		Use:   "runs --net DIR",
		Short: "List the runs that the nodes have stored, newest first",
		Args:  takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			network, err := net.open()
			if err != nil {
				return err
			}
			defer network.Close()
			summaries, err := network.Runs(cmd.Context())
			if err != nil {
				return failure(err)
			}
			return a.show(report.NewHistory(summaries))
		},
	}
	net.registerVia(cmd)
	return cmd
}

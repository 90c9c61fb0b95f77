package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/report"
)

func (a *app) cancelCommand() *cobra.Command {
	var net netFlag
	cmd := &cobra.Command{
		Use:   "cancel ID --net DIR",
		Short: "Stop a run, such as a detached one",
		Args:  takes(1, 1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			network, err := net.open()
			if err != nil {
				return err
			}
			defer network.Close()
			record, err := network.Cancel(cmd.Context(), args[0])
			if err != nil {
				return lookupFailure(err)
			}
			return a.show(report.Standing{ID: args[0], Status: record.Status})
		},
	}
	net.registerVia(cmd)
	return cmd
}

// lookupFailure blames the command line for a run that does not exist, and the network for all else.
func lookupFailure(err error) error {
	if errors.Is(err, operator.ErrNoSuchRun) {
		return err
	}
	return failure(err)
}

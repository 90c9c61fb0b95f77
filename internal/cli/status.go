package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/testnet"
)

func (a *app) statusCommand() *cobra.Command {
	var net netFlag
	cmd := &cobra.Command{
		Use:   "status --net DIR",
		Short: "Show a live network's nodes, links and clock error, and why any are down",
		Args:  takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			network, err := net.open()
			if err != nil {
				return err
			}
			defer network.Close()
			pids, err := testnet.PIDs(network.Dir.Path)
			if err != nil {
				return err
			}
			network.OnWait(a.progress.update)
			answers, errs := network.Status(cmd.Context(), api.StatusRequest{Probe: true})
			status := report.NewStatus(network.Dir, answers, errs, pids)
			if err := a.show(status); err != nil || status.Alive() > 0 {
				return err
			}
			return failure(fmt.Errorf("no node answers; `ctl testnet up` restarts a test network (%w)", errs[0]))
		},
	}
	net.registerRelay(cmd)
	return cmd
}

package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/deploy"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/pki"
)

func (a *app) renewCommand() *cobra.Command {
	const day, mostDays = 24 * time.Hour, 36500
	var net netFlag
	var days int
	cmd := &cobra.Command{
		Use:   "renew --net DIR",
		Short: "Give every certificate in a network's folder a new expiry date",
		Long: "Sign every certificate in DIR again, even one that has expired. No key changes, and no host is contacted.\n" +
			"Then hand each node its new ca.pem and node.pem and restart it. Old and new certificates work together meanwhile.",
		Args: takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			if days < 1 || days > mostDays {
				return fmt.Errorf("--days is %d; give from 1 to %d", days, mostDays)
			}
			path, err := net.path()
			if err != nil {
				return err
			}
			dir, err := netdir.Open(path)
			if err != nil {
				return err
			}
			until := time.Now().Add(time.Duration(days) * day)
			if err := dir.Renew(until); err != nil {
				return err
			}
			if dir.IsDeployed() {
				result, err := deploy.Refresh(path)
				if err != nil {
					return fmt.Errorf("the certificates are renewed, but `ctl init --net DIR` has yet to put them in the deployment files: %w", err)
				}
				return a.showDeployment(path, result, "all certificates now last until "+until.Format(time.DateOnly))
			}
			return a.show(report.Notice{Net: path, Nodes: len(dir.Nodes), Message: fmt.Sprintf(
				"%s: all certificates now last until %s; hand each node its ca.pem and node.pem, and restart it", path, until.Format(time.DateOnly))})
		},
	}
	net.register(cmd)
	cmd.Flags().IntVar(&days, "days", int(pki.Lifetime/day), "let the certificates last `N` days from now")
	return cmd
}

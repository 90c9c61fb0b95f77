package cli

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/api"
)

func (a *app) pingCommand() *cobra.Command {
	const mostPings, shortestInterval, longestWait = 100_000, time.Millisecond, 72 * time.Hour
	var net netFlag
	var pings operator.Pings
	cmd := &cobra.Command{
		Use:     "ping FROM TO --net DIR",
		Short:   "Send packets through a mesh and back, and show their path",
		Long:    "Have one node of a mesh send echoes to another. They wait at each router for its next meeting, so a reply takes about a period or two.",
		Example: "  ctl ping 39 0 --net mesh --count 5",
		Args:    takes(2, 2), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, ends []string) error {
			switch {
			case pings.Count < 1 || pings.Count > mostPings:
				return fmt.Errorf("--count is %d; give from 1 to %d", pings.Count, mostPings)
			case pings.Interval < shortestInterval || pings.Interval > longestWait:
				return fmt.Errorf("--interval is %v; give from 1ms to 72h", pings.Interval)
			case cmd.Flags().Changed("timeout") && (pings.Timeout <= 0 || pings.Timeout > longestWait):
				return fmt.Errorf("--timeout is %v; give a duration of up to 72h, such as 30s", pings.Timeout)
			}
			network, err := net.openMesh()
			if err != nil {
				return err
			}
			defer network.Close()
			var fromErr, toErr error
			pings.From, fromErr = network.Dir.ID(ends[0])
			pings.To, toErr = network.Dir.ID(ends[1])
			if err := cmp.Or(fromErr, toErr); err != nil {
				return err
			}
			from, to := network.Dir.Nodes[pings.From].Name, network.Dir.Nodes[pings.To].Name
			outcomes, err := network.PingMany(cmd.Context(), pings, func(sequence int, outcome api.PingOutcome) {
				if !a.asJSON {
					a.tell("%d: %s", sequence, report.DescribeEcho(to, outcome))
				}
			})
			result := report.NewPing(from, to, outcomes)
			switch {
			case err != nil || result.Received > 0:
			case len(result.Drops) > 0:
				err = fmt.Errorf("no reply from %q; %s", to, result.Drops[0].Message)
			default:
				err = errors.New("interrupted before any reply")
			}
			if result.Sent == 0 && !a.asJSON {
				return failure(err)
			}
			return cmp.Or(a.show(result), failure(err))
		},
	}
	net.registerRelay(cmd)
	flags := cmd.Flags()
	flags.IntVarP(&pings.Count, "count", "c", 3, "send `N` packets")
	flags.DurationVar(&pings.Interval, "interval", time.Second, "the time from one packet to the next")
	flags.DurationVar(&pings.Timeout, "timeout", 0, "how long a packet and its reply may take (default: 20 periods, and at least 10s)")
	return cmd
}

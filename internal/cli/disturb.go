package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/testnet"
)

// disturbance makes a command that does something to the nodes that it names.
func (a *app) disturbance(use, short, done string, least, most int, disturb func(ctx context.Context, path string, names []string) error) *cobra.Command {
	var net netFlag
	cmd := &cobra.Command{
		Use: use + " --net DIR", Short: short, Args: takes(least, most), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, names []string) error {
			path, err := net.path()
			if err != nil {
				return err
			}
			if len(names) == 0 {
				dir, err := netdir.Open(path)
				if err != nil {
					return err
				}
				for _, node := range dir.Nodes {
					names = append(names, node.Name)
				}
			}
			if err := disturb(cmd.Context(), path, names); errors.Is(err, testnet.ErrDaemon) {
				return failure(err)
			} else if err != nil {
				return err
			}
			return a.show(report.Notice{Net: path, Nodes: len(names), Message: fmt.Sprintf("%s: %s %s", path, done, report.Names(names))})
		},
	}
	net.register(cmd)
	return cmd
}

func (a *app) disturbances() []*cobra.Command {
	var control bool
	cut := func(cut bool) func(context.Context, string, []string) error {
		return func(ctx context.Context, path string, ends []string) error {
			return testnet.ChangeLink(ctx, path, testnet.Change{Cut: &cut, Control: &control}, ends[0], ends[1])
		}
	}
	cutCommand := a.disturbance("cut NODE NODE", "Drop all packets on the link between two nodes", "cut the link between", 2, 2, cut(true))
	cutCommand.Flags().BoolVar(&control, "control", false, "drop the admin API's packets between the two as well")
	return []*cobra.Command{
		a.disturbance("kill NODE...", "End daemons as a crash would", "killed", 1, testnet.MaxNodes,
			func(_ context.Context, path string, names []string) error { return testnet.Kill(path, names...) }),
		a.disturbance("restart NODE...", "Start daemons, killing them first if they run, and wait until they have rejoined", "restarted", 1, testnet.MaxNodes, a.restart),
		a.disturbance("freeze NODE...", "Stall daemons until they are thawed", "froze", 1, testnet.MaxNodes,
			func(_ context.Context, path string, names []string) error { return testnet.Freeze(path, names...) }),
		a.disturbance("thaw NODE...", "Let frozen daemons go on", "thawed", 1, testnet.MaxNodes,
			func(ctx context.Context, path string, names []string) error { return testnet.Thaw(ctx, path, names...) }),
		cutCommand,
		a.disturbance("heal NODE NODE", "Undo a cut", "healed the link between", 2, 2, cut(false)),
		a.setCommand(),
	}
}

func (a *app) restart(ctx context.Context, path string, names []string) error {
	options, err := a.launchOptions()
	if err != nil {
		return err
	}
	return testnet.Restart(ctx, path, options, names...)
}

func (a *app) setCommand() *cobra.Command {
	var change testnet.Change
	var link, control bool
	cmd := a.disturbance("set [NODE...]", "Set delay, jitter, loss or clock skew, for some nodes, all nodes or one link", "set the faults of", 0, testnet.MaxNodes,
		func(ctx context.Context, path string, names []string) error {
			if change.Loss != nil {
				change.Control = &control
			}
			switch {
			case control && change.Loss == nil:
				return errors.New("--control says what --loss hits; give that too")
			case change == testnet.Change{}:
				return errors.New("say what to set, such as --loss 5% or --delay 20ms; 0 clears a fault")
			case link && len(names) != 2:
				return errors.New("--link needs the two nodes at its ends")
			case link:
				return testnet.ChangeLink(ctx, path, change, names[0], names[1])
			}
			if err := testnet.ChangeNodes(ctx, path, change, names...); err != nil || change.ClockOffset == nil && change.ClockDriftPPM == nil {
				return err
			}
			a.progress.say("A running clock cannot be changed, so the nodes restart.")
			return a.restart(ctx, path, names)
		})
	cmd.Example = "  ctl testnet set --loss 30% --control --net net\n  ctl testnet set --link 3 4 --delay 20ms --jitter 5ms --net net\n  ctl testnet set 7 --clock-offset -90s --clock-drift 200 --net net"
	flags := cmd.Flags()
	flags.BoolVar(&link, "link", false, "set the link between the two nodes, rather than all their packets")
	flags.Func("loss", "the `SHARE` of packets to drop, such as 0.05 or 5%", into(&change.Loss, testnet.ParseShare))
	flags.BoolVar(&control, "control", false, "have --loss hit the admin API's packets too, and not only UDP")
	flags.Func("duplicates", "the `SHARE` of packets to send twice", into(&change.Duplicates, testnet.ParseShare))
	flags.Func("delay", "hold every packet for this `DURATION`", into(&change.Delay, time.ParseDuration))
	flags.Func("jitter", "and for a random part of this `DURATION`, which reorders packets", into(&change.Jitter, time.ParseDuration))
	flags.Func("clock-offset", "shift the clock by this `DURATION`; restarts the node", into(&change.ClockOffset, time.ParseDuration))
	flags.Func("clock-drift", "make the clock gain so many `PPM`, or lose them if negative; restarts the node", into(&change.ClockDriftPPM, func(text string) (float64, error) {
		return strconv.ParseFloat(strings.TrimSuffix(text, "ppm"), 64)
	}))
	return cmd
}

// into makes a flag that leaves its target nil unless it is given.
func into[T any](target **T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		*target = &value
		return err
	}
}

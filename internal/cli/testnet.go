package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/torpor/graph/read"
	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/testnet"
)

func (a *app) testnetCommand() *cobra.Command {
	return group("testnet", "Start, disturb and stop a network of daemons on this machine",
		append(a.disturbances(), a.upCommand(), a.downCommand(), a.soakCommand())...)
}

func (a *app) upCommand() *cobra.Command {
	var graphs graphFlags
	var net netFlag
	var mesh meshFlags
	cmd := &cobra.Command{
		Use:     "up --graph G --net DIR",
		Short:   "Start one daemon per node, and wait until the network is ready",
		Long:    "Start one daemon per node, on loopback, and wait until the network is ready.\nIf DIR holds a network already, start whichever nodes are down; --graph is then optional.",
		Example: "  ctl testnet up --graph grid:5x8,weights=1..100 --net net\n  ctl testnet up --graph grid:5x8,weights=1..100 --net mesh --period 5s --gateway 0",
		Args:    takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			path, err := net.path()
			if err != nil {
				return err
			}
			loaded, err := a.loadGraphIfGiven(graphs)
			if err != nil {
				return err
			}
			options, err := a.launchOptionsFor(loaded)
			if err != nil {
				return err
			}
			asked, err := mesh.read(loaded.Graph, path)
			if err != nil {
				return err
			}
			options.Mesh = (*testnet.Mesh)(asked)
			if err := testnet.Up(cmd.Context(), path, loaded.Graph, options); err != nil {
				return launchFailure(cmd.Context(), err)
			}
			pids, err := testnet.PIDs(path)
			if err != nil {
				return err
			}
			return a.show(report.Notice{Net: path, Nodes: len(pids), Message: fmt.Sprintf("%s: %s up and ready", path, report.Count(len(pids), "node"))})
		},
	}
	graphs.register(cmd)
	graphs.registerIdeal(cmd)
	mesh.register(cmd)
	net.register(cmd)
	return cmd
}

func (a *app) launchOptions() (testnet.Options, error) {
	command, err := testnet.FindDaemon(daemonCommand)
	return testnet.Options{Command: command, Progress: a.progress.update}, failure(err)
}

func (a *app) launchOptionsFor(loaded *read.Result) (testnet.Options, error) {
	options, err := a.launchOptions()
	if options.Conditions = loaded.Conditions; loaded.Conditions != nil {
		a.progress.say("note: the graph gives %s a delay or a loss; --ideal-links ignores that", report.Count(len(loaded.Conditions), "link"))
	}
	return options, err
}

// launchFailure tells the daemons' failures from bad input.
func launchFailure(ctx context.Context, err error) error {
	switch {
	case err != nil && ctx.Err() != nil:
		return failure(errors.New("interrupted; the daemons that had started are stopped"))
	case errors.Is(err, testnet.ErrDaemon):
		return failure(err)
	}
	return err
}

func (a *app) downCommand() *cobra.Command {
	var net netFlag
	cmd := &cobra.Command{
		Use:   "down --net DIR",
		Short: "Stop the daemons; the folder stays, and `up` starts them again",
		Args:  takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			path, err := net.path()
			if err != nil {
				return err
			}
			if _, err := netdir.Open(path); err != nil {
				return err
			}
			stopped, err := testnet.Down(path)
			if err != nil {
				return failure(err)
			}
			return a.show(report.Notice{Net: path, Nodes: stopped, Message: fmt.Sprintf("%s: %s stopped", path, report.Count(stopped, "node"))})
		},
	}
	net.register(cmd)
	return cmd
}

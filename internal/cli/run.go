package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
)

func (a *app) runCommand() *cobra.Command {
	var graphs graphFlags
	var net netFlag
	var task taskFlags
	var answer answerFlags
	var detach, survivors bool
	cmd := &cobra.Command{
		Use:   "run ALGO (--net DIR | --graph G)",
		Short: "Run an algorithm on live daemons",
		Long:  "Run an algorithm on a live network. With --graph, start one daemon per node for this run only.\nCtrl-C cancels the run.",
		Example: "  ctl run sssp --graph grid:5x8,weights=1..100 --source 0 --check\n" +
			"  ctl run sssp/bellman-ford --net net --source 3,17 --threshold 250",
		Args: takes(1, 1), ValidArgsFunction: completeAlgorithm,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case graphs.source != "" && (detach || survivors || net.via != ""):
				return errors.New("--detach, --survivors and --via need --net; a network from --graph lasts for one run")
			case detach && answer != answerFlags{}:
				return errors.New("a detached run has no answer yet; give --check and --out to `ctl show --wait`")
			}
			v, err := a.chooseVenue(graphs, &net, a.throwAway)
			if err != nil {
				return err
			}
			request, err := a.request(&task, args[0], v.Graph)
			if err == nil && survivors {
				request, err = a.onSurvivors(cmd.Context(), &net, v, request)
			}
			switch {
			case err != nil:
				return err
			case detach:
				return a.detach(cmd.Context(), net, v, request)
			}
			return a.performOne(cmd.Context(), v, request, answer, graphs.source, task.values, task.subgraph)
		},
	}
	graphs.register(cmd)
	graphs.registerIdeal(cmd)
	net.registerVia(cmd)
	task.register(cmd, true)
	answer.register(cmd)
	cmd.Flags().BoolVar(&detach, "detach", false, "return the run's id at once; ctl show has the result")
	cmd.Flags().BoolVar(&survivors, "survivors", false, "leave out the nodes and links that are down, and say which")
	return cmd
}

func (a *app) onSurvivors(ctx context.Context, net *netFlag, v perform.Venue, request runs.Request) (runs.Request, error) {
	network, err := net.open()
	if err != nil {
		return request, err
	}
	defer network.Close()
	network.OnWait(a.progress.update)
	leftOut, coordinator, err := network.Survivors(ctx, v.Graph)
	if err != nil {
		return request, failure(err)
	}
	net.coordinator = coordinator
	a.progress.say("left out: %s", report.DescribeLeftOut(leftOut))
	if all, left := v.Graph.N(), v.Graph.N()-len(leftOut.Nodes); 2*left <= all {
		a.progress.say("warning: only %d of the %d nodes take part, and the result says nothing of the others; `ctl status` shows why they are out of reach", left, all)
	}
	return request.Without(leftOut), nil
}

func (a *app) detach(ctx context.Context, net netFlag, v perform.Venue, request runs.Request) error {
	entry, err := perform.Admit(request, v.Graph)
	if err != nil {
		return err
	}
	network, err := net.open()
	if err != nil {
		return err
	}
	defer network.Close()
	request.Algorithm = entry.Name
	if err := network.Submit(ctx, request); err != nil {
		if a.asJSON {
			_ = a.show(report.Standing{ID: request.ID, Status: runs.Failed, Error: err.Error()})
		}
		return failure(err)
	}
	return a.show(report.Standing{ID: request.ID, Status: runs.Running})
}

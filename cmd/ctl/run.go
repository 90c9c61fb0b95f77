package main

import "github.com/spf13/cobra"

func (a *app) runCommand() *cobra.Command {
	var graphs graphFlags
	var net netFlag
	var task taskFlags
	var answer answerFlags
	cmd := &cobra.Command{
		Use:   "run ALGO (--net DIR | --graph G)",
		Short: "Run an algorithm on live daemons",
		Long:  "Run an algorithm on a live network. With --graph, start one daemon per node for this run only.\nCtrl-C cancels the run.",
		Example: "  ctl run sssp --graph grid:5x8,weights=1..100 --source 0 --check\n" +
			"  ctl run sssp/bellman-ford --net net --source 3,17 --threshold 250",
		Args: takes(1, 1), ValidArgsFunction: completeAlgorithm,
		RunE: func(cmd *cobra.Command, args []string) error {
			v, err := a.chooseVenue(graphs, net, a.throwAway)
			if err != nil {
				return err
			}
			return a.performOne(cmd.Context(), v, &task, args[0], answer)
		},
	}
	graphs.register(cmd)
	net.register(cmd)
	task.register(cmd, true)
	answer.register(cmd)
	return cmd
}

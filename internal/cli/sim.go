package cli

import "github.com/spf13/cobra"

func (a *app) simCommand() *cobra.Command {
	var graphs graphFlags
	var task taskFlags
	var answer answerFlags
	cmd := &cobra.Command{
		Use:     "sim ALGO --graph G",
		Short:   "Run an algorithm in the simulator",
		Example: "  ctl sim sssp --graph grid:32x32,weights=1..100 --source 0 --check",
		Args:    takes(1, 1), ValidArgsFunction: completeAlgorithm,
		RunE: func(cmd *cobra.Command, args []string) error {
			loaded, err := a.loadGraph(graphs)
			if err != nil {
				return err
			}
			request, err := a.request(&task, args[0], loaded.Graph)
			if err != nil {
				return err
			}
			return a.performOne(cmd.Context(), simulated(loaded), request, answer, graphs.source, task.values, task.subgraph)
		},
	}
	graphs.register(cmd)
	task.register(cmd, false)
	answer.register(cmd)
	return cmd
}

package main

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/report"
	"example.com/torpor/internal/runs"
)

func (a *app) compareCommand() *cobra.Command {
	var graphs graphFlags
	var net netFlag
	var task taskFlags
	cmd := &cobra.Command{
		Use:     "compare PROBLEM (--graph G | --net DIR)",
		Short:   "Run and check every method for a problem, side by side",
		Long:    "Run and check every method for a problem: simulated with --graph, live with --net.",
		Example: "  ctl compare sssp --graph path:1024 --source 0",
		Args:    takes(1, 1), ValidArgsFunction: completeProblem,
		RunE: func(cmd *cobra.Command, args []string) error {
			methods, err := catalog.Methods(args[0])
			if err != nil {
				return err
			}
			if graphs.source != "" && (cmd.Flags().Changed("slot") || cmd.Flags().Changed("guard")) {
				return errors.New("--slot and --guard need --net; the simulator has no clock")
			}
			v, err := a.chooseVenue(graphs, net, simulated)
			if err != nil {
				return err
			}
			var requests []runs.Request
			for _, method := range methods {
				request, err := a.request(&task, method.Name, v.graph)
				if err != nil {
					return err
				}
				a.dropOthersParams(request, method, methods)
				requests = append(requests, request)
			}
			results, err := a.perform(cmd.Context(), v, checkIfPossible, requests...)
			if err != nil {
				return err
			}
			applied := slices.DeleteFunc(slices.Clone(results), func(r report.Result) bool { return r.Refused })
			if len(applied) == 0 {
				applied = results // so that the first refusal fails the command
			}
			return cmp.Or(a.show(report.Comparison{Problem: args[0], Results: results}), verdict(applied...))
		},
	}
	graphs.register(cmd)
	net.register(cmd)
	task.register(cmd, true)
	cmd.Flags().Bool("check", true, "accepted for symmetry with sim and run: compare always checks")
	return cmd
}

// dropOthersParams leaves out the parameters that only other methods have. One that none has stays, to be refused.
func (a *app) dropOthersParams(request runs.Request, method catalog.Entry, methods []catalog.Entry) {
	for name := range request.Params {
		has := func(e catalog.Entry) bool {
			return slices.ContainsFunc(e.Params, func(p algos.Param) bool { return p.Name == name })
		}
		if !has(method) && slices.ContainsFunc(methods, has) {
			a.progress.say("note: %s runs without --%s, which it does not have", method.Name, name)
			delete(request.Params, name)
		}
	}
}

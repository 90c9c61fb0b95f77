package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"example.com/torpor/graph/gen"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/console/report"
)

// standardStream stands for standard input or output in place of a file.
const standardStream = "-"

func (a *app) graphCommand() *cobra.Command {
	return group("graph", "Look at graphs, and convert them", a.infoCommand(), a.convertCommand())
}

func (a *app) infoCommand() *cobra.Command {
	var graphs graphFlags
	cmd := &cobra.Command{
		Use:   "info G",
		Short: "Say what was read from a file or generator, and how",
		Long: "Say what was read, and how. G is a file, which may be compressed, or - for standard input.\nIts format is recognised by content:\n\n  " +
			strings.Join(read.Formats(), " ") + "\n\nOr G is a generator:\n\n" + gen.Usage(),
		Args: takes(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			graphs.source = args[0]
			loaded, err := a.loadGraph(graphs)
			if err != nil {
				return err
			}
			return a.show(report.NewGraphInfo(loaded))
		},
	}
	graphs.registerReading(cmd)
	return cmd
}

func (a *app) convertCommand() *cobra.Command {
	var graphs graphFlags
	var to string
	cmd := &cobra.Command{
		Use:   "convert G OUT",
		Short: "Write a graph as CSV, GraphML, DOT or JSON",
		Long: "Write a graph as it was read: simple, undirected, and with one weight on each edge.\n" +
			"The extension of OUT picks the format: .csv, .graphml, .dot or .json. All but CSV keep\nlabels and coordinates. With - as OUT it goes to standard output, by default as CSV.",
		Example: "  ctl graph convert Geant2012.gml geant.graphml\n  ctl graph convert grid:4x4 - --to dot | neato -Tsvg > grid.svg",
		Args:    takes(2, 2),
		RunE: func(_ *cobra.Command, args []string) error {
			graphs.source = args[0]
			return a.convert(graphs, args[1], to)
		},
	}
	graphs.registerReading(cmd)
	cmd.Flags().StringVar(&to, "to", "", "write this `FORMAT`, whatever OUT is called: "+strings.Join(writerNames(), ", "))
	_ = cmd.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(writerNames(), cobra.ShellCompDirectiveNoFileComp)) // fails only for an unknown flag
	return cmd
}

func (a *app) convert(graphs graphFlags, out, to string) error {
	writer, err := chooseWriter(to, out)
	switch {
	case err != nil:
	case out != standardStream:
		err = checkOutFile(out, graphs.source)
	case a.asJSON:
		err = errors.New("--json and the graph cannot share standard output; name a file, or pass --to json for the graph as JSON")
	}
	if err != nil {
		return err
	}
	loaded, err := a.loadGraph(graphs)
	if err != nil {
		return err
	}
	info := report.NewGraphInfo(loaded)
	if writer.name() == "csv" && info.Labelled+info.Placed > 0 {
		a.progress.say("note: CSV has no place for labels and coordinates; GraphML, DOT and JSON keep them")
	}
	if loaded.Conditions != nil {
		a.progress.say("note: only the weights are written, so a test network will not get the links' delay and loss")
	}
	if out == standardStream {
		return a.show(report.Verbatim(writer.text(loaded.Graph)))
	}
	if err := writer.save(out, loaded.Graph); err != nil {
		return err
	}
	return a.show(report.Converted{File: out, Format: writer.name(), Nodes: info.Nodes, Edges: info.Edges, Topology: info.Topology})
}

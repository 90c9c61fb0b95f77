package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/console/inputs"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/testnet"
)

// graphFlags name a graph.
type graphFlags struct {
	source  string
	options read.Options
	ideal   bool
}

func (f *graphFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.source, "graph", "", "the graph `G`: a file, - for standard input, or a generator such as grid:8x8 (see ctl graph info --help)")
	f.registerReading(cmd)
}

func (f *graphFlags) registerIdeal(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.ideal, "ideal-links", false, "ignore the graph's delay and loss columns")
}

// registerReading adds the flags that settle what a file leaves open.
func (f *graphFlags) registerReading(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.options.Weight, "weight", "", "take the weights from the attribute or column `NAME`, or a column's number; none counts hops")
	flags.StringVar(&f.options.Format, "format", "", "read the graph as this `FORMAT` (default: recognised by content)")
	flags.Func("ends", "the columns `A,B` that hold the two nodes of an edge, by name or number", func(text string) error {
		ends := strings.Split(text, ",")
		if len(ends) != 2 {
			return errors.New("give two columns, such as from,to or 1,2")
		}
		f.options.Ends = [2]string{strings.TrimSpace(ends[0]), strings.TrimSpace(ends[1])}
		return nil
	})
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(read.Formats(), cobra.ShellCompDirectiveNoFileComp)) // fails only for an unknown flag
}

func (a *app) loadGraph(f graphFlags) (*read.Result, error) {
	if f.source == "" {
		return nil, errors.New("name a graph with --graph: a file, or a generator such as grid:8x8")
	}
	loaded, err := read.Load(f.source, f.options)
	if err != nil {
		return nil, err
	}
	if f.ideal {
		loaded.Conditions = nil
	}
	a.warn(loaded.Warnings)
	return loaded, nil
}

// loadGraphIfGiven is for commands that can do without one on an existing network. The result then has no Graph.
func (a *app) loadGraphIfGiven(f graphFlags) (*read.Result, error) {
	if f.source == "" {
		return new(read.Result), nil
	}
	return a.loadGraph(f)
}

func (a *app) warn(warnings []string) {
	for _, warning := range warnings {
		a.progress.say("warning: %s", warning)
	}
}

// netFlag names a live network's folder.
type netFlag struct {
	given, via string
	// coordinator is the node to offer a run to first, if one has been chosen.
	coordinator string
}

func (f *netFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.given, "net", "", "the network's folder `DIR` (default $TORPOR_NET)")
	_ = cmd.MarkFlagDirname("net") // fails only for an unknown flag
}

func (f *netFlag) registerVia(cmd *cobra.Command) {
	f.register(cmd)
	cmd.Flags().StringVar(&f.via, "via", "", "talk to this `NODE` only (default: any that answers; a new run goes to the first, or to a gateway)")
}

func (f *netFlag) registerRelay(cmd *cobra.Command) {
	f.register(cmd)
	cmd.Flags().StringVar(&f.via, "via", "", "on a mesh, go through this `NODE` to those out of reach (default: a gateway)")
}

func (f *netFlag) open() (*operator.Network, error) {
	path, err := f.path()
	if err != nil {
		return nil, err
	}
	network, err := operator.Open(path)
	if err != nil {
		return nil, err
	}
	if network.Prefer(f.coordinator); f.via != "" {
		if err := network.Via(f.via); err != nil {
			return nil, fmt.Errorf("--via: %w", err)
		}
	}
	// A test network's daemon that does not run needs no search through the mesh.
	if dir := network.Dir; dir.Mesh != nil && !dir.IsDeployed() {
		pids, err := testnet.PIDs(path)
		for id, node := range dir.Nodes {
			if err == nil && pids[node.Name] == 0 {
				network.NeverRelay(id)
			}
		}
	}
	return network, nil
}

func (f *netFlag) path() (string, error) {
	if path := cmp.Or(f.given, os.Getenv("TORPOR_NET")); path != "" {
		return path, nil
	}
	return "", errors.New("name the network's folder with --net DIR, or set TORPOR_NET")
}

// taskFlags say what to compute. Every parameter in the catalog is one of them.
type taskFlags struct {
	set              *pflag.FlagSet
	seed             uint64
	sources          []string
	params           []string
	values, subgraph string
	slot, guard      time.Duration
}

func (f *taskFlags) register(cmd *cobra.Command, live bool) {
	f.set = cmd.Flags()
	f.set.Uint64Var(&f.seed, "seed", 1, "seed `N` of the nodes' random sources")
	f.set.StringArrayVar(&f.sources, "source", nil, "the source nodes: a comma-separated `LIST` of names, or the flag repeated")
	f.set.StringVar(&f.values, "values", "", "each node's input: a CSV `FILE` with the header node,part,value, or node,value")
	f.set.StringVar(&f.subgraph, "subgraph", "", "a graph `FILE` that lists some of the links, such as CSV with the header source,target")
	if live {
		f.set.DurationVar(&f.slot, "slot", 0, "time from one round to the next; 0 runs flat out with sockets open (default: chosen for the run)")
		f.set.DurationVar(&f.guard, "guard", 0, "how long a neighbour must be silent to count as asleep (default: 100ms, more on large networks)")
	}
	for _, entry := range catalog.All() {
		for _, param := range entry.Params {
			if !slices.Contains(f.params, param.Name) {
				f.params = append(f.params, param.Name)
				f.set.String(param.Name, "", report.ParamUsage(param))
				_ = cmd.RegisterFlagCompletionFunc(param.Name, cobra.FixedCompletions(param.Choices, cobra.ShellCompDirectiveNoFileComp))
			}
		}
	}
}

// request reads the flags, and the files that they name.
func (a *app) request(f *taskFlags, algorithm string, g *graph.Graph) (runs.Request, error) {
	request := runs.Request{ID: runs.NewID(), Algorithm: algorithm, Seed: f.seed, Sources: splitNames(f.sources, g), Params: map[string]string{}}
	for _, name := range f.params {
		if f.set.Changed(name) {
			request.Params[name] = f.set.Lookup(name).Value.String()
		}
	}
	if f.set.Changed("slot") {
		request.Slot = &f.slot
	}
	if f.set.Changed("guard") {
		request.Guard = &f.guard
	}
	entry, err := catalog.Find(algorithm)
	if err != nil {
		return request, err
	}
	// A file that the method does not take is not read, but stays in the request to be refused.
	var warnings []string
	if f.set.Changed("values") {
		if request.Values = []runs.NodeValue{}; entry.Input == algos.PartsAndValues || entry.Input == algos.NodeWeights {
			request.Values, warnings, err = inputs.Values(f.values, g, entry.Input)
		}
	}
	if f.set.Changed("subgraph") && err == nil {
		if request.Subgraph = [][2]string{}; entry.Input == algos.Subgraph {
			request.Subgraph, warnings, err = inputs.Subgraph(f.subgraph, g)
		}
	}
	a.warn(warnings)
	if err != nil {
		return request, err
	}
	return inputs.WithoutLabels(request, entry.Program, g)
}

// splitNames splits lists at commas, except where that would tear a node's name or label.
func splitNames(lists []string, g *graph.Graph) []string {
	var names []string
	for _, list := range lists {
		for parts := strings.Split(list, ","); len(parts) > 0; {
			name, used := firstName(parts, g)
			names, parts = append(names, name), parts[used:]
		}
	}
	return names
}

// firstName joins as many parts as make a name, and says how many that took.
func firstName(parts []string, g *graph.Graph) (name string, used int) {
	for used = min(len(parts), graph.MaxNameBytes); used > 0; used-- {
		name = strings.Join(parts[:used], ",")
		if _, isName := g.ID(name); !isName {
			name = strings.TrimSpace(name)
		}
		if g.Knows(name) {
			break
		}
	}
	return name, max(used, 1)
}

// completeFrom completes the first argument with something derived from each algorithm's name.
func completeFrom(word func(algorithm string) string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
		var words []cobra.Completion
		for _, entry := range catalog.All() {
			if w := word(entry.Name); len(args) == 0 && strings.HasPrefix(w, prefix) && !slices.Contains(words, w) {
				words = append(words, w)
			}
		}
		return words, cobra.ShellCompDirectiveNoFileComp
	}
}

var (
	completeAlgorithm = completeFrom(func(algorithm string) string { return algorithm })
	completeProblem   = completeFrom(func(algorithm string) string { return strings.Split(algorithm, "/")[0] })
)

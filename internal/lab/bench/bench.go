// Package bench measures the product beside its baselines, in one run on one machine.
package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
	"example.com/torpor/internal/console/operator"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/lab/scratch"
	"example.com/torpor/testnet"
)

// Options says what to measure with.
type Options struct {
	Launch testnet.Options
	// Self is this executable, which runs [BarePeer] if given [BarePeerCommand], and simulates as ctl does.
	Self string
	// Large is the graph for the suites that need a large live network.
	Large *graph.Graph
	// Mesh is the graph of the suite mesh, which leaves a node dead for the Outage. Every mesh has the Period.
	Mesh           *graph.Graph
	Period, Outage time.Duration
	// Repeats is how often a timed figure is taken. The median counts.
	Repeats int
}

// Figure is one measurement, and its baseline if it has one.
type Figure struct {
	Suite string  `json:"suite"`
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Unit  string  `json:"unit"`

	Baseline      string  `json:"baseline,omitempty"`
	BaselineValue float64 `json:"baseline_value,omitempty"`
}

// Report is all the figures of a benchmark.
type Report struct {
	Figures []Figure `json:"figures"`
}

type suite struct {
	name    string
	measure func(context.Context, Options) ([]Figure, error)
}

// These take longer than all the others, so they run only when they are named.
const (
	MeshSuite    = "mesh"
	ControlSuite = "control"
)

var suites = []suite{
	{"exchange", exchange}, {"simulator", simulator}, {"meeting", meeting}, {"daemon", footprint}, {"large", large}, {"million", million}, {MeshSuite, mesh}, {ControlSuite, control},
}

// Suites lists what can be measured.
func Suites() (names []string) {
	for _, s := range suites {
		names = append(names, s.name)
	}
	return names
}

// Run measures the named suites. After an error the report holds the figures that were taken.
func Run(ctx context.Context, options Options, names []string) (Report, error) {
	report := Report{Figures: []Figure{}}
	for _, s := range suites {
		if !slices.Contains(names, s.name) {
			continue
		}
		options.Launch.Progress("measuring: " + s.name)
		figures, err := s.measure(ctx, options)
		for _, figure := range figures {
			figure.Suite = s.name
			report.Figures = append(report.Figures, figure)
		}
		if err != nil {
			return report, fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return report, nil
}

// Text is a table.
func (r Report) Text() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "suite\tmeasure\tvalue\tbaseline\tits value\tratio")
	for _, f := range r.Figures {
		fmt.Fprintf(table, "%s\t%s\t%.4g %s\t", f.Suite, f.Name, f.Value, f.Unit)
		if f.Baseline == "" {
			fmt.Fprintln(table, "-\t-\t-")
		} else {
			fmt.Fprintf(table, "%s\t%.4g %s\t%.3g\n", f.Baseline, f.BaselineValue, f.Unit, f.Value/f.BaselineValue)
		}
	}
	_ = table.Flush() // a Builder cannot fail
	return text.String()
}

// medians takes the measurements in turns, so that a slow spell of the machine hits them alike.
func (o Options) medians(measurements ...func() (float64, error)) ([]float64, error) {
	taken := make([][]float64, len(measurements))
	for range o.Repeats {
		for i, measure := range measurements {
			value, err := measure()
			if err != nil {
				return nil, err
			}
			taken[i] = append(taken[i], value)
		}
	}
	middle := make([]float64, len(taken))
	for i := range taken {
		middle[i] = median(taken[i])
	}
	return middle, nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1e3 }

func generate(spec string) *graph.Graph {
	g, err := gen.Generate(spec)
	if err != nil {
		panic(err) // the specs are this package's own
	}
	return g
}

// network is a test network that lasts for one suite.
type network struct {
	*operator.Network
	graph *graph.Graph
	// upIn is how long it took to become ready.
	upIn time.Duration
}

func (o Options) onNetwork(ctx context.Context, g *graph.Graph, use func(network) ([]Figure, error)) ([]Figure, error) {
	began := time.Now()
	started, err := scratch.Start(ctx, g, o.Launch)
	if err != nil {
		return nil, err
	}
	figures, err := use(network{Network: started.Network, graph: g, upIn: time.Since(began)})
	return figures, errors.Join(err, started.Stop())
}

// run returns only a run that is done and right.
func (n network) run(ctx context.Context, request runs.Request) (*runs.Record, error) {
	request.ID = runs.NewID()
	record, err := n.Run(ctx, request, func(runs.Progress) {})
	switch {
	case err != nil:
		return nil, err
	case record.Status != runs.Done:
		return nil, errors.New(record.Error)
	}
	return record, record.Check(n.graph)
}

func probe(rounds int, slot time.Duration) runs.Request {
	return runs.Request{Algorithm: "probe/exchange", Params: map[string]string{"rounds": fmt.Sprint(rounds)}, Slot: &slot}
}

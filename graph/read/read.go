// Package read loads graphs from files in the common formats, which [Formats] lists.
//
// A parser only fills a [draft] with nodes, links and attributes. Choosing the
// weight, merging links and the limits are shared by all formats.
package read

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
)

// Options settle what a file leaves open. Where one is empty the reader chooses, or refuses if the choice is unclear.
type Options struct {
	// Weight is the attribute or column to use, by name or by number from 1; "none" gives hop counts.
	Weight string
	// Format is one of [Formats].
	Format string
	// Ends are the two columns, by name or by number from 1, or the two JSON keys, that name a link's nodes.
	Ends [2]string
}

// Result is a graph and an account of how it was read.
type Result struct {
	Graph        *graph.Graph
	Format       string // one of [Formats], or "generator"
	WeightSource string // an attribute's name, "column 3", "matrix value", "great-circle km", "hop count" or "generator"
	Warnings     []string
	// Conditions lists the links that have a value in an attribute called delay or loss.
	Conditions []Conditions
}

// File reads a graph, which may be compressed. The path "-" is standard input.
func File(path string, options Options) (*Result, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	data, err := readBounded(path)
	if err != nil {
		return nil, locate(path, err)
	}
	result, err := parse(data, options)
	if err != nil {
		return nil, locate(path, err)
	}
	return result, nil
}

// Load reads the file of this name if there is one, and otherwise generates the graph from a spec.
func Load(fileOrSpec string, options Options) (*Result, error) {
	info, err := os.Stat(fileOrSpec)
	switch {
	case fileOrSpec == standardInput:
	case gen.IsSpec(fileOrSpec) && (err != nil || info.IsDir()):
		return generate(fileOrSpec, options)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%q: no such file, and no such generator; give a graph file, or a spec such as grid:8x8 or geometric:40", fileOrSpec)
	}
	return File(fileOrSpec, options)
}

func (o Options) hasEnds() bool { return o.Ends != [2]string{} }

func (o Options) check() (err error) {
	if o.hasEnds() && (o.Ends[0] == "" || o.Ends[1] == "" || o.Ends[0] == o.Ends[1]) {
		return errors.New("--ends needs two different columns, such as --ends from,to or --ends 1,2")
	}
	if o.Format != "" {
		_, err = formatNamed(o.Format)
	}
	return err
}

func generate(spec string, options Options) (*Result, error) {
	if options.Format != "" || options.hasEnds() {
		return nil, fmt.Errorf("%s is a generator, not a file; drop --format and --ends", spec)
	}
	hops := strings.EqualFold(options.Weight, noWeight)
	if !hops && options.Weight != "" && !strings.EqualFold(options.Weight, "weight") {
		return nil, fmt.Errorf("a generated graph has no attribute %q; drop --weight, or add ,weights=1..100 to the spec", options.Weight)
	}
	g, err := gen.Generate(spec)
	if err != nil {
		return nil, err
	}
	result := &Result{Graph: g, Format: "generator", WeightSource: "generator"}
	if hops {
		result.WeightSource = hopCount
		if result.Graph, err = withUnitWeights(g); err != nil {
			return nil, err
		}
	}
	return result, nil
}

func withUnitWeights(g *graph.Graph) (*graph.Graph, error) {
	var builder graph.Builder
	for v := range g.N() {
		if err := builder.CopyNode(g, v); err != nil {
			return nil, err
		}
		for _, arc := range g.Arcs(v) {
			if arc.To < v {
				continue
			}
			if err := builder.AddEdge(g.Name(v), g.Name(arc.To), graph.One); err != nil {
				return nil, err
			}
		}
	}
	return builder.Build()
}

func parse(data []byte, options Options) (*Result, error) {
	text, warning, err := decode(data)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("the file is empty; a graph needs the header source,target,weight and a row for each edge")
	}
	var f format
	if options.Format == "" {
		f, err = recognise(text)
	} else if f, err = formatNamed(options.Format); err == nil {
		options.Format = f.name
	}
	if err != nil {
		return nil, err
	}
	if options.hasEnds() && !f.hasEnds {
		return nil, fmt.Errorf("the %s format has no end columns to choose; drop --ends", f.name)
	}
	d := newDraft(options)
	d.format = f.name
	if err := f.parse(text, d); err != nil {
		return nil, err
	}
	if warning != "" {
		d.warn(warning)
	}
	g, weightSource, err := d.build()
	if err != nil {
		return nil, err
	}
	return &Result{Graph: g, Format: d.format, WeightSource: weightSource, Warnings: d.warnings, Conditions: d.conditions()}, nil
}

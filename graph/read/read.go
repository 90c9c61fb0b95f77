// Package read loads graphs from CSV, GraphML and GML files, and writes the plain CSV form.
//
// A parser only fills a [draft] with nodes, links and attributes. Choosing the
// weight, merging links and the limits are shared by all formats.
package read

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
)

// Options settle what a file leaves open.
type Options struct {
	// Weight is the attribute or column to use; "none" gives hop counts.
	// If it is empty, the reader chooses, or refuses where the choice is unclear.
	Weight string
}

// Result is a graph and an account of how it was read.
type Result struct {
	Graph        *graph.Graph
	Format       string // "csv", "graphml", "gml" or "generator"
	WeightSource string // an attribute's name, "great-circle km", "hop count" or "generator"
	Warnings     []string
	// Conditions lists the links that have a value in an attribute called delay or loss.
	Conditions []Conditions
}

// File reads a graph, recognising the format by content.
func File(path string, options Options) (*Result, error) {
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
	case gen.IsSpec(fileOrSpec) && (err != nil || info.IsDir()):
		return generate(fileOrSpec, options)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%q: no such file, and no such generator; give a CSV, GraphML or GML file, or a spec such as grid:8x8 or geometric:40", fileOrSpec)
	}
	return File(fileOrSpec, options)
}

func generate(spec string, options Options) (*Result, error) {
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

func readBounded(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder; name a CSV, GraphML or GML file")
	case info.Size() > maxBytes:
		return nil, errTooManyBytes
	}
	// A pipe has no size, so the read is bounded as well.
	buffer := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(file, maxBytes+1)); err != nil {
		return nil, err
	}
	if buffer.Len() > maxBytes {
		return nil, errTooManyBytes
	}
	return buffer.Bytes(), nil
}

func parse(data []byte, options Options) (*Result, error) {
	text, warning, err := decode(data)
	if err != nil {
		return nil, err
	}
	f, err := recognise(text)
	if err != nil {
		return nil, err
	}
	d := newDraft(options)
	if warning != "" {
		d.warnings = append(d.warnings, warning)
	}
	if err := f.parse(text, d); err != nil {
		return nil, err
	}
	g, weightSource, err := d.build()
	if err != nil {
		return nil, err
	}
	return &Result{Graph: g, Format: f.name, WeightSource: weightSource, Warnings: d.warnings, Conditions: d.conditions()}, nil
}

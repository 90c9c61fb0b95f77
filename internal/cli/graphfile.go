package cli

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"example.com/torpor/graph"
	"example.com/torpor/graph/write"
	"example.com/torpor/internal/safefile"
)

// graphWriter is a format that ctl writes. Its first extension is also its name for --to.
type graphWriter struct {
	title      string
	extensions []string
	write      func(io.Writer, *graph.Graph) error
}

// graphWriters starts with the plain form.
var graphWriters = []graphWriter{
	{"CSV", []string{"csv"}, write.CSV},
	{"GraphML", []string{"graphml", "xml"}, write.GraphML},
	{"DOT", []string{"dot", "gv"}, write.DOT},
	{"JSON", []string{"json"}, write.JSON},
}

func (w graphWriter) name() string { return w.extensions[0] }

func writerNames() (names []string) {
	for _, w := range graphWriters {
		names = append(names, w.name())
	}
	return names
}

// writerNamed falls back on the plain form.
func writerNamed(name string) (w graphWriter, known bool) {
	at := slices.IndexFunc(graphWriters, func(w graphWriter) bool { return slices.Contains(w.extensions, strings.ToLower(name)) })
	return graphWriters[max(at, 0)], at >= 0
}

func writerFor(path string) (w graphWriter, known bool) {
	return writerNamed(strings.TrimPrefix(filepath.Ext(path), "."))
}

// chooseWriter takes the format that --to names, or else that of the file's extension.
func chooseWriter(to, path string) (graphWriter, error) {
	choices := strings.Join(writerNames(), ", ")
	if to != "" {
		w, known := writerNamed(to)
		if !known {
			return w, fmt.Errorf("--to is %q; use one of %s", to, choices)
		}
		return w, nil
	}
	w, known := writerFor(path)
	if !known && path != standardStream {
		return w, fmt.Errorf("cannot tell the format from the name %q; end it in one of %s, or pass that with --to", path, choices)
	}
	return w, nil
}

func (w graphWriter) text(g *graph.Graph) []byte {
	var text bytes.Buffer
	_ = w.write(&text, g) // a Buffer cannot fail
	return text.Bytes()
}

func (w graphWriter) save(path string, g *graph.Graph) error {
	return failure(safefile.Write(path, w.text(g), 0o644))
}

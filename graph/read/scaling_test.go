//go:build unix

package read

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"runtime"
	"runtime/debug"
	"syscall"
	"testing"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/graph/gen"
)

// BenchmarkScaling reports how much more a graph with ten times the edges costs. It counts processor time,
// the collector's included. The small graph is read ten times for each large one, so that other work on
// the machine disturbs both alike.
func BenchmarkScaling(b *testing.B) {
	const edges = 100_000
	for _, format := range append(Formats(), "edgelist-of-names") {
		if format == byPositionFormat || format == netJSONFormat {
			continue
		}
		b.Run(format, func(b *testing.B) {
			small, large := sampleFile(b, format, edges), sampleFile(b, format, 10*edges)
			var smallTime, smallBytes, largeTime, largeBytes float64
			for b.Loop() {
				for range 10 {
					seconds, bytes := measure(b, small)
					smallTime, smallBytes = smallTime+seconds/10, bytes
				}
				seconds, bytes := measure(b, large)
				largeTime, largeBytes = largeTime+seconds, bytes
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(largeTime/float64(b.N), "s")
			b.ReportMetric(largeBytes/1e6, "MB")
			b.ReportMetric(largeTime/smallTime, "x-time")
			b.ReportMetric(largeBytes/smallBytes, "x-memory")
		})
	}
}

func measure(b *testing.B, data []byte) (seconds, allocated float64) {
	var before, after runtime.MemStats
	debug.FreeOSMemory() // as in a new process
	runtime.ReadMemStats(&before)
	start := processorTime(b)
	if _, err := parse(data, Options{}); err != nil {
		b.Fatal(err)
	}
	seconds = (processorTime(b) - start).Seconds()
	runtime.ReadMemStats(&after)
	return seconds, float64(after.TotalAlloc - before.TotalAlloc)
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// sampleFile holds a random graph of mean degree 10, or for a matrix a complete one.
func sampleFile(b *testing.B, format string, edges int) []byte {
	var out bytes.Buffer
	if format == matrixFormat {
		n := int(math.Sqrt(float64(edges)))
		for i := range n * n {
			fmt.Fprint(&out, 1+i%97, string(" \n"[(i%n+1)/n]))
		}
		return out.Bytes()
	}
	g, err := gen.Generate(fmt.Sprintf("random:%d,degree=10,weights=1..100", edges/5))
	if err != nil {
		b.Fatal(err)
	}
	writer := writers[format]
	if writer == nil {
		writer = templates[format].write
	}
	if err := writer(&out, g); err != nil {
		b.Fatal(err)
	}
	return out.Bytes()
}

// template has the arguments nodes and edges for its fixed parts, and the number of the first node.
type template struct {
	head, node, middle, edge, tail string
	first                          int
}

var templates = map[string]template{
	"edgelist-of-names": {edge: "core-%d.example,core-%d.example,%d\n"},
	"edgelist":          {edge: "%d %d %d\n"},
	"mtx":               {head: "%%%%MatrixMarket matrix coordinate real symmetric\n%[1]d %[1]d %[2]d\n", edge: "%d %d %d\n", first: 1},
	"dimacs":            {head: "p sp %d %d\n", edge: "a %d %d %d\n", first: 1},
	"repetita":          {head: "NODES %[1]d\nlabel x y\n", node: "n%d 0 0\n", middle: "EDGES %[2]d\n", edge: "l %d %d %d 1 1\n"},
	"gml":               {head: "graph [ nodes %[1]d\n", node: "node [ id %d ]\n", edge: "edge [ source %d target %d weight %d ]\n", tail: "]"},
	"sndlib":            {head: "# %[1]d\nNODES (\n", node: "%d\n", middle: ")\n# %[2]d\nLINKS (\n", edge: "L ( %d %d ) 0 0 %d 0 ( )\n", tail: ")"},
	"sndlib-xml": {head: `<network n="%[1]d"><networkStructure><nodes>`, node: `<node id="%d"/>`, middle: `</nodes><links m="%[2]d">`,
		edge: "<link><source>%d</source><target>%d</target><routingCost>%d</routingCost></link>\n", tail: "</links></networkStructure></network>"},
}

func (t template) write(w io.Writer, g *graph.Graph) error {
	if t.head != "" {
		fmt.Fprintf(w, t.head, g.N(), g.M())
	}
	for v := 0; v < g.N() && t.node != ""; v++ {
		fmt.Fprintf(w, t.node, v+t.first)
	}
	if t.middle != "" {
		fmt.Fprintf(w, t.middle, g.N(), g.M())
	}
	for v := range g.N() {
		for _, arc := range g.Arcs(v) {
			if arc.To > v {
				fmt.Fprintf(w, t.edge, v+t.first, arc.To+t.first, arc.Weight)
			}
		}
	}
	_, err := io.WriteString(w, t.tail)
	return err
}

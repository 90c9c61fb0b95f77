package runs

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"testing"

	"example.com/torpor/graph/gen"
)

// A request that resolves must give a task that fits the graph.
func FuzzRequest(f *testing.F) {
	f.Add(`{"id":"a","algorithm":"sssp","sources":["1","0","1"],"params":{"threshold":"1.5"},"slot":5}`)
	f.Add(`{"id":"a","algorithm":"aggregate","values":[{"node":"0","part":"x","value":"-1.5"},{"node":"1","part":"x","value":"2"},{"node":"2","value":"1e3"}]}`)
	f.Add(`{"id":"a","algorithm":"verify","params":{"property":"st-cut","from":"0","to":"2"},"subgraph":[["1","0"]]}`)
	f.Add(`{"id":"a","algorithm":"components","left_out":{"nodes":["1"],"links":[["0","2"]]}}`)
	whole, err := gen.Generate("cycle:3")
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var request Request
		if json.Unmarshal([]byte(text), &request) != nil {
			return
		}
		g, err := request.LeftOut.Remove(whole)
		if err != nil {
			return
		}
		entry, task, err := request.Resolve(g)
		if err == nil && (len(task.Sources) > g.N() || entry.NeedsSources == (task.Sources == nil) || task.Inputs != nil && len(task.Inputs) != g.N()) {
			t.Errorf("got %+v", task)
		}
	})
}

// The fuzzer would hardly get through gzip, so it writes the JSON inside.
func FuzzRecord(f *testing.F) {
	f.Add([]byte(`{"request":{"id":"a"},"status":"done","nodes":[{"name":"x","output":[{"name":"routes","value":{"kind":8,"items":[{}],"nodes":[0]}}]}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		var packed bytes.Buffer
		zip := gzip.NewWriter(&packed)
		_, _ = zip.Write(text)
		_ = zip.Close()
		record, err := Unpack(packed.Bytes())
		if err != nil {
			return
		}
		if repacked, err := record.Pack(); err == nil {
			if again, err := Unpack(repacked); err != nil || again.Summary().ID != record.Request.ID || len(again.Nodes) != len(record.Nodes) {
				t.Errorf("%+v came back as %+v, %v", record, again, err)
			}
		}
	})
}

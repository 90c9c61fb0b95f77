package read

import "testing"

var jsonReadings = []reading{
	{name: "NetworkX", text: `{"directed": true, "graph": {"nodes": 2, "edges": [[7, 8]]}, "links": [{"source": "a", "target": "\u00e9", "weight": 1.5, "x": NaN, "stats": {"weight": 9}}],
		"nodes": [{"id": "a", "name": "Oslo", "pos": [1, 2]}, {"id": "é"}, {"id": 7}]}`, rows: "7,, a,é,1.5", warning: "directed", details: "a=Oslo@1,2"},
	{name: "tuples", text: `{"nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "edges": [{"source": [0, 0], "target": [0, 1]}]}`, rows: `"(0, 0)","(0, 1)",1`},
	{name: "adjacency", text: `{"nodes": [{"id": 5}, {"id": 0}], "adjacency": [[{"id": 0, "weight": 2}], []]}`, rows: "0,5,2"},
	{name: "NetworkX 1", text: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}`, rows: "a,b,1", format: "json-by-position"},
	{name: "NetworkX 1 with numbers", text: `{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 0, "target": 1}]}`, rows: "1,2,1 3,,", format: "json-by-position", warning: "as positions"},
	{name: "NetworkX 1 by its graph", text: `{"graph": [], "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}`, rows: "0,2,1 1,,", format: "json-by-position", warning: "as positions"},
	{name: "ids or positions", text: `{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}`, rows: "0,1,1 2,,", warning: "--format json-by-position"},
	{name: "told ids", text: `{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}`, flags: "format=json", rows: "0,1,1 2,,"},
	{name: "told positions", text: `{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}`, flags: "format=json-by-position", rows: "0,2,1 1,,", format: "json-by-position"},
	{name: "d3 version 3", text: `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 4}]}`, rows: "a,b,4", format: "json-by-position", warning: `took "value"`},
	{name: "repeated names", text: `{"nodes": [{"name": "a"}, {"name": "a"}], "links": [{"source": 1, "target": 0}]}`, rows: "0,1,1", details: "0=a 1=a"},
	{name: "d3 after a simulation", text: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "a", "index": 0}, "target": {"id": "b"}, "dist": 2}]}`, rows: "a,b,2"},
	{name: "Cytoscape", text: `{"data": [], "elements": {"nodes": [{"data": {"id": "a", "name": "A"}, "position": {"x": 1, "y": 2}}, {"data": {"id": "b"}}],
		"edges": [{"data": {"source": "a", "target": "b", "weight": "3"}}]}}`, rows: "a,b,3", details: "a=A@1,2"},
	{name: "Cytoscape in one list", text: `[{"data": {"id": "e", "source": "a", "target": "b"}}, {"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "c"}}]`, rows: "a,b,1 c,,"},
	{name: "JSON Graph Format", text: `{"graph": {"nodes": {"a": {"label": "A"}, "b": {}}, "edges": [{"source": "a", "target": "b", "metadata": {"cost": 2}}]}}`, rows: "a,b,2", details: "a=A"},
	{name: "vis.js in capitals", text: `{"Nodes": [{"ID": 1}, {"ID": 2}], "Edges": [{"From": 1, "To": 2, "Length": 3},]}`, rows: "1,2,3"},
	{name: "records", text: `[{"a": "x", "b": "y", "weight": 2}]`, flags: "ends=a,b", rows: "x,y,2"},
	{name: "pairs", text: `{"nodes": ["a", "b", "c"], "edges": [["a", "b", 2], ["b", "c", {"weight": 3}]]}`, rows: "a,b,2 b,c,3"},
	{name: "stray end", text: `{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}`, rows: "a,b,1", warning: `such as "b"`},
	{name: "NetJSON", text: `{"type": "NetworkCollection", "collection": [{"type": "NetworkGraph", "nodes": [{"id": "a", "properties": {"hostname": "roof", "location": {"lat": 1, "lng": 2}}}, {"id": "b"}],
		"links": [{"source": "a", "target": "b", "cost": 1.25, "properties": {"weight": 9}}]}]}`, rows: "a,b,1.25", format: "netjson", source: "cost", details: "a=roof@2,1°"},
	{name: "attrs", text: `[{"source": "a", "target": "b", "attrs": {"weight": 3}}]`, rows: "a,b,3"},
	{name: "metrics", text: `[{"source": "a", "target": "b", "metrics": {"mbps": 3}}]`, rows: "a,b,1", warning: `one of "mbps"`},
	{name: "any other object", text: `[{"source": "a", "target": "b", "qos": {"delay": 3}}]`, rows: "a,b,1", warning: `one of "qos.delay"`},
}

var jsonRefusals = []refusal{
	{"no links", `{"type": "FeatureCollection", "features": []}`, "", `no list called "links"`},
	{"Graphviz", `{"_subgraph_cnt": 0, "objects": [], "edges": [{"tail": 0, "head": 1}]}`, "", "the DOT file"},
	{"no target", "{\"links\": [\n{\"source\": 1}]}", "", "net:2: a link lacks"},
	{"unknown keys", `[{"id": 1, "a": "x", "b": "y"}]`, "", "--ends"},
	{"null weight", "{\"links\": [{\"source\": 1, \"target\": 2, \"weight\": 1},\n{\"source\": 2, \"target\": 3, \"weight\": null}]}", "", "net:2: the edge from \"2\" to \"3\" has no value"},
	{"infinite weight", `{"links": [{"source": 1, "target": 2, "weight": Infinity}]}`, "", "not a number"},
	{"repeated id", `{"nodes": [{"id": 1}, {"id": "1"}], "links": []}`, "", "two nodes"},
	{"no id", `{"nodes": [{"id": 1}, {}], "links": []}`, "", "no id"},
	{"position past the list", `{"nodes": [{}, {}], "links": [{"source": 0, "target": 2}]}`, "", "not a position"},
	{"position past the names", `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 2}]}`, "", "not a position"},
	{"list of lists", "[[0, 1], [1, 0]]", "", "a matrix or edges"},
	{"two lists of links", `{"links": [[1, 2]], "edges": [[2, 3]]}`, "", "second list"},
	{"two documents", "{\"links\": []}\n{}", "", "net:2: text follows"},
	{"cut short", "{\"links\": [\n{\"source\": 1", "", "net:2: the text ends"},
	{"no comma", `{"links": [] "nodes": []}`, "", "a comma or }"},
	{"bad escape", `{"a": "C:\x"}`, "", "bad escape"},
}

func TestJSON(t *testing.T) {
	testReadings(t, "json", jsonReadings)
	testRefusals(t, jsonRefusals)
}

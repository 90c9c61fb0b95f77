package read

import "testing"

var edgeListReadings = []reading{
	{name: "SNAP", text: "# Nodes: 3 Edges: 2\r\n# FromNodeId\tToNodeId\r\n1\t7\r\n7 4000\r\n7\t9\r\n", rows: "1,7,1 7,9,1 7,4000,1", source: "hop count"},
	{name: "Rocketfuel", text: "San+Jose,+CA1 Reno,+NV2 2.5\nReno,+NV2 Boise,+ID3 4\n", rows: `"Boise,+ID3","Reno,+NV2",4 "Reno,+NV2","San+Jose,+CA1",2.5`, source: "column 3"},
	{name: "commas", text: "Room 1,Room 2\nRoom 2,New York\n", rows: "New York,Room 2,1 Room 1,Room 2,1"},
	{name: "commas and spaces", text: "a, b, 3\nb, c, 4\n", rows: "a,b,3 b,c,4"},
	{name: "decimal commas", text: "a b 1,5\nb c 2,25\n", rows: "a,b,1.5 b,c,2.25"},
	{name: "semicolons", text: "sep=;\na;b;1,5;\n;;;\nb;c;2;\n", rows: "a,b,1.5 b,c,2"},
	{name: "aligned with tabs", text: "a\t\tb\t1\nlonger\tb\t2\n", rows: "a,b,1 b,longer,2"},
	{name: "one edge", text: "a b", rows: "a,b,1"},
	{name: "arrows", text: "a -> b\nb -- c\n", rows: "a,b,1 b,c,1"},
	{name: "comments", text: "% net\na b 1 # first\n// b z 9\nb c 2\n", rows: "a,b,1 b,c,2"},
	{name: "commented header", text: "# my net\n# weight,source,target\n3e0,1,2\n", rows: "1,2,3", source: "weight"},
	{name: "commented header names a time", text: "# src dst stamp\n1 2 3\n", rows: "1,2,1", warning: `"stamp"`},
	{name: "flow network", text: "source,target,5\nsource,a,2\n", rows: "a,source,2 source,target,5"},
	{name: "NetworkX", text: "a b {'weight': 1.5, 'tags': ['x, y'], 'o': {'weight': 9}}\nb c {u'weight': np.float64(2.0)}\n", rows: "a,b,1.5 b,c,2", source: "weight"},
	{name: "NetworkX grid", text: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", rows: `"(0, 0)","(0, 1)",1 "(0, 1)","(1, 1)",1`},
	{name: "NumPy", text: "1.000000000000000000e+00 1.200000000000000000e+01 5.000000000000000000e-01\n", rows: "1,12,0.5"},
	{name: "KONECT", text: "% sym posweighted\n1 2\t5\t1100000000\n2 3\t6\t1100000001\n", flags: "weight=3", rows: "1,2,5 2,3,6"},
	{name: "SIF", text: "a pp b\nb pd c\n", flags: "ends=1,3 weight=none", rows: "a,b,1 b,c,1"},
	{name: "title", text: "Links of our lab network\n\na b 1\nb c 2\n", rows: "a,b,1 b,c,2", warning: "skipped line 1"},
	{name: "counts above weighted rows", text: "3 2\n1 2 7\n2 3 8\n", rows: "1,2,7 2,3,8", warning: "skipped line 1"},
	{name: "lone node", text: "a b\nb c\nd\n", rows: "a,b,1 b,c,1 d,,", warning: "line 3"},
	{name: "square, but no matrix", text: "1 2 5\n2 3 4\n3 1 7\n", rows: "1,2,5 1,3,7 2,3,4", warning: "--format matrix"},
	{name: "told that it is no matrix", text: "0 1\n1 0\n", flags: "format=edgelist", rows: "0,1,1", warning: "merged"},
	{name: "told that it is no header", text: "router1,router2\nrouter3,router4\n", flags: "format=edgelist", rows: "router1,router2,1 router3,router4,1"},
	{name: "told, but with a plain header", text: "source target\na b\n", flags: "format=edgelist", rows: "a,b,1", format: "csv"},
	{name: "told csv, but with no header", text: "a,b,1\n", flags: "format=csv", rows: "a,b,1"},
	{name: "first edge like a header", text: "u v\nv w\n", rows: "u,v,1 v,w,1", warning: "line 1 as an edge"},
	{name: "later edge like a header", text: "s,t\nt,w\nu,v\nv,w\n", rows: "s,t,1 t,w,1 u,v,1 v,w,1", warning: "line 3 as an edge"},
	{name: "a path through u and v", text: "t,u\nu,v\nv,w\n", rows: "t,u,1 u,v,1 v,w,1", warning: "line 2 as an edge"},
	{name: "matching", text: "a b\nc d\n", rows: "a,b,1 c,d,1", warning: "if it is a header"},
	{name: "told that times are weights", text: "a b 1100000000\n", flags: "weight=3", rows: "a,b,1100000000"},
}

var edgeListRefusals = []refusal{
	{"timestamps", "1 2 1082040961\n2 3 1082155839\n", "", "column 3 could be a time; pass --weight 3"},
	{"years", "a b 1999\nb c 2004\n", "", "could be a time"},
	{"dates", "a b 2024-01-31\n", "", "--weight none"},
	{"signed", "1|2|-1\n2|3|0\n", "", "-1 is negative; write a number of 0 or more, pass --weight"},
	{"four columns", "1 2 5 9\n2 3 6 9\n", "", "pass --weight with a column's number"},
	{"words in the third column", "a pp b\nb pd c\n", "", "and --ends"},
	{"missing weight", "a b 1\nb c\nc d 2\n", "", "net:2: the row has 2 cells, but most have 3"},
	{"missing first weight", "a b\nb c 1\nc d 2\n", "", "net:1: the row has 2 cells"},
	{"adjacency list", "0 1 2 3\n1 2\n2 3\n3\n", "", "net:1: the row has 4 cells"},
	{"header in other words", "boss,worker\nann,bob\nann,cy\n", "", "a header or an edge"},
	{"header over numbers", "a b c\n1 2 3\n", "", "name them with --ends"},
	{"data frame with no names", "0,1,2\na,b,5\nb,c,6\n", "", "a header or an edge"},
	{"counts or an edge", "3 2\n1 2\n1 3\n", "", "could count the nodes"},
	{"ends past the rows", "a b\n", "ends=1,3", "from 1 to 2"},
	{"GML under a title", "My net, v2\ngraph [\nnode [\nid 1\n]\n]\n", "", "net:2: this looks like GML"},
	{"no sources", ",b,1\n,c,2\n", "", "lacks its source"},
	{"name over two lines", "\"a\nb\",c,1\nc,d,2\n", "", "net:1: a quote"},
	{"adjacency list of names", "a b c\nb c\nc d\n", "", "net:1: the row has 3 cells"},
	{"NetworkX adjacency list", "#make.py\n# GMT Sat Dec 19 10:00:00 2026\n# \n0 1\n1 {}\n", "", "adjacency list format"},
	{"LGL", "# a\nb 1.5\n# b\nc 2\n", "", "LGL"},
	{"attributes alone", "a b {}\n {}\n", "", "net:2: the row has 0 cells"},
	{"one column", "a\nb\n", "", "no row with two nodes"},
	{"broken attributes", "a b {'weight' 1}\n", "", "net:1:"},
}

func TestEdgeList(t *testing.T) {
	testReadings(t, "edgelist", edgeListReadings)
	testRefusals(t, edgeListRefusals)
}

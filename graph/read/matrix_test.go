package read

import "testing"

var matrixReadings = []reading{
	{name: "bare", text: "0 1 0 0\n1 0 2.5 0\n0 2.5 0 0\n0 0 0 0\n", rows: "0,1,1 1,2,2.5 3,,", source: "matrix value", warning: "merged 2"},
	{name: "title and trailing tabs", text: "Delays in ms\n0\t1\t0\t0\t\n0\t0\t2\t0\t\n0\t0\t0\t3\t\n0\t0\t0\t0\t\n", rows: "0,1,1 1,2,2 2,3,3"},
	{name: "fractions cannot be nodes", text: "0,0.5\n0,0\n", rows: "0,1,0.5"},
	{name: "told", text: "0 1 0\n0 0 1\n0 0 0\n", flags: "format=matrix", rows: "0,1,1 1,2,1"},
	{name: "pandas", text: ",a,b,c\na,0.0,1.5,\nb,,0.0,inf\nc,2,NaN,0.0\n", rows: "a,b,1.5 a,c,2"},
	{name: "pandas with numbers", text: ",0,1,2\n0,0,4,0\n1,0,0,5\n2,0,0,0\n", rows: "0,1,4 1,2,5"},
	{name: "pandas with no index", text: "0,1,2,3\n0,4,0,0\n0,0,5,0\n0,0,0,6\n0,0,0,0\n", rows: "0,1,4 1,2,5 2,3,6"},
	{name: "nodes named like ends", text: ",u,v\nu,0,1\nv,0,0\n", rows: "u,v,1"},
	{name: "columns in another order", text: "km;b;a;c\na;1,5;-;-\nb;-;-;2\nc;-;-;-\n", rows: "a,b,1.5 b,c,2"},
	{name: "lower triangle", text: "Distances;;;\n;a;b;c\na;0\nb;3;0\nc;4;5;0\n", rows: "a,b,3 a,c,4 b,c,5"},
	{name: "R write.table", text: "\"a\" \"b\"\n\"a\" FALSE TRUE\n\"b\" NA FALSE\n", rows: "a,b,1"},
	{name: "R with no names", text: "\"\",\"V1\",\"V2\"\n\"1\",0,7\n\"2\",0,0\n", rows: "1,2,7"},
	{name: "R's mangled names", text: "\"\",\"New.York\",\"X7\"\n\"New York\",0,7\n\"7\",0,0\n", rows: "7,New York,7"},
	{name: "names above only", text: "a,b,c,d\n0,1,0,0\n0,0,1,0\n0,0,0,1\n0,0,0,0\n", rows: "a,b,1 b,c,1 c,d,1"},
	{name: "names beside only", text: "a 0 1 0 0\nb 0 0 1 0\nc 0 0 0 1\nd 0 0 0 0\n", rows: "a,b,1 b,c,1 c,d,1"},
	{name: "MATLAB ascii", text: "   0.0000000e+00   2.5000000e+00\n   0.0000000e+00   0.0000000e+00\n", rows: "0,1,2.5"},
}

var matrixRefusals = []refusal{
	{"or edges", "0 1 2\n1 0 3\n2 3 0\n", "", "--format matrix or --format edgelist"},
	{"or edges with times", "1 2 5 9\n2 3 6 9\n3 4 7 9\n4 1 8 9\n", "", "--format matrix or --format edgelist"},
	{"negative", ",a,b\na,0,-1\nb,1,0\n", "", "net:2: \"matrix value\" of the edge from \"a\" to \"b\": -1 is negative"},
	{"not square", "0 1 1 1 1 1 1\n1 0 1 1 1 1 1\n", "", "--format matrix says"},
	{"told, but not square", "0 1 1\n1 0 1\n", "format=matrix", "2 rows of 3 cells"},
	{"short row", "0 1 1\n1 0\n1 1 0\n1 1 0\n", "format=matrix", "net:2:"},
	{"word", "0 1 1\n1 0 x\n1 1 0\n", "format=matrix", `net:2: "x" is not a number`},
	{"word under names", ",a,b,c\na,0,1,2\nb,1,0,#DIV/0!\nc,2,1,0\n", "", `net:3: "#DIV/0!" is not a number`},
	{"bipartite", ",x,y\na,0,1\nb,1,0\n", "", `the row "a" has no column`},
	{"repeated name", ",a,a\na,0,1\na,1,0\n", "", "two nodes"},
}

func TestMatrix(t *testing.T) {
	testReadings(t, "matrix", matrixReadings)
	testRefusals(t, matrixRefusals)
}

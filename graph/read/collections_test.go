package read

import "testing"

func sndlib(nodes, links string) string {
	return "?SNDlib native format; type: network; version: 1.0\nMETA (\n unit = MBITPERSEC\n)\n# <node_id> [(<longitude>, <latitude>)]\nNODES (\n" + nodes +
		"\n)\nLINKS (\n" + links + "\n)\nDEMANDS (\n D ( a z ) 1 34.00 UNLIMITED\n)\nADMISSIBLE_PATHS (\n D (\n  P ( L1 )\n )\n)\n"
}

func sndlibXML(kind, link string) string {
	return `<network><networkStructure><nodes coordinatesType="` + kind + `"><node id="a"><coordinates><x>0</x><y>0</y></coordinates></node>
		<node id="b"><coordinates><x>0</x><y>1</y></coordinates></node></nodes><links><link id="L1"><source>a</source><target>b</target>` + link + `
		<additionalModules><addModule><capacity>20</capacity><cost>3580</cost></addModule></additionalModules></link></links></networkStructure>
		<demands><demand><source>a</source><target>z</target></demand></demands></network>`
}

var sndlibReadings = []reading{
	{name: "coordinates", text: sndlib("a ( 100 0 )\nb (100 1)\nc", "L1 ( a b ) 0.00 0.00 0.00 0.00 ( 40.00 3290.00 )"), rows: "a,b,111 c,,", source: "great-circle km", details: "a=@100,0° b=@100,1°"},
	{name: "routing cost", text: sndlib("a ( 0 0 )\nb ( 0 1 )", "L1 ( a b ) 0 0 2.5 9 ( )"), rows: "a,b,2.5", source: "routingCost"},
	{name: "some routing costs", text: sndlib("a\nb\nc", "L1 ( a b ) 0 0 2 0 ( )\nL2 ( b c ) 0 0 0 0 ( )"), rows: "a,b,1 b,c,1", warning: "is 0 on 1 link"},
	{name: "setup cost", text: sndlib("a\nb", "L1 ( a b ) 0 0 2.5 9 ( )"), flags: "weight=setup_cost", rows: "a,b,9"},
	{name: "pixels", text: sndlib("a ( 283 248 )\nb ( 451 201 )", "L1 ( a b ) 0 0 0 0 ( )"), rows: "a,b,1", source: "hop count", warning: "--weight", details: "a=@283,248 b=@451,201"},
	{name: "XML", text: sndlibXML("geographical", "<preInstalledModule><capacity>1</capacity><cost>7</cost></preInstalledModule>"), rows: "a,b,111", format: "sndlib-xml"},
	{name: "XML routing cost", text: sndlibXML("geographical", "<routingCost>3</routingCost>"), rows: "a,b,3", format: "sndlib-xml"},
	{name: "XML pixels", text: sndlibXML("pixel", ""), rows: "a,b,1", format: "sndlib-xml", details: "a=@0,0 b=@0,1"},
}

var sndlibRefusals = []refusal{
	{"cut short", "NODES (\n a\n)\nLINKS (\n", "", "net:4: this section is never closed"},
	{"link with one end", sndlib("a", "L1 ( a ) 0 0 0 0 ( )"), "", "net:10: a link starts"},
	{"node with one coordinate", sndlib("a ( 1 )", ""), "", "net:7: a node is written"},
	{"model", "?SNDlib native format; type: model\nLINK_MODEL = UNDIRECTED\n", "", "outside a section"},
	{"another kind of network", "<network><nodes/></network>", "", "not SNDlib's"},
}

const repetitaNodes = "NODES 3\nlabel x y\nOslo 10 60\nNew York -74 41\nx 0 0\n\n"

var repetitaReadings = []reading{
	{name: "plain", text: repetitaNodes + "EDGES 2\nlabel src dest weight bw delay\nl0 0 1 5 100 1913\nl1 1 0 4 100 1913\n",
		rows: "0,1,4 2,,", source: "weight", warning: "merged 1", details: "0=Oslo@10,60 1=New York@-74,41 2=x@0,0"},
	{name: "no layout", text: "NODES 1\nlabel x y\na 0.0 0.0\nEDGES 0\n", rows: "0,,", warning: "directed", details: "0=a"},
	{name: "delay", text: repetitaNodes + "EDGES 1\nl0 0 1 5 100 1913\n", flags: "weight=delay", rows: "0,1,1913 2,,", warning: "directed"},
}

var repetitaRefusals = []refusal{
	{"cut short", repetitaNodes + "EDGES 2\nl0 0 1 5 1 1\n", "", "net:7: this line counts 2 edges, but the file has 1"},
	{"no edges", repetitaNodes, "", "EDGES COUNT"},
	{"position past the list", repetitaNodes + "EDGES 1\nl0 0 3 5 1 1\n", "", "from 0 to 2"},
	{"short edge", repetitaNodes + "EDGES 1\nl0 0 1\n", "", "net:8:"},
}

var dimacsReadings = []reading{
	{name: "shortest paths", text: "c from,to\nc\nP SP 3 2\nA 1 2 4\na 2 01 6\n", rows: "1,2,4 3,,", source: "length", warning: "directed"},
	{name: "colouring, counted both ways", text: "p edge 2 2\nn 1 5\ne 1 2\n", rows: "1,2,1", source: "hop count", warning: "counts 2 edges"},
	{name: "a capacity is no length", text: "p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n", rows: "1,2,1", warning: `"capacity"`},
	{name: "least cost", text: "p min 2 1\na 1 2 0 9 3\n", rows: "1,2,3", source: "cost", warning: "directed"},
	{name: "PACE", text: "p tw 2 1\n1 2\n", rows: "1,2,1"},
	{name: "from 0", text: "p edge 3 1\nv 1 5 6\ne 0 1 2\n", rows: "0,1,2 2,,", warning: "numbered from 0", details: "1=@5,6"},
}

var dimacsRefusals = []refusal{
	{"cut short", "p sp 3 2\na 1 2 4\n", "", "net:1: this line counts 2 edges, but the file has 1"},
	{"node past the count", "p sp 2 1\na 1 3 4\n", "", `net:2: "3" is not a node from 1 to 2`},
	{"one node too many", "p sp 2 1\na 0 2 4\n", "", "both 0 and 2"},
	{"negative", "p sp 2 1\na 1 2 -4\n", "", "--weight none"},
	{"coordinates only", "p aux sp co 2\nv 1 2 3\n", "", ".gr file"},
	{"formula", "p cnf 2 1\n1 -2 0\n", "", "formula"},
	{"no problem line", "a 1 2 3\n", "format=dimacs", "p sp NODES ARCS"},
}

const marketBanner = "%%MatrixMarket matrix "

var marketReadings = []reading{
	{name: "symmetric", text: marketBanner + "coordinate real symmetric\n%\n  3 3 3\n1 1 -4\n2 1 .5\n3 2 1.5D+01\n", rows: "1,2,0.5 2,3,15", source: "matrix value", warning: "self-loop"},
	{name: "Network Repository", text: "%MatrixMarket matrix coordinate pattern symmetric \n3 3 1\n2 1\n", rows: "1,2,1 3,,", source: "hop count"},
	{name: "pattern with values", text: marketBanner + "coordinate pattern symmetric\n2 2 1\n2 1 7\n", rows: "1,2,1", warning: `"matrix value"`},
	{name: "real with none", text: marketBanner + "coordinate real general\n2 2 1\n2 1\n", rows: "1,2,1", warning: "directed"},
	{name: "stored zero", text: marketBanner + "coordinate integer symmetric\n2 2 1\n2 1 0\n", rows: "1,2,0", warning: "1 stored zero"},
	{name: "dense", text: marketBanner + "ARRAY REAL GENERAL\n2 2\n0\n3\n0\n0\n", rows: "1,2,3"},
	{name: "dense triangle", text: marketBanner + "array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", rows: "1,2,1 2,3,2"},
	{name: "dense and skew", text: marketBanner + "array real skew-symmetric\n3 3\n1\n0\n2\n", rows: "1,2,1 2,3,2"},
	{name: "complex", text: marketBanner + "coordinate complex hermitian\n2 2 1\n2 1 0 1\n", flags: "weight=none", rows: "1,2,1"},
	{name: "no banner", text: "2 2 1\n2 1 5\n", flags: "format=matrix-market", rows: "1,2,5", warning: "directed"},
}

var marketRefusals = []refusal{
	{"Laplacian", marketBanner + "coordinate real symmetric\n2 2 1\n2 1 -1\n", "", "net:3: \"matrix value\" of the edge"},
	{"rectangular", marketBanner + "coordinate real general\n2 3 0\n", "", "square"},
	{"complex", marketBanner + "coordinate complex general\n", "", "--weight none"},
	{"no sizes", marketBanner + "coordinate pattern general\n2 1\n", "", "--format edgelist"},
	{"cut short", marketBanner + "coordinate real symmetric\n3 3 2\n2 1 1\n", "", "counts 2 values"},
	{"overfull", marketBanner + "array real general\n1 1\n0\n0\n", "", "net:4: the matrix is full"},
}

func TestSNDlib(t *testing.T) {
	testReadings(t, "sndlib", sndlibReadings)
	testRefusals(t, sndlibRefusals)
}

func TestRepetita(t *testing.T) {
	testReadings(t, "repetita", repetitaReadings)
	testRefusals(t, repetitaRefusals)
	if got, err := parse([]byte(repetitaReadings[0].text), Options{}); err != nil || got.Conditions != nil {
		t.Errorf("a delay of unknown unit would be applied to links: %+v, %v", got, err)
	}
}

func TestDIMACS(t *testing.T) {
	testReadings(t, "dimacs", dimacsReadings)
	testRefusals(t, dimacsRefusals)
}

func TestMatrixMarket(t *testing.T) {
	testReadings(t, "mtx", marketReadings)
	testRefusals(t, marketRefusals)
}

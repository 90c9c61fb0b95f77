package read

import "testing"

const plainHeader = "source,target,weight\n"

var csvReadings = []reading{
	{name: "plain", text: plainHeader + "a,b,1.5\nb,c,0\nd,,\n", rows: "a,b,1.5 b,c,0 d,,", source: "weight"},
	{name: "spreadsheet", text: "\uFEFFsep=;\r\nLinks from A to B;;\r\n;;\r\nFROM;TO;Weight\r\n a ; b ;1,5\r\n;;\r\nb;c;1.234,5", rows: "a,b,1.5 b,c,1234.5"},
	{name: "tabs", text: "\tSrc ID\tDst ID\tLength (km)\r0\tNew York\tb\t2\r", rows: "New York,b,2", source: "Length (km)"},
	{name: "spaces", text: "source  target weight\na b   2 \n", rows: "a,b,2"},
	{name: "bars and reversed columns", text: "cost|target|source\n2|b|a\n", rows: "a,b,2"},
	{name: "comments", text: "# from,to\n" + plainHeader + "# a,z,9\na,b,2\n#end\n% end\n", rows: "a,b,2"},
	{name: "numbered rows", text: "#,source,target,dist\n1,a,b,2\n", rows: "a,b,2"},
	{name: "hash in a name", text: plainHeader + "#a,b,2\n", rows: `"#a",b,2`, warning: "line 2 starts with #"},
	{name: "quotes", text: "source,target,note\n\"a, \"\"x\"\"\", \" b\",\"two\nlines\"\n", rows: `" b","a, ""x""",1`},
	{name: "joined files", text: plainHeader + "a,b,1\n\uFEFF" + plainHeader + "b,c,2\n", rows: "a,b,1 b,c,2"},
	{name: "no weight", text: "source,target\na,b\n", rows: "a,b,1", source: "hop count"},
	{name: "unknown number", text: "source,target,mbps\na,b,9\n", rows: "a,b,1", warning: `--weight NAME to use one of "mbps"`},
	{name: "chosen", text: "source,target,weight,Mbps\na,b,2,9\n", flags: "weight=mbps", rows: "a,b,9", source: "Mbps"},
	{name: "none", text: plainHeader + "a,b,-2\n", flags: "weight=none", rows: "a,b,1"},
	{name: "weight beats length", text: "source,target,dist,weight\na,b,2,9\n", rows: "a,b,9"},
	{name: "numbered ends", text: "station1,station2,line,time\n1,2,7,3\n", rows: "1,2,3", warning: `took "time"`},
	{name: "simplified", text: plainHeader + "a,b,4\nb,a,3\nc,c,1\n", rows: "a,b,3 c,,", warning: "merged 1 parallel or opposite edge, keeping the lightest; dropped 1 self-loop"},
	{name: "rounded", text: plainHeader + "a,b,0.1234565\n", rows: "a,b,0.123457", warning: "rounded 1 weight"},
	{name: "code page", text: plainHeader + "Malm\xf6,b,1\n", rows: "Malmö,b,1", warning: "Windows-1252"},
	{name: "three places", text: plainHeader + "a,b,1.234\n", rows: "a,b,1.234"},
	{name: "grouped by commas", text: plainHeader + "a,b,\"1,234\"\nb,c,2.5\nc,d,1.125\n", rows: "a,b,1234 b,c,2.5 c,d,1.125"},
	{name: "grouped by points", text: "u;v;w\na;b;1.234\nb;c;2,5\nc;d;1,125\n", rows: "a,b,1234 b,c,2.5 c,d,1.125"},
	{name: "grouped by spaces", text: "u;v;w\na;b;1\u00a0234\n", rows: "a,b,1234"},
	{name: "likely a fraction", text: "u;v;w\na;b;1,234\n", rows: "a,b,1.234", warning: "as a fraction"},
	{name: "lookalikes", text: "source,target\n1,2.0\n2,3\n", rows: "1,2.0,1 2,3,1", warning: `"2" and "2.0"`},
	{name: "lookalike exponents", text: "source,target\n1.0E+00,1e+00\n", rows: "1.0E+00,1e+00,1", warning: "two nodes"},
	{name: "ends by name", text: "Netz\nQuelle;Ziel;Länge\na;b;1,5\n", flags: "ends=quelle,Ziel weight=Länge", rows: "a,b,1.5"},
	{name: "ends by number", text: "x,y,z,q\n7,a,b,2\n", flags: "ends=2,3 weight=4", rows: "a,b,2", source: "column 4"},
	{name: "other ends than the usual", text: "source,target,from,to\na,b,c,d\n", flags: "ends=from,to", rows: "c,d,1"},
	{name: "times beside the ends", text: "source,target,start,end,weight\na,b,1,2,3\n", rows: "a,b,3"},
	{name: "the only two columns left", text: "hero,weight,villain\na,2,b\n", rows: "a,b,2", warning: `"hero" and "villain" as the ends`},
	{name: "told that there is a header", text: "boss,worker\na,b\nb,c\n", flags: "format=csv", rows: "a,b,1 b,c,1", warning: "as the header"},
	{name: "told that the doubtful line is one", text: "node1,node2\nnode1,node3\n", flags: "format=csv", rows: "node1,node3,1"},
	{name: "R write.table", text: "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 3\n\"2\" \"b\" \"c\" 4\n", rows: "a,b,3 b,c,4"},
	{name: "pandas, square by chance", text: ",source,target,weight\n0,0,1,5\n1,1,0,6\n2,2,3,0\n", rows: "0,1,5 2,3,0", warning: "merged"},
	{name: "nodes named like columns", text: plainHeader + "target,1,2\nweight,2,3\n", rows: "1,target,2 2,weight,3"},
	{name: "MATLAB writetable", text: "EndNodes_1,EndNodes_2,Weight\n1,2,3\n", rows: "1,2,3"},
	{name: "title above spaces", text: "Our lab\nsource target weight\na b 2\n", rows: "a,b,2"},
	{name: "defused formula", text: plainHeader + "'=a,'b,1\n", rows: "'b,'=a,1"},
	{name: "row above the header", text: "a,b\nsource,target\nc,d\n", rows: "c,d,1", warning: "skipped line 1"},
}

var csvRefusals = []refusal{
	{"negative", "source,target,weight,note\na,b,1,\"x\ny\"\n\nb,c,-2\n", "", `net:5: "weight" of the edge from "b" to "c": -2 is negative; write`},
	{"NaN", plainHeader + "a,b,NaN\n", "", "net:2:"},
	{"missing", plainHeader + "a,b,1\nb,c\n", "", "net:3: the edge from \"b\" to \"c\" has no value"},
	{"overflow", plainHeader + "a,b,1e30\n", "", "above the limit"},
	{"two lengths", "source,target,delay,cost\na,b,1,2\n", "", `"delay", "cost"; choose with --weight`},
	{"two weights", "source,target,weight,weight\na,b,1,2\n", "", "two values"},
	{"two sources", "source,target,Source\na,b,c\n", "", "two columns"},
	{"unknown attribute", plainHeader + "a,b,1\n", "weight=km", `one of "weight"`},
	{"thousands or fraction", plainHeader + "a,b,\"1,234\"\n", "", "write 1234 or 1,2340"},
	{"points among semicolons", "u;v;w\na;b;12.000\nb;c;7\n", "", "write 12000 or 12.0000"},
	{"bare decimal comma", plainHeader + "a,b,1,5\n", "", "more cells"},
	{"other delimiter", plainHeader + "a;b;1\n", "", "lacks an end"},
	{"total", plainHeader + "a,b,1\nTotal,,1\n", "", "net:3: the row has a weight but no target"},
	{"no source", plainHeader + ",b,1\n", "", "lacks its source"},
	{"open quote", plainHeader + "\"a,b,1\n", "", "never closed"},
	{"stray quote", plainHeader + "\"a\"x,b,1\n", "", "closing quote"},
	{"control character", plainHeader + "a\x1b,b,1\n", "", "control character"},
	{"edge like a header", "router1,router2\nrouter3,router4\n", "", "header or an edge"},
	{"two pairs of ends", "src,dst,from,to\na,b,c,d\n", "", `"from" and "to", or "src" and "dst"; choose with --ends`},
	{"unknown ends", "line,a,b,weight\n1,2,3,4\n", "", "name them with --ends"},
	{"mistyped ends", "a,b,weight\n1,2,3\n", "ends=a,c", `check --ends against "a", "b", "weight"`},
	{"ends past the header", plainHeader + "a,b,1\n", "ends=1,4", "from 1 to 3"},
	{"one end twice", plainHeader + "a,b,1\n", "ends=1,1", "two different"},
	{"sorted with its header", "a,b,1\n" + plainHeader + "t,b,2\n", "", "net:2: this looks like the header, but line 1"},
	{"header only", plainHeader, "", "no nodes"},
}

func TestCSV(t *testing.T) {
	testReadings(t, "csv", csvReadings)
	testRefusals(t, csvRefusals)
}

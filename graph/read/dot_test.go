package read

import "testing"

var dotReadings = []reading{
	{name: "chains and comments", text: "/* x */ // y\n# 1 \"cpp\"\nSTRICT Graph \"a net\"\n{ rankdir=LR; graph [a=b]\na -- \"b\" -- c [weight=2] d }", rows: "a,b,2 b,c,2 d,,", source: "weight"},
	{name: "subgraphs", text: "graph{a--{b c b};subgraph s{d--e}--f; g,h--a}", rows: "a,b,1 a,c,1 a,g,1 a,h,1 d,e,1 d,f,1 e,f,1"},
	{name: "defaults have scope", text: "graph { edge [len=2] a--b { edge [len=3] b--c } c--d; d--e [len=4][color=red; bold] }", rows: "a,b,2 b,c,3 c,d,2 d,e,4", source: "len"},
	{name: "the format's default", text: "graph { a--b [weight=5] b--c }", rows: "a,b,5 b,c,1", warning: `1 edge with no "weight"`},
	{name: "ports and strings", text: "digraph { \"a\" + \"b\":p:n -> \"c\\\nd\\\"\":s }", rows: `ab,"cd""",1`, warning: "directed"},
	{name: "unquoted by a script", text: "graph { 10.0.0.1--core-1 [weight=1e+03] -1 }", rows: "-1,, 10.0.0.1,core-1,1000"},
	{name: "labels and layout", text: `graph { node [label="\N"] a [label="New\nYork &amp; \N", pos="1,2!"] b [label=<<b>Big</b> &lt;>] a [shape=box] c [pos="(3, 4)"] }`,
		rows: "a,, b,, c,,", details: "a=New York & a@1,2 b=Big < c=@3,4"},
	{name: "numbers as labels", text: `graph { a--b [label=" 7"] }`, rows: "a,b,7", source: "label", warning: `took "label"`},
	{name: "words as labels", text: `graph { a--b [label=fibre] b--c }`, rows: "a,b,1 b,c,1", source: "hop count"},
	{name: "weight beats label", text: `graph { a--b [label=7, weight="1.5"] }`, rows: "a,b,1.5"},
	{name: "olsrd", text: `digraph topology { "a" -> "b"[label="2.096"]; "a" -> "10.0.0.0/8"[label="HNA"]; "b" -> "c"[label="INFINITE"]; }`,
		rows: "10.0.0.0/8,a,1 a,b,2.096 c,,", warning: "as 1 on 1 edge\nleft out 1 edge labelled INFINITE"},
	{name: "labels with units", text: `graph { a--b [label="10ms"] }`, rows: "a,b,1", warning: `one of "label"`},
}

var dotRefusals = []refusal{
	{"mixed labels", "graph { a--b [label=3]\nb--c [label=slow] }", "", "net:2: \"label\" of the edge"},
	{"negative", "graph { a--b [weight=-1] }", "", "is negative"},
	{"cut short", "graph {\na --", "", "net:2: the file ends"},
	{"open quote", "graph {\n\"a }", "", "net:2: a quote is never closed"},
	{"open comment", "graph { a /* }", "", "comment is never closed"},
	{"stray sign", "graph { a - b }", "", `stray "-"`},
	{"closed early", "graph { a } b -- c }", "", "outside the graph"},
	{"two graphs", "graph { a } graph { b }", "", "second graph"},
	{"reopened subgraph", "graph { subgraph s { a } b -- subgraph s { } }", "", "several places"},
	{"empty name", `graph { "" }`, "", "empty name"},
}

func TestDOT(t *testing.T) {
	testReadings(t, "dot", dotReadings)
	testRefusals(t, dotRefusals)
}

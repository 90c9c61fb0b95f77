package read

import "testing"

const weightKey = `<key id="w" for="edge" attr.name="weight"/>`

func graphml(keys, body string) string {
	return `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + keys + "<graph edgedefault=\"undirected\">\n" +
		body + `<node id="a"/><node id="b"/></graph></graphml>`
}

func edgeAB(content string) string { return `<edge source="a" target="b">` + content + `</edge>` }

var graphmlReadings = []reading{
	{name: "default", text: graphml(`<key id="w" attr.name="weight"><desc>5</desc><default>2</default></key>`,
		edgeAB(`<data key="w"> <![CDATA[3]]> </data>`)+`<node id="c"/><edge source="b" target="c"/>`), rows: "a,b,3 b,c,2"},
	{name: "a key per type", text: graphml(weightKey+`<key id="x" for="edge" attr.name="weight"/>`,
		edgeAB(`<data key="w">1</data>`)+`<node id="c"/><edge source="b" target="c"><data key="x">2.5</data></edge>`), rows: "a,b,1 b,c,2.5"},
	{name: "key shared with nodes", text: graphml(weightKey+`<key id="w" for="node" attr.name="lat"/>`, edgeAB(`<data key="w">4</data>`)), rows: "a,b,4"},
	{name: "undeclared key", text: graphml("", edgeAB(`<data key="weight">4</data>`)), rows: "a,b,4"},
	{name: "unused key", text: graphml(weightKey, edgeAB("")), rows: "a,b,1", source: "hop count"},
	{name: "on the element", text: graphml("", `<edge source="a" target="b" weight="4" directed="true"/>`), rows: "a,b,4", warning: "directed"},
	{name: "entities", text: `<!DOCTYPE graphml [<!ENTITY co "C&#246;">]>` + graphml("", `<node id="&co;&amp;&eacute;"/>`), rows: "Cö&é,, a,, b,,"},
	{name: "declared encoding", text: `<?xml version="1.0" encoding="windows-1251"?>` + graphml("", "<node id=\"\xcc\"/>"), rows: "a,, b,, М,,"},
	{name: "stale declaration", text: `<?xml version="1.1" encoding="utf-16"?>` + graphml("", edgeAB("")), rows: "a,b,1"},
	{name: "nested", text: graphml("", `<node id="g"><graph><node id="g::1"/><edge source="g::1" target="a"/></graph></node>`), rows: "a,g::1,1 b,, g,,", warning: "nested"},
	{name: "yEd label", text: graphml(`<key id="d" for="edge" yfiles.type="edgegraphics"/>`,
		edgeAB(`<data key="d"><y:PolyLineEdge><y:EdgeLabel>7<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge></data>`)), flags: "weight=label", rows: "a,b,7"},
	{name: "labels and layout", text: graphml(`<key id="n" for="node" attr.name="name"/>`, `<node id="c"><data key="n">Oslo</data><data key="x">1</data><data key="y">2</data></node>`+
		`<node id="d"><data key="g"><y:ShapeNode><y:Geometry x="3" y="4"/><y:NodeLabel>Core<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>`),
		rows: "a,, b,, c,, d,,", details: "c=Oslo@1,2 d=Core@3,-4"},
	{name: "coordinates", text: graphml(`<key id="y" for="node" attr.name="Latitude"><default>0</default></key><key id="x" for="node" attr.name="Longitude"><default>0</default></key>`,
		`<node id="c"><data key="x">180</data></node><edge source="a" target="c"/>`), rows: "a,c,20015 b,,", source: "great-circle km"},
}

var graphmlRefusals = []refusal{
	{"negative", graphml(weightKey, edgeAB("\n<data key=\"w\">-1</data>")), "", "net:3:"},
	{"cut short", "<graphml><graph>\n<node id=\"a\"/>", "", "net:2: malformed XML"},
	{"hyperedge", graphml("", "<hyperedge/>"), "", "hyperedges"},
	{"repeated id", graphml("", `<node id="a"/>`), "", "two nodes"},
	{"two graphs", graphml("<graph/>", ""), "", "second graph"},
	{"late key", "<graphml><graph>" + edgeAB(`<data key="w">4</data>`) + "</graph>" + weightKey + "</graphml>", "", "after its use"},
	{"unknown encoding", `<?xml version="1.0" encoding="runes"?><graphml/>`, "", `"runes"`},
	{"entity within an entity", `<!DOCTYPE graphml [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>` + graphml("", `<node id="&b;"/>`), "", "&b;"},
}

func TestGraphML(t *testing.T) {
	testReadings(t, "graphml", graphmlReadings)
	testRefusals(t, graphmlRefusals)
}

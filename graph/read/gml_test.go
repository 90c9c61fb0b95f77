package read

import "testing"

func gml(body string) string { return "graph [ node [ id 1 ] node [ id 2 ]\n" + body + "\n]\n" }

var gmlReadings = []reading{
	{name: "ids are names", text: "Creator \"x\"\nVersion 2.2\n# note\ngraph\n[\nedge[source 7 target \"M&#246; &amp; co\" weight 2.5E0]\nnode[id 7 label \"[a] #1\"]node[id \"M&#246; &amp; co\"]node[id 9]]", rows: "7,Mö & co,2.5 9,,"},
	{name: "graphics", text: gml(`edge [ graphics [ weight 9 source 5 ] source 1 target 2 dist 3 ]`), rows: "1,2,3", source: "dist"},
	{name: "attributes named like keys", text: gml(`node [ ID 8 id "c" ] edge [ source 1 target "c" Source "atlas" ]`), rows: "1,c,1 2,,"},
	{name: "backslashes", text: gml(`edge [ a "C:\" b "say \"hi\" now" source 1 target 2 weight 4 ]`), rows: "1,2,4"},
	{name: "gephi", text: gml(`directed 1 edge [ id 0 source 1 target 2 value 4.0 ]`), rows: "1,2,4", warning: "directed"},
	{name: "undeclared end", text: gml(`edge [ source 1 target 3 ]`), rows: "1,3,1 2,,", warning: `such as "3"`},
	{name: "coordinates", text: `graph [
		node [ id 1 Latitude 0 Longitude 0 ] node [ id 2 Latitude 0 Longitude 0 ] node [ id 3 Latitude 0 Longitude 1 ]
		node [ id 4 lat 90 lon 1 ] node [ id 5 Latitude NaN Longitude NaN ]
		edge [ source 1 target 2 LinkSpeedRaw 1e9 ] edge [ source 2 target 3 ] edge [ source 4 target 5 ]
		edge [ source 3 target 4 ] edge [ source 4 target 3 ] edge [ source 3 target 4 ] ]`,
		rows: "1,2,0 2,3,111 3,4,10008 4,5,111", source: "great-circle km", warning: "111 km, to 1 edge"},
	{name: "labels and layout", text: `graph [ node [ id 1 label "Malm&#246;" graphics [ x 1 y 2 ] ] node [ id 2 name "igraph" pos 3 pos 4 ] ]`, rows: "1,, 2,,", details: "1=Malmö@1,2 2=igraph@3,4"},
	{name: "yEd's y grows downwards", text: `Creator "yFiles" graph [ node [ id 1 graphics [ x 1 y 2 ] ] ]`, rows: "1,,", details: "1=@1,-2"},
	{name: "one building", text: `graph [ node [ id 1 lat 1 lon 2 ] node [ id 2 lat 1.001 lon 2 ] edge [ source 1 target 2 ] ]`, rows: "1,2,0", warning: "all weigh 0 km", details: "1=@2,1° 2=@2,1.001°"},
	{name: "too few coordinates", text: gml(`node [ id 3 lat 1 lon 1 ] edge [ source 1 target 3 ]`), rows: "1,3,1 2,,", source: "hop count", warning: "both ends"},
	{name: "drawn text", text: gml(`edge [ source 1 target 2 LabelGraphics [ text "7" fontSize 12 ] ]`), rows: "1,2,1", warning: `one of "LabelGraphics.text"`},
}

var gmlRefusals = []refusal{
	{"infinite", gml("edge [ source 1 target 2\nweight +INF ]"), "", "net:3:"},
	{"missing weight", gml("edge [ source 1 target 2 weight 1 ]\nedge [ source 2 target 1 ]"), "", "net:3: the edge from \"2\" to \"1\" has no value"},
	{"projected coordinates", gml("node [ id 3 lat 5400000 lon 1 ]"), "", "not in degrees"},
	{"repeated id", gml("node [ id 1 ]"), "", "net:2: two nodes"},
	{"no id", gml(`node [ label "a" ]`), "", "no id"},
	{"no target", gml("edge [ source 1 ]"), "", "its target"},
	{"no value", gml("edge [ source ]"), "", "no value"},
	{"no key", gml("edge [ 1 2 ]"), "", "where a key"},
	{"cut short", "graph [ node [ id 1 ]", "", "never closed"},
	{"open quote", gml(`label "a`), "", "quote is never closed"},
	{"closed early", gml("] edge [ source 1 target 2 ]"), "", "outside the graph"},
	{"two graphs", gml("") + gml(""), "", "second graph"},
}

func TestGML(t *testing.T) {
	testReadings(t, "gml", gmlReadings)
	testRefusals(t, gmlRefusals)
}

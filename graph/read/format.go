package read

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

const (
	sniffBytes  = 64 << 10
	convertCure = "export it as GraphML, GML, or CSV with the header source,target,weight"

	csvFormat        = "csv"
	edgeListFormat   = "edgelist"
	matrixFormat     = "matrix"
	jsonFormat       = "json"
	byPositionFormat = "json-by-position"
	netJSONFormat    = "netjson"
	sndlibXMLFormat  = "sndlib-xml"
)

// lazily puts off compiling a pattern: every daemon links this package, and few of them read a graph.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// format is a kind of text file. A parser that serves several sets the draft's format to the one that it finds.
type format struct {
	name    string
	aliases []string
	start   func() *regexp.Regexp // nil if another entry recognises the format
	parse   func(text string, d *draft) error
	hasEnds bool // --ends applies
}

// formats is in order of precedence. Whatever matches none of them is some kind of table.
var formats = []format{
	{name: csvFormat, aliases: []string{"tsv"}, parse: parseTabular, hasEnds: true},
	{name: edgeListFormat, aliases: []string{"edges", "snap", "rocketfuel", "ncol"}, parse: parseTabular, hasEnds: true},
	{name: matrixFormat, aliases: []string{"adjacency", "adjacencymatrix"}, parse: parseMatrix},
	{name: "graphml", start: lazily(`^\s*<(\?|!|\w[\w:.-]*(\s+[\w:.-]+\s*=|\s*/?>\s*(<|$)))`), parse: parseXML},
	{name: jsonFormat, aliases: []string{"nodelink", "nodelinkjson"}, start: lazily(`^(\s|//.*\n)*(\{(\s|//.*\n)*["'}]|\[\s*[\[{"\]])`), parse: parseJSON, hasEnds: true},
	{name: byPositionFormat, parse: parseJSON, hasEnds: true},
	{name: netJSONFormat, parse: parseJSON},
	{name: "mtx", aliases: []string{"matrixmarket", "mm"}, start: lazily(`(?i)^\s*%+\s*MatrixMarket\s`), parse: parseMatrixMarket},
	{name: "sndlib", aliases: []string{"sndlibnative"}, start: lazily(`(?i)^(\s|#.*\n)*(\?SNDlib|(META|NODES)\s*\(\s*\n)`), parse: parseSNDlib},
	{name: sndlibXMLFormat, parse: parseXML},
	{name: "dimacs", aliases: []string{"gr"}, start: lazily(`(?i)^(\s|(c|#|%).*\n)*p[ \t]+([a-z]+[ \t]+\d+[ \t]+\d|aux[ \t]+sp)`), parse: parseDIMACS},
	{name: "repetita", start: lazily(`(?i)^(\s|#.*\n)*NODES[ \t]+\d+(\s|#.*\n)+label[ \t]`), parse: parseRepetita},
	{name: "dot", aliases: []string{"gv", "graphviz"}, start: lazily(`(?i)^` + dotGap + `(strict\b` + dotGap + `)?(di)?graph\b` + dotGap + `("(\\.|[^"\\])*"|<.*>|[^\s{\[,;]+)?` + dotGap + `\{\s*([^'\s]|$)`), parse: parseDOT},
	{name: "gml", start: lazily(`(?i)^(\s|#.*\n|\w+\s*"[^"]*"|\w+[ \t]+[\d.]+\s|creator\b.*\n)*graph(\s|#.*\n)*\[`), parse: parseGML},
}

const dotGap = `(\s|(#|//).*\n|/\*(?s:.*?)\*/)*`

// unsupported are refused by name, so that they are never taken for an edge list.
var unsupported = []struct {
	name  string
	start func() *regexp.Regexp
}{
	{"Pajek", lazily(`(?i)^(\s*%.*\n)*\s*\*(vertices|network)\b`)},
	{"UCINET DL", lazily(`(?i)^\s*dl[\s,]+n[rc]?\s*=`)},
	{"GDF", lazily(`(?i)^\s*nodedef>`)},
	{"LEDA", lazily(`^(\s|#.*\n)*LEDA\.GRAPH`)},
	{"BRITE", lazily(`^\s*Topology: \(`)},
	{"SteinLib", lazily(`(?i)^\s*(33D32945|SECTION (Graph|Comment))`)},
	{"TSPLIB", lazily(`^\s*NAME\s*:.*\n(.*\n)*DIMENSION\s*:`)},
	{"Trivial Graph", lazily(`^(\d+( [^\d\n].*)?\n)+#\n\d+ \d`)},
	{"NetworkX adjacency list", lazily(`^#.*\n# GMT \w{3} \w{3} .*\n#`)},
	{"Rocketfuel map (.cch)", lazily(`^(#.*\n)*-?\d+ @\S+ .*->`)},
}

// Formats lists the values of [Options.Format].
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

func formatNamed(name string) (format, error) {
	for _, f := range formats {
		if fold(name) == fold(f.name) || slices.Contains(f.aliases, fold(name)) {
			return f, nil
		}
	}
	return format{}, fmt.Errorf("--format is %q; use one of %s", name, strings.Join(Formats(), ", "))
}

func recognise(text string) (format, error) {
	head := strings.ReplaceAll(text[:min(len(text), sniffBytes)], "\u00a0", " ")
	for _, f := range formats {
		if f.start != nil && f.start().MatchString(head) {
			return f, nil
		}
	}
	for _, f := range unsupported {
		if f.start().MatchString(head) {
			return format{}, fmt.Errorf("the %s format is not supported; %s", f.name, convertCure)
		}
	}
	if strings.HasPrefix(head, "version https://git-lfs") {
		return format{}, errors.New("the file is a Git LFS pointer; fetch the graph with `git lfs pull`")
	}
	return formats[0], nil
}

package read

import (
	"strings"
	"testing"
	"unicode"
)

func FuzzCSV(f *testing.F)          { fuzz(f, "csv", csvReadings, csvRefusals) }
func FuzzEdgeList(f *testing.F)     { fuzz(f, "edgelist", edgeListReadings, edgeListRefusals) }
func FuzzMatrix(f *testing.F)       { fuzz(f, "matrix", matrixReadings, matrixRefusals) }
func FuzzGML(f *testing.F)          { fuzz(f, "gml", gmlReadings, gmlRefusals) }
func FuzzGraphML(f *testing.F)      { fuzz(f, "graphml", graphmlReadings, graphmlRefusals) }
func FuzzDOT(f *testing.F)          { fuzz(f, "dot", dotReadings, dotRefusals) }
func FuzzJSON(f *testing.F)         { fuzz(f, "json", jsonReadings, jsonRefusals) }
func FuzzSNDlib(f *testing.F)       { fuzz(f, "sndlib", sndlibReadings, sndlibRefusals) }
func FuzzRepetita(f *testing.F)     { fuzz(f, "repetita", repetitaReadings, repetitaRefusals) }
func FuzzDIMACS(f *testing.F)       { fuzz(f, "dimacs", dimacsReadings, dimacsRefusals) }
func FuzzMatrixMarket(f *testing.F) { fuzz(f, "mtx", marketReadings, marketRefusals) }

// fuzz gives the input both to the recogniser and straight to one parser. Whatever is
// accepted must survive every writer, and no message may hold a control character.
func fuzz(f *testing.F, format string, readings []reading, refusals []refusal) {
	for _, r := range readings {
		f.Add([]byte(r.text), r.flags)
	}
	for _, r := range refusals {
		f.Add([]byte(r.text), r.flags)
	}
	f.Fuzz(func(t *testing.T, data []byte, flags string) {
		options := optionsOf(flags)
		for _, options.Format = range []string{"", format} {
			if options.check() != nil {
				return
			}
			result, err := parse(data, options)
			if err != nil {
				checkPrintable(t, err.Error())
				continue
			}
			checkPrintable(t, strings.Join(result.Warnings, " "))
			if result.Graph.N() < 1000 { // one line can announce millions
				checkRoundTrips(t, result.Graph)
			}
		}
	})
}

func FuzzTable(f *testing.F) {
	f.Add([]byte("Costs\nNode;Value\na;1,5\n"))
	f.Add([]byte("\"node\" \"value\"\n\"1\" \"a\" 2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		rows, _, err := parseTable(data, []Column{{Names: []string{"node"}}, {Names: []string{"value"}, Numeric: true}})
		if err != nil {
			checkPrintable(t, err.Error())
			return
		}
		for _, row := range rows {
			if len(row.Cells) != 2 || row.Cells[0] == "" || row.Cells[1] == "" {
				t.Fatalf("line %d has the cells %q", row.Line, row.Cells)
			}
		}
	})
}

func checkPrintable(t *testing.T, message string) {
	if strings.ContainsFunc(message, unicode.IsControl) {
		t.Fatalf("the message %q would reach the terminal", message)
	}
}

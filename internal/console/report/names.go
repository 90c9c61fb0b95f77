package report

import (
	"encoding/csv"
	"fmt"
	"strings"
	"unicode"

	"example.com/torpor/internal/textfile"
)

// labels holds the label of each node that has one, by name.
type labels map[string]string

func (r Result) labels() labels {
	found := labels{}
	for id := 0; r.Graph != nil && id < r.Graph.N(); id++ {
		if label := r.Graph.Label(id); label != "" {
			found[r.Graph.Name(id)] = label
		}
	}
	return found
}

// beside writes a name with its label, as in "12 (Oslo)".
func (l labels) beside(name string) string {
	if label, has := l[name]; has {
		return name + " (" + label + ")"
	}
	return name
}

// inert spells out the characters that would steer a terminal, or reorder the rest of a line.
func inert(text string) string {
	steers := func(r rune) bool {
		return unicode.IsControl(r) && r != '\n' || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
	}
	if !strings.ContainsFunc(text, steers) {
		return text
	}
	var shown strings.Builder
	for _, r := range text {
		if steers(r) {
			fmt.Fprintf(&shown, `\u%04x`, r)
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}

// spreadsheet writes CSV in which no cell runs as a formula.
func spreadsheet(header []string, rows [][]string) string {
	for _, row := range rows {
		for i, cell := range row {
			row[i] = textfile.Defuse(cell)
		}
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(append([][]string{header}, rows...)) // a Builder cannot fail
	return text.String()
}

package read

import (
	"errors"
	"slices"
	"strings"
)

// Printed tables hold lines that are no rows: rulers, footers, and the header of the next table.

var rowCount = lazily(`^(\(\d+ rows?( affected)?\)|\d+ rows? (in set|selected)( \(.*\)|\.)?)$`)

// isFurniture is true of a ruler, and of the count that a database prints under its rows.
func isFurniture(line string) bool {
	line = strings.TrimSpace(line)
	if strings.TrimLeft(line, "-=+:|,; \t─━═┌┬┐├┼┤└┴┘") != "" {
		return strings.Contains(line, " row") && rowCount().MatchString(line)
	}
	if strings.HasSuffix(line, ",") {
		return false // a node with no edges
	}
	// Single dashes are a matrix's missing links.
	return strings.HasPrefix(line, "|-") || slices.ContainsFunc([]string{"--", "==", ":-", "-:", "─", "━", "═"}, func(run string) bool { return strings.Contains(line, run) })
}

var errSecondTable = errors.New("a second table seems to start here; keep one table in each file, or remove the gap above this line if it is a row like the others")

// startsTable is true of the header of a table of nodes or of edges.
func startsTable(cells []string) bool {
	if filledCells(cells) < 2 || slices.ContainsFunc(cells, looksNumeric) {
		return false
	}
	if slices.Contains([]string{"id", "node", "nodeid", "nodename", "name", "vertex", "label"}, fold(cells[0])) {
		return true
	}
	// Edges are often called u,v or router1,router2.
	h := header{names: cells}
	return h.findEnds() && h.numbered == "" && fold(cells[h.source]) != "u"
}

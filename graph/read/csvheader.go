package read

import (
	"iter"
	"slices"
	"strings"
)

const maxPreambleLines = 1000

// header is the row that names a table's columns.
type header struct {
	names          []string
	source, target int
	line           int
	delimiter      byte
	body           string
	preamble       string
	commented      bool
	quoted         bool
	numbered       string // "station", if the ends are station1 and station2
}

// findHeader skips any title and comments. A header that is itself a comment, as NumPy
// writes it, counts only if there is no other; so does one set apart by spaces.
func findHeader(text string, ends [2]string) (h header, found bool) {
	var fallback header
	lines := rowScanner{rest: text, line: 1}
	sawContent := false
	for lines.rest != "" && lines.line <= maxPreambleLines {
		number, line, preamble := lines.line, lines.peekLine(), text[:len(text)-len(lines.rest)]
		lines.skipLine()
		line, commented := cutCommentMark(line)
		h, ok := parseHeader(line, ends)
		h.line, h.preamble, h.body, h.commented, h.quoted = number, preamble, lines.rest, commented, strings.HasPrefix(line, `"`)
		switch {
		case ok && !commented && h.delimiter != ' ' && (!found || h.numbered == ""):
			return h, true
		case ok && (!sawContent || !commented && !found && slices.ContainsFunc(h.names, isWeightName)):
			fallback, found = h, true
		}
		sawContent = sawContent || !commented && strings.TrimSpace(line) != ""
	}
	return fallback, found
}

func cutCommentMark(line string) (rest string, commented bool) {
	trimmed := strings.TrimSpace(line)
	for _, mark := range []string{"#", "%", "//"} {
		if rest, commented = strings.CutPrefix(trimmed, mark); commented {
			// "#,source,target" is a header whose first column numbers the rows.
			if strings.IndexAny(rest, ",;|\t") == 0 {
				return line, false
			}
			return rest, true
		}
	}
	return line, false
}

// splitHeader yields a line's names under each delimiter that it holds.
func splitHeader(line string) iter.Seq[header] {
	return func(yield func(header) bool) {
		for _, delimiter := range []byte(",;\t| ") {
			if len(line) > sniffBytes || strings.IndexByte(line, delimiter) < 0 {
				continue
			}
			scanner := rowScanner{rest: line, delimiter: delimiter}
			if delimiter == ' ' {
				scanner.rest = strings.TrimSpace(line)
			}
			if names, err := scanner.next(); err == nil && !yield(header{names: names, delimiter: delimiter}) {
				return
			}
		}
	}
}

func parseHeader(line string, ends [2]string) (header, bool) {
	_, byNumber := endPositions(ends)
	for h := range splitHeader(line) {
		if ends != [2]string{} && !byNumber {
			if h.source, h.target = h.column(ends[0]), h.column(ends[1]); h.source >= 0 && h.target >= 0 && h.source != h.target {
				return h, true
			}
			continue
		}
		// Prose may hold "from" and "to" as well.
		if h.findEnds() && (h.delimiter != ' ' || h.source == 0 && h.target == 1 || strings.HasPrefix(line, `"`)) {
			return h, true
		}
	}
	return header{}, false
}

// column finds a name that the user gave, or returns -1.
func (h header) column(name string) int {
	if exact := slices.Index(h.names, name); exact >= 0 || fold(name) == "" {
		return exact
	}
	return slices.IndexFunc(h.names, func(heading string) bool { return fold(heading) == fold(name) })
}

// rowAbove returns the number of a line above the header that has the shape of a row and passes a test, or 0.
func (h header) rowAbove(test func(cells []string) bool) int {
	for number, line := range contentLines(h.preamble) {
		scanner := rowScanner{rest: line, delimiter: h.delimiter}
		if cells, err := scanner.next(); err == nil && filledCells(cells) >= filledCells(h.names) && test(cells) {
			return number
		}
	}
	return 0
}

func anyRow([]string) bool { return true }

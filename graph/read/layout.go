package read

import (
	"slices"
	"strings"
)

// layout is how a file with no known header sets out its rows, judged by the first of them.
type layout struct {
	delimiter byte
	width     int // the usual number of cells, not counting empty ones at the end
	sample    []row
	scanner   rowScanner
}

type row struct {
	line       int
	cells      []string
	attributes string // in braces, as NetworkX writes them after the ends
}

func surveyLayout(text string) *layout {
	const sampleBytes = 1 << 20
	var numbers []int
	var lines []string
	var votes [256]int
	l, size := &layout{delimiter: ' '}, 0
	for number, line := range contentLines(text) {
		if len(lines) == maxPreambleLines || size > sampleBytes && len(lines) > maxTitleLines {
			break
		}
		numbers, lines, size = append(numbers, number), append(lines, line), size+len(line)
		line, _ = cutAttributes(line[:min(len(line), sniffBytes)])
		// Ties go to the later line, since a title comes first.
		if delimiter := delimiterOf(line); delimiter != 0 {
			if votes[delimiter]++; votes[delimiter] >= votes[l.delimiter] {
				l.delimiter = delimiter
			}
		}
	}
	widths := map[int]int{}
	for i, line := range lines {
		r, err := l.split(line, numbers[i])
		if err != nil {
			continue // reading the row will say why
		}
		r.cells = slices.Clone(r.cells)
		l.sample = append(l.sample, r)
		if width := len(r.cells); width > 1 {
			if widths[width]++; widths[width] >= widths[l.width] {
				l.width = width
			}
		}
	}
	return l
}

// delimiterOf returns the likeliest delimiter of one line, or 0 if it has a single cell.
func delimiterOf(line string) byte {
	line = quotedText().ReplaceAllString(strings.TrimSpace(line), "q")
	line = strings.TrimSpace(tupleEnds().ReplaceAllString(line, "q q "))
	words := strings.Fields(line)
	// In "San+Jose,+CA Reno,+NV 2,5" no comma separates: Rocketfuel writes a space as +.
	commasAreInner := len(words) > 1 && !strings.Contains(strings.ReplaceAll(words[0]+" "+words[1], ",+", ""), ",") && !slices.ContainsFunc(words[2:], isText)
	switch {
	case strings.Contains(line, ",\t"):
		return ','
	case strings.Contains(line, "\t") && !strings.Contains(line, ";\t"):
		// KONECT mixes the two, as in "1 2<tab>5".
		if first, _, _ := strings.Cut(line, "\t"); strings.Contains(strings.TrimSpace(first), " ") && !slices.ContainsFunc(words, isText) {
			return ' '
		}
		return '\t'
	case strings.Contains(line, ";"):
		return ';'
	case strings.Contains(line, "|"):
		return '|'
	case strings.Contains(line, ",") && !commasAreInner && (len(words) < 3 || slices.ContainsFunc(words, isNoDecimal)):
		return ','
	case len(words) > 1:
		return ' '
	}
	return 0
}

var (
	quotedText = lazily(`"[^"]*"`)
	tupleEnds  = lazily(`^(\([^()]*\)) (\([^()]*\))(?: |$)`)
)

func isText(word string) bool { return !looksNumeric(word) }

// isNoDecimal is false of a number with at most a decimal comma.
func isNoDecimal(word string) bool {
	return isText(word) || strings.Count(word, ",") > 1 || word[0] == ',' || word[len(word)-1] == ','
}

// cutAttributes also drops a comment at the end of the line.
func cutAttributes(line string) (rest, attributes string) {
	if at := strings.IndexByte(line, '{'); at > 0 && strings.IndexByte(" \t,;|", line[at-1]) >= 0 && strings.HasSuffix(strings.TrimSpace(line), "}") {
		if inside := line[at+1:]; strings.IndexAny(inside, `'"}`) == 0 || strings.HasPrefix(inside, "u'") {
			return line[:at-1], line[at:]
		}
	}
	if at := strings.Index(line, "# "); at > 0 && (line[at-1] == ' ' || line[at-1] == '\t') && !strings.Contains(line[at:], `"`) {
		return line[:at], ""
	}
	return line, ""
}

// allCells splits a line. The cells are valid until the next call.
func (l *layout) allCells(line string, number int) ([]string, error) {
	if l.delimiter == ' ' {
		line = strings.TrimSpace(line)
	}
	l.scanner.rest, l.scanner.line, l.scanner.delimiter = line, number, l.delimiter
	return l.scanner.next()
}

// split reads a line as an edge. The cells are valid until the next call.
func (l *layout) split(line string, number int) (r row, err error) {
	r.line = number
	line, r.attributes = cutAttributes(line)
	if l.delimiter == ' ' && strings.HasPrefix(line, "(") {
		line = tupleEnds().ReplaceAllString(line, `"$1" "$2" `)
	}
	if r.cells, err = l.allCells(line, number); err != nil {
		return r, err
	}
	r.cells = withoutEmptyEnd(r.cells)
	// Tabs may also be there to align the columns, or be mixed with spaces.
	if l.delimiter == '\t' && len(r.cells) > 2 && r.cells[1] == "" {
		r.cells = slices.DeleteFunc(r.cells, func(cell string) bool { return cell == "" })
	} else if l.delimiter == '\t' && strings.Contains(line, " ") && len(line) < sniffBytes && strings.Trim(line, "0123456789. \t") == "" {
		r.cells = strings.Fields(line)
	}
	if len(r.cells) > 2 && l.delimiter == ' ' && isArrow(r.cells[1]) && !isNoLink(r.cells[1]) {
		r.cells = slices.Delete(r.cells, 1, 2)
	}
	return r, nil
}

func withoutEmptyEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// firstCells returns the first row of the usual width.
func (l *layout) firstCells() []string {
	for _, r := range l.sample {
		if len(r.cells) == l.width {
			return r.cells
		}
	}
	return nil
}

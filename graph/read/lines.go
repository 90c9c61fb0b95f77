package read

import (
	"iter"
	"strings"
	"unicode"
)

// contentLines yields each line with its number, but for comments, rulers, footers and lines of nothing but separators.
func contentLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			// Where files were joined end to end, a byte-order mark turns up inside.
			line = strings.TrimPrefix(strings.TrimSuffix(line, "\n"), "\uFEFF")
			if !isComment(line) && strings.ContainsFunc(line, isContent) && !isFurniture(line) && !yield(number, line) {
				return
			}
		}
	}
}

func isContent(r rune) bool {
	return r != ',' && r != ';' && r != '|' && r != '"' && !unicode.IsSpace(r)
}

func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}

// wordLines splits the content lines at blanks. The words are valid until the next line.
func wordLines(text string) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var words []string
		for number, line := range contentLines(text) {
			words = words[:0]
			for word := range strings.FieldsSeq(line) {
				if words = append(words, word); len(words) > maxAttributes {
					break // no format has such a line, and each says so in its own terms
				}
			}
			if !yield(number, words) {
				return
			}
		}
	}
}

// afterLine returns the text below a line.
func afterLine(text string, number int) string {
	for range number {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

// cursor is a place in a text, for scanners.
type cursor struct {
	rest string
	line int
}

func (c *cursor) take(n int) string {
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	c.line += strings.Count(taken, "\n")
	return taken
}

// takeWhile takes the bytes that pass a test.
func (c *cursor) takeWhile(test func(byte) bool) string {
	end := 0
	for end < len(c.rest) && test(c.rest[end]) {
		end++
	}
	return c.take(end)
}

// skipBlanks also skips the no-break spaces of text copied from a web page.
func (c *cursor) skipBlanks() {
	for c.rest != "" {
		switch c.rest[0] {
		case '\n':
			c.line++
		case ' ', '\t', '\f', '\v':
		default:
			if !strings.HasPrefix(c.rest, "\u00a0") {
				return
			}
			c.rest = c.rest[1:]
		}
		c.rest = c.rest[1:]
	}
}

func (c *cursor) skipToLineEnd() { c.takeWhile(func(b byte) bool { return b != '\n' }) }

// closingQuoteAt finds the quote that ends the string which the text opens, passing over backslash escapes; or -1.
func closingQuoteAt(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i
		}
	}
	return -1
}

package read

import (
	"errors"
	"html"
	"strings"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	word                // a key or a number
	quoted
	openList
	closeList
)

type token struct {
	kind tokenKind
	text string
	line int
}

func (t token) is(key string) bool { return t.kind == word && strings.EqualFold(t.text, key) }

type gmlScanner struct{ cursor }

const gmlBlanks = " \t\n\f\v\u00a0"

func (s *gmlScanner) next() (token, error) {
	s.skipBlanksAndComments()
	t := token{line: s.line}
	switch {
	case s.rest == "":
	case s.rest[0] == '[':
		t.kind, t.text = openList, s.take(1)
	case s.rest[0] == ']':
		t.kind, t.text = closeList, s.take(1)
	case s.rest[0] == '"':
		end := closingQuote(s.rest)
		if end < 0 {
			return t, lineError{t.line, errors.New("a quote is never closed; close it, and write a quote inside a string as &quot;")}
		}
		t.kind, t.text = quoted, s.take(end + 1)[1:end]
	default:
		end := strings.IndexAny(s.rest, gmlBlanks+`[]"#`)
		if end < 0 {
			end = len(s.rest)
		}
		t.kind, t.text = word, s.take(end)
	}
	return t, nil
}

// unescaped resolves entities such as &amp; and &#246;.
func (t token) unescaped() string {
	return resolveEntities(strings.ReplaceAll(t.text, `\"`, `"`))
}

func resolveEntities(text string) string {
	if !strings.Contains(text, ";") {
		return text // HTML would find an entity in "R&not"
	}
	return html.UnescapeString(text)
}

func (s *gmlScanner) skipBlanksAndComments() {
	for s.skipBlanks(); strings.HasPrefix(s.rest, "#"); s.skipBlanks() {
		s.skipToLineEnd()
	}
}

// closingQuote finds the end of the string that text opens, or returns -1. GML has no
// escapes, so "C:\" is whole; but some writers use \", which shows in a later quote
// on the same line that ends a token.
func closingQuote(text string) int {
	end := strings.IndexByte(text[1:], '"') + 1
	if end == 0 {
		return -1
	}
	if text[end-1] != '\\' {
		return end
	}
	const lookahead = 4096
	for i := end + 1; i < min(len(text), end+lookahead) && text[i] != '\n'; i++ {
		if text[i] == '"' && text[i-1] != '\\' {
			if i+1 == len(text) || strings.IndexByte(" \t\n]", text[i+1]) >= 0 {
				return i
			}
			break
		}
	}
	return end
}

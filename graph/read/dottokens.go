package read

import (
	"errors"
	"fmt"
	"html"
	"strings"
)

type dotKind int

const (
	dotEnd  dotKind = iota
	dotMark         // punctuation, or the operator of an edge
	dotWord
	dotQuoted
	dotHTML
)

type dotToken struct {
	kind dotKind
	raw  string // without its quotes, but with its escapes
	line int
}

func (t dotToken) isID() bool          { return t.kind >= dotWord }
func (t dotToken) is(mark string) bool { return t.kind == dotMark && t.raw == mark }
func (t dotToken) isWord(word string) bool {
	return t.kind == dotWord && strings.EqualFold(t.raw, word)
}

// text resolves the escapes of an id. Graphviz keeps \\ doubled until it draws it; halving it here lets an id end in a backslash.
func (t dotToken) text() string { return t.unescape(nil) }

// drawn is the text that Graphviz would draw as the label of a node.
func (t dotToken) drawn(node string) string {
	t.raw = t.raw[:min(len(t.raw), sniffBytes)]
	if t.kind == dotHTML {
		return html.UnescapeString(htmlTag().ReplaceAllString(t.raw, " "))
	}
	return resolveEntities(t.unescape(func(escape byte) (string, bool) {
		if escape == 'N' {
			return node, true
		}
		return " ", escape == 'n' || escape == 'l' || escape == 'r'
	}))
}

var htmlTag = lazily(`<[^>]*>`)

func (t dotToken) unescape(more func(escape byte) (string, bool)) string {
	if t.kind != dotQuoted || !strings.Contains(t.raw, `\`) {
		return t.raw
	}
	var text strings.Builder
	for i := 0; i < len(t.raw); i++ {
		if t.raw[i] != '\\' || i+1 == len(t.raw) {
			text.WriteByte(t.raw[i])
			continue
		}
		i++
		meaning := t.raw[i-1 : i+1]
		switch escape := t.raw[i]; {
		case escape == '"', escape == '\\':
			meaning = meaning[1:]
		case escape == '\n':
			meaning = ""
		case more != nil:
			if special, ok := more(escape); ok {
				meaning = special
			}
		}
		text.WriteString(meaning)
	}
	return text.String()
}

// dotScanner holds one token. After an error, which it keeps, it is at the end for ever.
type dotScanner struct {
	cursor
	token dotToken
	err   error
}

func (s *dotScanner) fail(line int, err error) {
	if s.err == nil {
		s.err = err
		if _, located := errors.AsType[lineError](err); !located {
			s.err = lineError{line, err}
		}
	}
	s.rest, s.token = "", dotToken{line: line}
}

// advance returns the token that it leaves.
func (s *dotScanner) advance() dotToken {
	left := s.token
	s.skipBlanksAndComments()
	s.token = dotToken{line: s.line}
	switch {
	case s.rest == "":
	case strings.HasPrefix(s.rest, "--"), strings.HasPrefix(s.rest, "->"):
		s.token.kind, s.token.raw = dotMark, s.take(2)
	case strings.IndexByte("{}[]=;,:", s.rest[0]) >= 0:
		s.token.kind, s.token.raw = dotMark, s.take(1)
	case s.rest[0] == '"':
		s.quoted()
	case s.rest[0] == '<':
		s.html()
	default:
		s.word()
	}
	return left
}

func (s *dotScanner) skipBlanksAndComments() {
	for {
		switch s.skipBlanks(); {
		case strings.HasPrefix(s.rest, "#"), strings.HasPrefix(s.rest, "//"):
			s.skipToLineEnd()
		case strings.HasPrefix(s.rest, "/*"):
			end := strings.Index(s.rest[2:], "*/")
			if end < 0 {
				s.fail(s.line, errors.New("a comment is never closed; close it with */"))
				return
			}
			s.take(end + len("/**/"))
		default:
			return
		}
	}
}

// quoted also joins "a" + "b".
func (s *dotScanner) quoted() {
	var joined strings.Builder
	for {
		end := closingQuoteAt(s.rest)
		if end < 0 || s.rest[0] != '"' {
			s.fail(s.line, errors.New(`a quote is never closed, or + joins something unquoted; close it, and write a quote inside a string as \"`))
			return
		}
		part := s.take(end + 1)[1:end]
		s.skipBlanksAndComments()
		if !strings.HasPrefix(s.rest, "+") {
			if joined.Len() > 0 {
				part = joined.String() + part
			}
			s.token.kind, s.token.raw = dotQuoted, part
			return
		}
		joined.WriteString(part)
		s.take(1)
		s.skipBlanksAndComments()
	}
}

func (s *dotScanner) html() {
	depth := 0
	for i := range len(s.rest) {
		switch s.rest[i] {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			s.token.kind, s.token.raw = dotHTML, s.take(i + 1)[1:i]
			return
		}
	}
	s.fail(s.line, errors.New("this < is never closed; add the >"))
}

// word takes more than the grammar allows, since scripts leave 10.0.0.1, core-1 and 1e+06 unquoted.
func (s *dotScanner) word() {
	end := 0
	for ; end < len(s.rest); end++ {
		c, rest := s.rest[end], s.rest[end:]
		plain := isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c == '.' || c == '+'
		if !plain && (c < 0x80 && c != '-' || strings.HasPrefix(rest, "--") || strings.HasPrefix(rest, "->") || strings.HasPrefix(rest, "\u00a0")) {
			break
		}
	}
	if s.token.kind, s.token.raw = dotWord, s.take(end); end == 0 || s.token.raw == "-" {
		s.fail(s.line, fmt.Errorf("found a stray %q; join nodes with -- or ->, and quote a name that holds signs", (s.token.raw + s.rest[:min(len(s.rest), 1)])[:1]))
	}
}

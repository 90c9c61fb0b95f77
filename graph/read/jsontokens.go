package read

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// jsonScanner walks JSON without building a tree. Unlike encoding/json it knows its line, and takes
// what Python writes: NaN and Infinity, and for a printed dict single quotes, None and tuples.
type jsonScanner struct {
	cursor
	depth int
}

// peek returns the next byte that is not blank, or 0 at the end.
func (s *jsonScanner) peek() byte {
	for s.skipBlanks(); strings.HasPrefix(s.rest, "//"); s.skipBlanks() {
		s.skipToLineEnd()
	}
	if s.rest == "" {
		return 0
	}
	// Python 2 marks its strings.
	if len(s.rest) > 1 && s.rest[0] == 'u' && s.rest[1] == '\'' {
		s.take(1)
	}
	return s.rest[0]
}

func (s *jsonScanner) atList() bool   { return s.peek() == '[' || s.peek() == '(' }
func (s *jsonScanner) atString() bool { return s.peek() == '"' || s.peek() == '\'' }

func (s *jsonScanner) unexpected(wanted string) error {
	if s.peek() == 0 {
		return lineError{s.line, fmt.Errorf("the text ends where %s should be; complete it, or fetch the file again if it was cut short", wanted)}
	}
	found, _, _ := strings.Cut(s.rest[:min(len(s.rest), 80)], "\n")
	return lineError{s.line, fmt.Errorf("malformed JSON: found %.20q where %s should be; repair the file or export it again", found, wanted)}
}

// items visits what is within the brackets that come next. The visitor must consume one item.
func (s *jsonScanner) items(visit func() error) error {
	closer := "}])"[strings.IndexByte("{[(", s.take(1)[0])]
	if s.depth++; s.depth > maxNesting {
		return lineError{s.line, errTooDeep}
	}
	for s.peek() != closer {
		if err := visit(); err != nil {
			return err
		}
		if s.peek() == ',' {
			s.take(1)
		} else if s.peek() != closer {
			return s.unexpected("a comma or " + string(closer))
		}
	}
	s.take(1)
	s.depth--
	return nil
}

// members visits the object that comes next. The visitor must consume the value.
func (s *jsonScanner) members(visit func(key string) error) error {
	if s.peek() != '{' {
		return s.unexpected("an object")
	}
	return s.items(func() error {
		key, err := s.scalar()
		if err != nil {
			return err
		}
		if s.peek() != ':' {
			return s.unexpected("a colon")
		}
		s.take(1)
		return visit(key)
	})
}

// scalar returns a string's text, a number as written, or "" for null.
func (s *jsonScanner) scalar() (string, error) {
	if s.atString() {
		return s.quoted()
	}
	word := s.takeWhile(func(c byte) bool {
		return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' || c == '.' || c == '-' || c == '+' || c == '_'
	})
	switch {
	case word == "":
		return "", s.unexpected("a value")
	case strings.HasPrefix(s.rest, "("): // NumPy prints np.float64(1.5)
		return s.tuple()
	case word == "null", word == "None":
		return "", nil
	}
	return word, nil
}

func (s *jsonScanner) quoted() (string, error) {
	line, end := s.line, closingQuoteAt(s.rest)
	if end < 0 {
		return "", lineError{line, errors.New("a quote is never closed; close it, or fetch the file again if it was cut short")}
	}
	literal := s.take(end + 1)
	text := literal[1:end]
	if !strings.Contains(text, `\`) {
		return text, nil
	}
	if literal[0] == '\'' {
		return strings.ReplaceAll(text, `\'`, "'"), nil
	}
	var unescaped string
	if json.Unmarshal([]byte(literal), &unescaped) != nil {
		return "", lineError{line, fmt.Errorf(`malformed JSON: the string %.40q has a bad escape; write a backslash as \\`, text)}
	}
	return unescaped, nil
}

// tuple writes a short list as Python would, "(0, 1)", for the ids of a grid and for positions. A single item stands for itself.
func (s *jsonScanner) tuple() (string, error) {
	const longest = 16
	var parts []string
	err := s.items(func() error {
		if len(parts) > longest || s.peek() == '{' {
			return s.skipValue()
		}
		part, err := s.text()
		parts = append(parts, part)
		return err
	})
	if len(parts) < 2 {
		return strings.Join(parts, ""), err
	}
	return "(" + strings.Join(parts, ", ") + ")", err
}

// text reads a scalar or a tuple.
func (s *jsonScanner) text() (string, error) {
	if s.atList() {
		return s.tuple()
	}
	return s.scalar()
}

func (s *jsonScanner) skipValue() error {
	switch {
	case s.peek() == '{':
		return s.members(func(string) error { return s.skipValue() })
	case s.atList():
		return s.items(s.skipValue)
	}
	_, err := s.scalar()
	return err
}

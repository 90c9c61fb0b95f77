// Package report shows runs and networks to people, as tables, and to scripts, as JSON.
// It is where ids become names and scaled integers become the units of the input.
package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// View is something that a command reports. Its JSON form is what encoding/json makes of it.
type View interface {
	// Text returns the form for people.
	Text() string
}

// Write shows a view as text, or as one indented JSON document.
func Write(w io.Writer, view View, asJSON bool) error {
	if !asJSON {
		_, err := io.WriteString(w, view.Text())
		return err
	}
	compact, err := json.Marshal(view)
	if err == nil {
		_, err = w.Write(indent(compact))
	}
	return err
}

// indent lays out valid, compact JSON as [json.Indent] does, but keeps lists of numbers on one line.
func indent(compact []byte) []byte {
	text, depth := make([]byte, 0, 2*len(compact)), 0
	breakLine := func() {
		text = append(text, '\n')
		for range depth {
			text = append(text, "  "...)
		}
	}
	for rest := compact; len(rest) > 0; {
		piece := rest[:pieceLength(rest)]
		rest = rest[len(piece):]
		switch string(piece) {
		case "{", "[":
			text, depth = append(text, piece...), depth+1
			breakLine()
		case "}", "]":
			depth--
			breakLine()
			text = append(text, piece...)
		case ",":
			text = append(text, ',')
			breakLine()
		case ":":
			text = append(text, ": "...)
		default:
			text = append(text, piece...)
		}
	}
	return append(text, '\n')
}

// pieceLength measures what must not be broken: a string, an empty object, a list of only numbers and such lists, or else one byte.
func pieceLength(text []byte) int {
	switch {
	case text[0] == '"':
		end := 1
		for ; text[end] != '"'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		return end + 1
	case bytes.HasPrefix(text, []byte("{}")):
		return 2
	case text[0] == '[':
		for at, open := 0, 0; text[at] != '"' && text[at] != '{'; at++ {
			switch text[at] {
			case '[':
				open++
			case ']':
				if open--; open == 0 {
					return at + 1
				}
			}
		}
	}
	return 1
}

// Object is a JSON object that keeps its keys in order, where a map would sort "10" before "2".
type Object[V any] struct {
	Keys   []string
	Values []V
}

func (o *Object[V]) add(key string, value V) {
	o.Keys, o.Values = append(o.Keys, key), append(o.Values, value)
}

// MarshalJSON writes the keys in order.
func (o Object[V]) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for i, key := range o.Keys {
		value, err := json.Marshal(o.Values[i])
		if err != nil {
			return nil, err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(appendString(text, key), ':'), value...)
	}
	return append(text, '}'), nil
}

// UnmarshalJSON reads the keys in order.
func (o *Object[V]) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return errors.New("found something else where an object belongs")
	}
	*o = Object[V]{}
	for decoder.More() {
		key, _ := decoder.Token() // the caller has checked the syntax
		var value V
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		o.add(key.(string), value)
	}
	return nil
}

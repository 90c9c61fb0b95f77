package read

import (
	"fmt"
	"slices"
	"strings"
)

// record is a JSON node or link, with the members of its envelopes brought up beside its own.
type record struct {
	line   int
	fields []field
}

type field struct {
	name, text string
	line       int
	quoted     bool
	depth      int
}

// envelopes hold the attributes in Cytoscape, Graphology, NetJSON, the JSON Graph Format and the like.
var envelopes = []string{"data", "attributes", "attrs", "properties", "props", "metrics", "metadata", "location", "position"}

// idKeys name a node, the likeliest first.
var idKeys = []string{"id", "node_id", "nodeid", "key"}

// read takes an object; or a bare id; or a list, whose items go by the names given.
func (r *record) read(s *jsonScanner, itemNames ...string) error {
	s.peek()
	r.line, r.fields = s.line, r.fields[:0]
	switch {
	case s.peek() == '{':
		return r.addMembers(s)
	case s.atList() && len(itemNames) > 0:
		return s.items(func() error {
			if s.peek() == '{' {
				return r.addMembers(s)
			}
			if len(r.fields) >= len(itemNames) {
				return s.unexpected("the end of the link")
			}
			return r.add(s, itemNames[len(r.fields)])
		})
	}
	return r.add(s, "id")
}

func (r *record) addMembers(s *jsonScanner) error {
	return s.members(func(key string) error {
		switch {
		case s.peek() != '{':
			return r.add(s, key)
		case containsFold(envelopes, key):
			return r.addMembers(s)
		case !containsFold([]string{"source", "target"}, key):
			return r.addLengths(s, key)
		}
		// After a simulation, d3 holds the node itself at each end.
		var node record
		err := node.read(s)
		end := node.get(append(slices.Clone(idKeys), "index", "name")...)
		end.name, end.depth = key, s.depth
		r.fields = append(r.fields, end)
		return err
	})
}

// addLengths keeps what may be a weight in any other object, under a name such as qos.delay.
func (r *record) addLengths(s *jsonScanner, path string) error {
	return s.members(func(key string) error {
		switch {
		case s.peek() == '{':
			return r.addLengths(s, fmt.Sprintf("%.100s.%.100s", path, key))
		case !s.atList() && isWeightName(key):
			return r.add(s, fmt.Sprintf("%.100s.%s", path, key))
		}
		return s.skipValue()
	})
}

func (r *record) add(s *jsonScanner, name string) (err error) {
	if len(r.fields) >= maxAttributes {
		return lineError{s.line, errTooManyAttributes}
	}
	f := field{name: name, quoted: s.atString(), depth: s.depth}
	f.line = s.line
	f.text, err = s.text()
	r.fields = append(r.fields, f)
	return err
}

// get returns the field with the first of these names that has a value: the outermost, and then the one in the same letter case.
func (r *record) get(names ...string) (found field) {
	for _, name := range names {
		for _, f := range r.fields {
			if f.text != "" && strings.EqualFold(f.name, name) && (found.text == "" || f.depth < found.depth || f.depth == found.depth && f.name == name) {
				found = f
			}
		}
		if found.text != "" {
			break
		}
	}
	return found
}

// endKeys finds the names under which a link has its ends, as in the header of a table.
func (r *record) endKeys() (keys [2]string, ok bool) {
	var h header
	for _, f := range r.fields {
		h.names = append(h.names, f.name)
	}
	if !h.findEnds() {
		return keys, false
	}
	return [2]string{h.names[h.source], h.names[h.target]}, true
}

func containsFold(list []string, text string) bool {
	return slices.ContainsFunc(list, func(item string) bool { return strings.EqualFold(item, text) })
}

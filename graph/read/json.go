package read

import (
	"errors"
	"fmt"
	"strings"
)

// jsonOutline says where a document keeps its lists. Nodes must be read first, wherever they stand.
type jsonOutline struct {
	nodes, links, adjacency *jsonScanner
	elements                *jsonScanner // Cytoscape's one list of both
	wrapped                 *jsonOutline
	linksKey                string
	netJSON, directed       bool
	networkX1               bool // it wrote the graph's attributes as a list
}

func parseJSON(text string, d *draft) error {
	s := jsonScanner{cursor: cursor{text, 1}}
	var o jsonOutline
	var err error
	if s.peek() == '[' {
		err = mark(&o.elements, &s)
	} else {
		err = o.survey(&s)
	}
	for o.wrapped != nil && o.links == nil && o.adjacency == nil {
		o = *o.wrapped
	}
	switch {
	case err != nil:
		return err
	case s.peek() != 0:
		return lineError{s.line, errors.New("text follows the JSON document; keep one graph in each file, and put its links in one list")}
	case o.links == nil && o.adjacency == nil && o.elements == nil:
		return errors.New(`the JSON has no list called "links" or "edges"; write {"nodes": [{"id": "a"}, ...], "links": [{"source": "a", "target": "b"}, ...]}`)
	}
	if o.netJSON || d.format == netJSONFormat {
		d.format = netJSONFormat
		cost, _ := d.attribute("cost", 1) // the first is within the limit
		d.prefer(cost, formatsOwn)
	}
	d.directed = o.directed
	return (&nodeLinkParser{jsonOutline: o, draft: d, keys: d.options.Ends}).parse()
}

// survey looks through an object, and those in which some formats wrap their graph.
func (o *jsonOutline) survey(s *jsonScanner) error {
	return s.members(func(key string) error {
		isObject := s.peek() == '{'
		switch key = strings.ToLower(key); {
		case key == "_subgraph_cnt":
			return lineError{s.line, errors.New("this is a drawing by Graphviz; name the DOT file instead")}
		case (key == "nodes" || key == "vertices") && (s.atList() || isObject):
			return mark(&o.nodes, s)
		case (key == "links" || key == "edges") && s.atList():
			o.linksKey = key
			return mark(&o.links, s)
		case key == "adjacency" && s.atList():
			return mark(&o.adjacency, s)
		case key == "elements" && s.atList():
			return mark(&o.elements, s)
		case (key == "graph" || key == "elements" || key == "data") && isObject:
			return o.surveyWrapped(s)
		case (key == "graphs" || key == "collection") && s.atList():
			return s.items(func() error { return o.survey(s) })
		case key == "graph":
			o.networkX1 = s.atList()
		case (key == "type" || key == "directed") && !isObject:
			text, err := s.text()
			o.netJSON = o.netJSON || key == "type" && strings.EqualFold(text, "NetworkGraph")
			o.directed = o.directed || key == "directed" && strings.EqualFold(text, "true")
			return err
		}
		return s.skipValue()
	})
}

// surveyWrapped takes the inner lists only as a last resort: NetworkX keeps any attributes of the graph here.
func (o *jsonOutline) surveyWrapped(s *jsonScanner) error {
	var inner jsonOutline
	err := inner.survey(s)
	if inner.links != nil || inner.elements != nil {
		if o.wrapped != nil {
			return lineError{s.line, errSecondGraph}
		}
		o.wrapped = &inner
	}
	return err
}

// mark notes that a list starts here, and passes over it.
func mark(list **jsonScanner, s *jsonScanner) error {
	if *list != nil {
		return lineError{s.line, fmt.Errorf("this is a second list of its kind, after that on line %d; keep one graph in each file", (*list).line)}
	}
	*list = new(*s)
	return s.skipValue()
}

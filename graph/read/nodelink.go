package read

import (
	"errors"
	"fmt"
	"strconv"
)

// nodeLinkParser reads the lists that a [jsonOutline] has found.
type nodeLinkParser struct {
	jsonOutline
	draft      *draft
	record     record
	keys       [2]string // of a link's ends
	byPosition bool      // links name a node by its place in the list
}

func (p *nodeLinkParser) parse() error {
	if p.links == nil {
		p.links = p.elements
	}
	if err := p.readNodes(); err != nil {
		return err
	}
	listed := len(p.draft.nodes)
	if err := p.settleNaming(); err != nil {
		return err
	}
	if err := p.eachLink(p.addLink); err != nil {
		return err
	}
	if listed > 0 {
		p.draft.warnOfUndeclaredNodes()
	}
	return nil
}

// eachNode reads each node into the record in turn.
func (p *nodeLinkParser) eachNode(visit func() error) error {
	list := p.nodes
	if list == nil {
		list = p.elements
	}
	if list == nil {
		return nil
	}
	s := *list
	if s.peek() == '{' {
		return s.members(func(id string) error {
			if err := p.record.read(&s); err != nil {
				return err
			}
			p.record.fields = append(p.record.fields, field{name: "id", text: id, quoted: true})
			return visit()
		})
	}
	return s.items(func() error {
		if list == p.elements && s.atList() {
			return lineError{s.line, errors.New(`a list of lists could be a matrix or edges; save it as CSV, or wrap edges as {"edges": [...]}`)}
		}
		if err := p.record.read(&s); err != nil || list == p.elements && !p.isNode() {
			return err
		}
		return visit()
	})
}

// isNode sorts the items of a list that holds both nodes and links.
func (p *nodeLinkParser) isNode() bool {
	_, _, isLink := p.ends()
	return !isLink && p.record.get("id").depth > p.elements.depth+2
}

// ends looks for the keys anew only if those of the last link do not fit.
func (p *nodeLinkParser) ends() (source, target field, ok bool) {
	source, target = p.record.get(p.keys[0]), p.record.get(p.keys[1])
	if source.text == "" && target.text == "" && !p.draft.options.hasEnds() {
		if keys, found := p.record.endKeys(); found {
			p.keys = keys
			source, target = p.record.get(keys[0]), p.record.get(keys[1])
		}
	}
	return source, target, source.text != "" && target.text != ""
}

// eachLink reads each link into the record in turn.
func (p *nodeLinkParser) eachLink(visit func(source, target field) error) error {
	if p.links == nil {
		return p.eachNeighbour(visit)
	}
	s := *p.links
	return s.items(func() error {
		if err := p.record.read(&s, "source", "target", "weight"); err != nil {
			return err
		}
		source, target, ok := p.ends()
		switch {
		case ok:
			return visit(source, target)
		case p.links == p.elements && p.isNode():
			return nil
		}
		return lineError{p.record.line, errors.New(`a link lacks its "source" or its "target"; give it both, or name the two keys with --ends`)}
	})
}

// eachNeighbour reads NetworkX's adjacency form: for each node, a list of its neighbours.
func (p *nodeLinkParser) eachNeighbour(visit func(source, target field) error) error {
	s, position, listed := *p.adjacency, -1, len(p.draft.nodes)
	return s.items(func() error {
		if position++; position >= listed || !s.atList() {
			return s.unexpected("a list of neighbours for each node")
		}
		return s.items(func() error {
			if s.peek() != '{' {
				return s.unexpected(`a neighbour such as {"id": "a"}`)
			}
			if err := p.record.read(&s); err != nil {
				return err
			}
			return visit(field{text: p.draft.nodes[position].name, quoted: true}, p.record.get("id"))
		})
	})
}

func (p *nodeLinkParser) addLink(source, target field) (err error) {
	ends := [2]string{source.text, target.text}
	for i := 0; p.byPosition && i < len(ends); i++ {
		position, err := strconv.Atoi(ends[i])
		if err != nil || position < 0 || position >= len(p.draft.nodes) {
			return lineError{p.record.line, fmt.Errorf("%.40q is not a position in the list of %s, which counts from 0; correct it, or give the nodes ids", ends[i], count(len(p.draft.nodes), "node"))}
		}
		ends[i] = p.draft.nodes[position].name
	}
	link, err := p.draft.addLink(ends[0], ends[1], p.record.line)
	for _, f := range p.record.fields {
		if err == nil && f.name != source.name && f.name != target.name && f.text != "" {
			err = p.draft.setAttribute(f.name, value{link, f.line, f.text})
		}
	}
	return err
}

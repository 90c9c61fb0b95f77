package read

import (
	"errors"
	"slices"
	"strconv"

	"example.com/torpor/graph"
)

// readNodes declares the nodes in the order of their list. If they have no ids, distinct names serve, or else positions.
func (p *nodeLinkParser) readNodes() error {
	keys, err := p.chooseIDKeys()
	if err != nil {
		return err
	}
	return p.eachNode(func() error {
		id := strconv.Itoa(len(p.draft.nodes))
		if keys != nil {
			id = p.record.get(keys...).text
		}
		index, err := p.draft.declareNode(id, p.record.line)
		if err != nil {
			return err
		}
		var about details
		for _, f := range p.record.fields {
			about.set(f.name, value{line: f.line, text: f.text})
		}
		p.draft.setDetails(index, about)
		return nil
	})
}

// errEnough ends a walk early.
var errEnough = errors.New("seen enough")

func (p *nodeLinkParser) chooseIDKeys() (keys []string, err error) {
	keys = []string{"name", "label"}
	names := map[string]bool{}
	err = p.eachNode(func() error {
		name := p.record.get(keys...).text
		switch {
		case p.record.get(idKeys...).text != "":
			keys = idKeys
		case names[name] || graph.CheckName(name) != nil:
			keys, p.byPosition = nil, true
		case len(names) < maxNodes:
			names[name] = true
			return nil
		}
		return errEnough
	})
	if errors.Is(err, errEnough) {
		return keys, nil
	}
	return keys, err
}

// settleNaming decides whether a number at the end of a link is an id, or a position as in NetworkX 1 and d3 version 3.
func (p *nodeLinkParser) settleNaming() error {
	d := p.draft
	p.byPosition = p.byPosition || d.format == byPositionFormat
	if p.byPosition || d.format == netJSONFormat || p.links == nil {
		return nil
	}
	areIDs, differ, someID := true, false, false
	err := p.eachLink(func(source, target field) error {
		for _, end := range []field{source, target} {
			position, err := strconv.Atoi(end.text)
			if end.quoted || err != nil {
				return errEnough
			}
			if position < 0 || position >= len(d.nodes) {
				// Where no id is a number this can only be a wrong position, and reading it will say so.
				p.byPosition = len(d.nodes) > 0 && !slices.ContainsFunc(d.nodes, func(n node) bool { return looksNumeric(n.name) })
				return errEnough
			}
			if d.nodes[position].name != end.text {
				known := d.has(end.text)
				areIDs, differ, someID = areIDs && known, true, someID || known
			}
		}
		return nil
	})
	switch {
	case errors.Is(err, errEnough):
		return nil
	case err != nil || !differ:
		return err
	case !areIDs || p.networkX1 && d.options.Format == "":
		if p.byPosition = true; someID {
			d.warn("read the links' ends as positions in the list of nodes, as NetworkX 1 wrote them, and not as ids")
		}
		d.format = byPositionFormat
	case d.options.Format == "" && p.linksKey == "links":
		d.warn("read the links' ends as ids; if they are positions in the list of nodes, as from NetworkX 1, pass --format " + byPositionFormat)
	}
	return nil
}

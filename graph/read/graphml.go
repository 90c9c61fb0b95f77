package read

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

type graphmlParser struct {
	*xmlWalker
	draft        *draft
	keyNames     map[keyID]string
	nodeDefaults details
	undeclared   map[string]bool // keys used so far without a declaration
	graphs       int
	nested       bool
}

// keyID includes the domain because some writers number node and edge keys apart.
type keyID struct{ domain, id string }

func parseGraphML(w *xmlWalker, d *draft) error {
	p := graphmlParser{xmlWalker: w, draft: d, keyNames: map[keyID]string{}, undeclared: map[string]bool{}}
	if err := p.children(p.topLevel); err != nil {
		return err
	}
	if p.nested {
		d.warn("flattened nested graphs; a node that holds a graph remains a node")
	}
	d.warnOfUndeclaredNodes()
	return nil
}

func (p *graphmlParser) topLevel(e element) error {
	switch strings.ToLower(e.Name.Local) {
	case "key":
		return p.key(e)
	case "graph":
		if p.graphs++; p.graphs > 1 {
			return lineError{e.line, errSecondGraph}
		}
		return p.graph(e)
	}
	return p.skip(e)
}

func (p *graphmlParser) key(e element) error {
	id, domain := e.attr("id"), cmp.Or(strings.ToLower(e.attr("for")), "all")
	name := cmp.Or(e.attr("attr.name"), id)
	if p.undeclared[id] && name != id {
		return lineError{e.line, fmt.Errorf("the key %.40q is declared after its use; move it above <graph>", id)}
	}
	if len(p.keyNames) == maxAttributes {
		return lineError{e.line, errTooManyAttributes}
	}
	p.keyNames[keyID{domain, id}] = name
	return p.children(func(child element) error {
		text, err := p.content(p.skip)
		if err != nil || !child.is("default") || text == "" {
			return err
		}
		fallback := value{line: child.line, text: text}
		if domain == "node" || domain == "all" {
			p.nodeDefaults.set(name, fallback)
		}
		if domain == "edge" || domain == "all" {
			a, err := p.draft.attribute(name, child.line)
			if err != nil {
				return err
			}
			a.fallback = fallback
		}
		return nil
	})
}

// keyName returns the attribute that a <data> element sets.
func (p *graphmlParser) keyName(domain string, data element) string {
	id := data.attr("key")
	for _, declaredFor := range []string{domain, "all", "node", "edge"} {
		if name, ok := p.keyNames[keyID{declaredFor, id}]; ok {
			return name
		}
	}
	p.undeclared[id] = true
	return id
}

func (p *graphmlParser) graph(e element) error {
	directed := e.attr("edgedefault") == "directed"
	return p.children(func(child element) error {
		switch strings.ToLower(child.Name.Local) {
		case "node":
			return p.node(child)
		case "edge":
			own := child.attr("directed")
			p.draft.directed = p.draft.directed || own == "true" || own == "" && directed
			return p.edge(child)
		case "hyperedge":
			return lineError{child.line, errors.New("hyperedges are not supported; replace each with edges between pairs of nodes")}
		case "locator":
			return lineError{child.line, errors.New("a graph kept in another file is not supported; paste it in place of the <locator>")}
		}
		return p.skip(child)
	})
}

func (p *graphmlParser) nestedOrSkip(e element) error {
	if !e.is("graph") {
		return p.skip(e)
	}
	p.nested = true
	return p.graph(e)
}

func (p *graphmlParser) node(e element) error {
	index, err := p.draft.declareNode(e.attr("id"), e.line)
	if err != nil {
		return err
	}
	about := p.nodeDefaults
	about.set("label", value{text: e.attr("label")})
	// yEd keeps what it draws deep inside its graphics.
	graphics := p.descend(func(inner element, text string) error {
		switch {
		case inner.is("NodeLabel"), inner.is("Label.Text"):
			about.label = cmp.Or(about.label, text)
		case inner.is("Geometry") && about.x == "":
			about.x, about.y = inner.attr("x"), flipped(inner.attr("y"))
		}
		return nil
	})
	err = p.children(func(child element) error {
		if !child.is("data") {
			return p.nestedOrSkip(child)
		}
		text, err := p.content(graphics)
		about.set(p.keyName("node", child), value{line: child.line, text: text})
		return err
	})
	p.draft.setDetails(index, about)
	return err
}

func (p *graphmlParser) edge(e element) error {
	link, err := p.draft.addLink(e.attr("source"), e.attr("target"), e.line)
	if err != nil {
		return err
	}
	set := func(name string, line int, text string) error {
		if text == "" {
			return nil
		}
		return p.draft.setAttribute(name, value{link, line, text})
	}
	// Hand-written files put the weight on the element itself.
	if err := set("weight", e.line, e.attr("weight")); err != nil {
		return err
	}
	graphics := p.descend(func(inner element, text string) error {
		if !inner.is("EdgeLabel") {
			return nil
		}
		return set("label", inner.line, text)
	})
	return p.children(func(child element) error {
		if !child.is("data") {
			return p.nestedOrSkip(child)
		}
		text, err := p.content(graphics)
		if err != nil {
			return err
		}
		return set(p.keyName("edge", child), child.line, text)
	})
}

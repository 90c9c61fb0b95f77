package read

import (
	"errors"
	"strings"
)

// sndlibXMLParser reads the nodes and links of <networkStructure>. Demands have ends too, but lie outside it.
type sndlibXMLParser struct {
	*xmlWalker
	draft  *draft
	pixels bool
}

func (p *sndlibXMLParser) network(root element) error {
	found := false
	err := p.children(func(e element) error {
		if !e.is("networkStructure") {
			return p.skip(e)
		}
		found = true
		return p.children(p.structure)
	})
	if err == nil && !found {
		return lineError{root.line, errors.New("this <network> has no <networkStructure>, so it is not SNDlib's; " + convertCure)}
	}
	p.draft.finishSNDlib(!p.pixels)
	return err
}

func (p *sndlibXMLParser) structure(e element) error {
	switch {
	case e.is("nodes"), e.is("links"):
		p.pixels = p.pixels || strings.EqualFold(e.attr("coordinatesType"), "pixel")
		return p.children(p.structure)
	case e.is("node"):
		return p.node(e)
	case e.is("link"):
		return p.link(e)
	}
	return p.skip(e)
}

func (p *sndlibXMLParser) node(e element) error {
	index, err := p.draft.declareNode(e.attr("id"), e.line)
	if err != nil {
		return err
	}
	var about details
	err = p.descendants(func(inner element, text string) error {
		switch {
		case inner.is("x"):
			about.longitude = value{line: inner.line, text: text}
		case inner.is("y"):
			about.latitude = value{line: inner.line, text: text}
		}
		return nil
	})
	p.draft.setDetails(index, about)
	return err
}

func (p *sndlibXMLParser) link(e element) error {
	var source, target string
	link := p.draft.links.Len() // the index that it will get
	set := func(name string, line int, text string) error {
		a, err := p.draft.attribute(name, line)
		if err == nil {
			p.draft.setCost(a, value{link, line, text})
		}
		return err
	}
	err := p.children(func(child element) error {
		if child.is("preInstalledModule") {
			return p.descendants(func(inner element, text string) error {
				if inner.is("capacity") {
					return set("preInstalledCapacity", inner.line, text)
				}
				return set("preInstalledCost", inner.line, text)
			})
		}
		text, err := p.content(p.skip)
		switch {
		case err != nil || text == "":
		case child.is("source"):
			source = text
		case child.is("target"):
			target = text
		default:
			err = set(child.Name.Local, child.line, text)
		}
		return err
	})
	if err == nil {
		_, err = p.draft.addLink(source, target, e.line)
	}
	return err
}

package read

import (
	"errors"
	"fmt"
	"slices"
)

// dotParser reads Graphviz's language, as https://graphviz.org/doc/info/lang.html gives it.
type dotParser struct {
	dotScanner
	draft     *draft
	depth     int
	mentions  []int // the nodes named so far within the outermost open subgraph
	subgraphs map[string]bool
	applied   int // bytes of attributes given to nodes and links
	broken    int // links left out
	attached  int // links to an attached network
}

type dotAttribute struct {
	name  string
	value dotToken
}

// dotEnds is what stands on one side of an edge operator.
type dotEnds struct {
	nodes    []int
	subgraph bool
	reopened bool // a subgraph that has other nodes elsewhere
}

func parseDOT(text string, d *draft) error {
	p := dotParser{dotScanner: dotScanner{cursor: cursor{text, 1}}, draft: d, subgraphs: map[string]bool{}}
	if p.advance(); p.token.isWord("strict") {
		p.advance()
	}
	if !p.token.isWord("graph") && !p.token.isWord("digraph") {
		p.unexpected("graph or digraph")
	}
	if p.advance(); p.token.isID() {
		p.advance()
	}
	p.block(nil)
	if p.skip(";"); p.token.isWord("graph") || p.token.isWord("digraph") || p.token.isWord("strict") {
		p.fail(p.token.line, errSecondGraph)
	} else if p.token.kind != dotEnd {
		p.fail(p.token.line, errors.New("this lies outside the graph; look above for a } too many"))
	}
	p.finish()
	return p.err
}

func (p *dotParser) unexpected(wanted string) {
	if p.token.kind == dotEnd {
		p.fail(p.token.line, fmt.Errorf("the file ends where %s should be; complete it, or fetch it again if it was cut short", wanted))
	}
	p.fail(p.token.line, fmt.Errorf("found %.40q where %s should be; correct it, and quote a name that holds signs or spaces", p.token.raw, wanted))
}

func (p *dotParser) skip(mark string) bool {
	found := p.token.is(mark)
	if found {
		p.advance()
	}
	return found
}

func (p *dotParser) id(wanted string) dotToken {
	if !p.token.isID() {
		p.unexpected(wanted)
	}
	return p.advance()
}

// block reads statements in braces. The defaults for edges that it sets end with it.
func (p *dotParser) block(defaults []dotAttribute) {
	if p.depth++; p.depth > maxNesting {
		p.fail(p.token.line, errTooDeep)
	}
	if !p.skip("{") {
		p.unexpected("{")
	}
	for p.err == nil && !p.skip("}") {
		switch {
		case p.skip(";"), p.skip(","):
		case p.token.isWord("edge"):
			p.advance()
			defaults = p.attributes(defaults)
		case p.token.isWord("node"), p.token.isWord("graph"):
			p.advance()
			p.attributes(nil)
		default:
			p.statement(defaults)
		}
		if p.depth == 1 {
			p.mentions = p.mentions[:0]
		}
	}
	p.depth--
}

func (p *dotParser) statement(defaults []dotAttribute) {
	line := p.token.line
	chain := append(make([]dotEnds, 0, 2), p.ends(defaults))
	for p.token.is("--") || p.token.is("->") {
		p.draft.directed = p.advance().raw == "->" || p.draft.directed
		chain = append(chain, p.ends(defaults))
	}
	if len(chain) > 1 {
		p.link(chain, p.attributes(defaults), line)
	} else if attributes := p.attributes(nil); !chain[0].subgraph {
		p.describe(chain[0].nodes, attributes)
	}
}

func (p *dotParser) ends(defaults []dotAttribute) (ends dotEnds) {
	first := len(p.mentions)
	if ends.subgraph = p.token.is("{") || p.token.isWord("subgraph"); ends.subgraph {
		ends.reopened = p.subgraph(defaults)
	} else {
		p.nodeList()
	}
	ends.nodes = p.mentions[first:]
	return ends
}

func (p *dotParser) subgraph(defaults []dotAttribute) (reopened bool) {
	if p.token.isWord("subgraph") {
		if p.advance(); p.token.isID() {
			name := p.advance().text()
			reopened, p.subgraphs[name] = p.subgraphs[name], true
		}
	}
	p.block(defaults)
	return reopened
}

// nodeList reads "a, b:port", or passes over an attribute of the graph.
func (p *dotParser) nodeList() {
	for more := true; more; more = p.skip(",") && p.token.isID() {
		name := p.id("a node or }")
		if p.skip("=") {
			p.id("a value")
			return
		}
		for p.skip(":") {
			p.id("a port")
		}
		if p.err != nil {
			return
		}
		index, err := p.draft.node(name.text(), name.line)
		if err != nil {
			p.fail(name.line, err)
			return
		}
		p.mentions = append(p.mentions, index)
	}
}

// attributes reads any lists in brackets, which override the defaults.
func (p *dotParser) attributes(defaults []dotAttribute) []dotAttribute {
	if !p.token.is("[") {
		return defaults
	}
	list := slices.Clone(defaults)
	for p.skip("[") {
		for p.err == nil && !p.skip("]") {
			if p.skip(",") || p.skip(";") {
				continue
			}
			a := dotAttribute{name: p.id("an attribute or ]").text()}
			if p.skip("=") {
				a.value = p.id("a value")
			}
			list = append(slices.DeleteFunc(list, func(old dotAttribute) bool { return old.name == a.name }), a)
			if len(list) > maxDOTAttributes {
				p.fail(p.token.line, errTooManyDOTAttributes)
			}
		}
	}
	return list
}

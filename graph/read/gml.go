package read

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// gmlParser reads GML: lists of "key value" pairs, where a value may be a list in brackets.
type gmlParser struct {
	gmlScanner
	draft    *draft
	depth    int
	onScreen bool // y grows downwards
}

type gmlPair struct{ key, value token }

// offer keeps the first pair whose key is in the standard's lower case, or else
// the last, so that a user's "ID" or "Source" attribute displaces nothing.
func (p *gmlPair) offer(pair gmlPair) {
	if p.key.text != strings.ToLower(pair.key.text) {
		*p = pair
	}
}

func parseGML(text string, d *draft) error {
	p := gmlParser{gmlScanner: gmlScanner{cursor{text, 1}}, draft: d}
	p.onScreen = strings.Contains(text[:min(len(text), 100)], "yFiles")
	graphs := 0
	for {
		// Tools write a free-form Creator line here, so only "graph [" has meaning.
		t, err := p.next()
		if err != nil {
			return err
		}
		switch {
		case t.kind == endOfFile && graphs == 0:
			return errors.New("a GML file needs \"graph [\"; pass another --format")
		case t.kind == endOfFile:
			d.warnOfUndeclaredNodes()
			return nil
		case t.kind == closeList:
			return lineError{t.line, errors.New("this ] closes nothing; look above for one too many")}
		case t.kind == openList:
			err = p.skipList(t)
		case t.is("graph") && p.listFollows():
			if graphs++; graphs > 1 {
				return lineError{t.line, errSecondGraph}
			}
			p.take(1)
			err = p.list(t, p.graphPair)
		case (t.is("node") || t.is("edge")) && p.listFollows():
			return lineError{t.line, errors.New("this node or edge lies outside the graph; look above for a ] too many")}
		}
		if err != nil {
			return err
		}
	}
}

var errSecondGraph = errors.New("the file holds a second graph; keep one graph in each file")

func (p *gmlParser) listFollows() bool {
	p.skipBlanksAndComments()
	return strings.HasPrefix(p.rest, "[")
}

// list visits the pairs up to the closing bracket. A visitor must consume a value that is a list.
func (p *gmlParser) list(opener token, visit func(gmlPair) error) error {
	if p.depth++; p.depth > maxNesting {
		return lineError{opener.line, errTooDeep}
	}
	for {
		key, err := p.next()
		if err != nil {
			return err
		}
		first, _ := utf8.DecodeRuneInString(key.text)
		switch {
		case key.kind == closeList:
			p.depth--
			return nil
		case key.kind == endOfFile:
			return lineError{opener.line, errors.New("this [ is never closed; add the ], or fetch the file again if it was cut short")}
		case key.kind != word || !unicode.IsLetter(first) && first != '_':
			return lineError{key.line, fmt.Errorf("found %.40q where a key should be; write pairs such as weight 3, and quote values that hold spaces", key.text)}
		}
		value, err := p.next()
		if err != nil {
			return err
		}
		if value.kind == closeList || value.kind == endOfFile {
			return lineError{key.line, fmt.Errorf("the key %.40q has no value; give it one", key.text)}
		}
		if err := visit(gmlPair{key, value}); err != nil {
			return err
		}
	}
}

func (p *gmlParser) skipList(opener token) error { return p.list(opener, p.skip) }

func (p *gmlParser) skip(pair gmlPair) error {
	if pair.value.kind == openList {
		return p.skipList(pair.key)
	}
	return nil
}

func (p *gmlParser) graphPair(pair gmlPair) error {
	switch isList := pair.value.kind == openList; {
	case isList && pair.key.is("node"):
		return p.node(pair.key)
	case isList && pair.key.is("edge"):
		return p.edge(pair.key)
	case isList && pair.key.is("graph"):
		return p.list(pair.key, p.graphPair)
	case pair.key.is("directed") && pair.value.text == "1":
		p.draft.directed = true
	}
	return p.skip(pair)
}

func (p *gmlParser) node(opener token) error {
	var id gmlPair
	var about details
	err := p.list(opener, func(pair gmlPair) error {
		switch {
		case pair.value.kind == openList && pair.key.is("graph"):
			return p.list(pair.key, p.graphPair)
		case pair.value.kind == openList && pair.key.is("graphics"):
			return p.graphics(pair.key, &about)
		case pair.value.kind == openList:
			return p.skipList(pair.key)
		case pair.key.is("id"):
			id.offer(pair)
		case pair.key.is("pos") && about.x == "" && looksNumeric(pair.value.text): // NetworkX repeats a key for each item of a list
			about.x = pair.value.text
		case pair.key.is("pos") && about.y == "" && looksNumeric(pair.value.text):
			about.y = pair.value.text
		default:
			about.set(pair.key.text, value{line: pair.value.line, text: pair.value.unescaped()})
		}
		return nil
	})
	if err != nil {
		return err
	}
	index, err := p.draft.declareNode(id.value.unescaped(), opener.line)
	if err == nil {
		p.draft.setDetails(index, about)
	}
	return err
}

func (p *gmlParser) graphics(opener token, about *details) error {
	return p.list(opener, func(pair gmlPair) error {
		switch {
		case pair.key.is("x"):
			about.x = pair.value.text
		case pair.key.is("y") && p.onScreen:
			about.y = flipped(pair.value.text)
		case pair.key.is("y"):
			about.y = pair.value.text
		}
		return p.skip(pair)
	})
}

func (p *gmlParser) edge(opener token) error {
	var source, target gmlPair
	link := p.draft.links.Len() // the index that it will get: its ends may come last
	err := p.list(opener, func(pair gmlPair) error {
		switch {
		case pair.value.kind == openList:
			return p.lengths(pair.key, link)
		case pair.key.is("source"):
			source.offer(pair)
		case pair.key.is("target"):
			target.offer(pair)
		default:
			return p.draft.setAttribute(pair.key.text, value{link, pair.value.line, pair.value.text})
		}
		return nil
	})
	if err == nil {
		_, err = p.draft.addLink(source.value.unescaped(), target.value.unescaped(), opener.line)
	}
	return err
}

// lengths keeps what may be a weight in an edge's inner list, under a name such as LabelGraphics.text.
func (p *gmlParser) lengths(opener token, link int) error {
	return p.list(opener, func(pair gmlPair) error {
		if pair.value.kind == openList || opener.is("graphics") || !pair.key.is("text") && !isWeightName(pair.key.text) {
			return p.skip(pair)
		}
		return p.draft.setAttribute(fmt.Sprintf("%.100s.%s", opener.text, pair.key.text), value{link, pair.value.line, pair.value.text})
	})
}

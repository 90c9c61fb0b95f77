package read

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const routingCost = "routingCost"

// sndlibParser reads SNDlib's native form: sections such as "NODES ( ... )", with one item on each line.
type sndlibParser struct {
	draft   *draft
	section string
	opened  int // the section's line
	depth   int // of parentheses
	columns []*attribute
}

func parseSNDlib(text string, d *draft) (err error) {
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		return parseXML(text, d)
	}
	p := sndlibParser{draft: d}
	// The names are those of the XML form.
	if p.columns, err = d.columns([]string{"preInstalledCapacity", "preInstalledCost", routingCost, "setupCost"}, 1); err != nil {
		return err
	}
	hasNodes := false
	for line, content := range contentLines(text) {
		content, _, _ = strings.Cut(strings.TrimSpace(content), "#")
		if err := p.item(content, line); err != nil {
			return err
		}
		hasNodes = hasNodes || p.section == "NODES"
	}
	switch {
	case p.depth > 0:
		return lineError{p.opened, errors.New("this section is never closed; add the ), or fetch the file again if it was cut short")}
	case !hasNodes:
		return errors.New("the file has no NODES section; name an SNDlib network, not a model or a solution")
	}
	d.finishSNDlib(true)
	return nil
}

func (p *sndlibParser) item(content string, line int) error {
	if len(content) > maxLineBytes {
		return lineError{line, errLineTooLong}
	}
	words := strings.Fields(strings.ReplaceAll(strings.ReplaceAll(content, "(", " ( "), ")", " ) "))
	outside := p.depth == 0
	p.depth += strings.Count(content, "(") - strings.Count(content, ")")
	switch {
	case len(words) == 0 || outside && content[0] == '?':
	case outside && (len(words) == 2 || len(words) == 3 && words[2] == ")") && words[1] == "(":
		p.section, p.opened = strings.ToUpper(words[0]), line
	case outside || p.depth < 0:
		return lineError{line, fmt.Errorf("found %.40q outside a section; open one as in \"NODES (\", and put each item on a line of its own", content)}
	case len(words) == 1 && words[0] == ")":
	case p.section == "NODES":
		return p.node(words, line)
	case p.section == "LINKS":
		return p.link(words, line)
	}
	return nil
}

func (p *sndlibParser) node(words []string, line int) error {
	placed := len(words) == 5 && words[1] == "(" && words[4] == ")"
	if !placed && len(words) > 1 && !slices.Equal(words[1:], []string{"(", ")"}) {
		return lineError{line, errors.New("a node is written as \"ID ( LONGITUDE LATITUDE )\"; correct this one, or close the section above it")}
	}
	index, err := p.draft.declareNode(words[0], line)
	if err == nil && placed {
		p.draft.setDetails(index, details{longitude: value{line: line, text: words[2]}, latitude: value{line: line, text: words[3]}})
	}
	return err
}

func (p *sndlibParser) link(words []string, line int) error {
	if len(words) < 5 || words[1] != "(" || words[4] != ")" {
		return lineError{line, errors.New("a link starts with \"ID ( SOURCE TARGET )\"; correct this one, or close the section above it")}
	}
	link, err := p.draft.addLink(words[2], words[3], line)
	for i, word := range words[5:min(len(words), 5+len(p.columns))] {
		if word == "(" {
			break
		}
		p.draft.setCost(p.columns[i], value{link, line, word})
	}
	return err
}

// setCost keeps the routing cost as the weight, until [draft.finishSNDlib] has seen all of them.
func (d *draft) setCost(a *attribute, v value) {
	if a.name == routingCost {
		d.prefer(a, formatsOwn)
	}
	a.set(v)
}

// finishSNDlib settles what the format leaves open. Most networks have a routing cost of 0
// for "none", and many have the pixels of a drawing where longitude and latitude should be.
func (d *draft) finishSNDlib(mayBeDegrees bool) {
	d.warnOfUndeclaredNodes()
	if a := d.byName[routingCost]; a != nil && a.role == formatsOwn {
		free := d.links.Len()
		for _, v := range a.values.All() {
			if !isZero(v.text) {
				free--
			}
		}
		if free > 0 {
			a.role = unrelated
		}
		if free > 0 && free < d.links.Len() {
			d.warn(fmt.Sprintf("the routing cost is 0 on %s, so it is not the weight; pass --weight %s to use it", count(free, "link"), routingCost))
		}
	}
	if _, err := d.globePoints(); err == nil && mayBeDegrees {
		return
	}
	for i, about := range d.details {
		d.details[i] = details{x: about.longitude.text, y: about.latitude.text}
	}
}

package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// repetitaParser reads two sections, NODES and EDGES, each with a count and a header. A node's id is its position, from 0.
type repetitaParser struct {
	draft      *draft
	section    string
	announced  int
	line, rows int
	columns    []*attribute // after the label and the ends
}

func parseRepetita(text string, d *draft) error {
	p := repetitaParser{draft: d}
	for line, words := range wordLines(text) {
		var err error
		switch first := strings.ToLower(words[0]); {
		case len(words) == 2 && (first == "nodes" && p.section == "" || first == "edges" && p.section == "node"):
			err = p.start(strings.TrimSuffix(first, "s"), words[1], line)
		case p.section == "":
			err = lineError{line, errors.New("a Repetita file starts with \"NODES COUNT\"; add that, or pass another --format")}
		case first == "label" && p.rows == 0 && !slices.ContainsFunc(words, looksNumeric):
			if p.section == "edge" {
				err = p.nameColumns(words[min(3, len(words)):], line)
			}
		case p.section == "node":
			err = p.node(words, line)
		default:
			err = p.edge(words, line)
		}
		if err != nil {
			return err
		}
	}
	if p.section != "edge" {
		return errors.New("the file has no line \"EDGES COUNT\"; fetch it again if it was cut short")
	}
	return d.checkCount(p.section, p.announced, p.rows, p.line)
}

func (p *repetitaParser) start(section, announced string, line int) (err error) {
	limit, tooMany := maxNodes, errTooManyNodes
	if section == "edge" {
		limit, tooMany = maxEdges, errTooManyEdges
		if err := p.draft.checkCount(p.section, p.announced, p.rows, p.line); err != nil {
			return err
		}
		p.draft.directed = true
	}
	p.section, p.line, p.rows = section, line, 0
	if p.announced, err = parseCount(announced, limit, tooMany); err != nil {
		return lineError{line, err}
	}
	return nil
}

func (p *repetitaParser) nameColumns(names []string, line int) (err error) {
	p.columns, err = p.draft.columns(names, line)
	for _, a := range p.columns {
		// The file does not give its delays' unit, and the published sets differ in it.
		a.condition = false
	}
	return err
}

func (p *repetitaParser) node(words []string, line int) error {
	index, err := p.draft.node(strconv.Itoa(p.rows), line)
	if err != nil {
		return err
	}
	p.rows++
	var about details
	if last := len(words) - 1; last >= 2 {
		about.x, about.y, words = words[last-1], words[last], words[:last-1]
	}
	about.label = strings.Join(words, " ")
	p.draft.setDetails(index, about)
	return nil
}

func (p *repetitaParser) edge(words []string, line int) error {
	if p.columns == nil {
		if err := p.nameColumns([]string{"weight", "bw", "delay"}, line); err != nil {
			return err
		}
	}
	if len(words) != 3+len(p.columns) {
		return lineError{line, fmt.Errorf("an edge has a label and two nodes, then %s; correct this one", listNames(p.columns))}
	}
	for _, end := range words[1:3] {
		if !p.draft.has(end) {
			return lineError{line, fmt.Errorf("%.40q is not a node; name a node by its position, from 0 to %d", end, len(p.draft.nodes)-1)}
		}
	}
	p.rows++
	link, err := p.draft.addLink(words[1], words[2], line)
	for i, a := range p.columns {
		a.set(value{link, line, words[3+i]})
	}
	return err
}

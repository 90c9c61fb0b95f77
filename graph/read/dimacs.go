package read

import (
	"errors"
	"fmt"
	"strings"
)

// dimacsParser reads the files of the DIMACS challenges: "p PROBLEM NODES EDGES", then a line for each arc or edge.
type dimacsParser struct {
	*numbering
	problem string
	columns []*attribute // after the two ends
}

func parseDIMACS(text string, d *draft) error {
	var p dimacsParser
	for line, words := range wordLines(text) {
		var err error
		switch kind := strings.ToLower(words[0]); {
		case kind[0] == 'c':
		case kind == "p" && p.numbering == nil:
			err = p.start(d, words, line)
		case kind == "p":
			err = lineError{line, errSecondGraph}
		case p.numbering == nil:
			err = lineError{line, errNoProblemLine}
		case kind == "a" || kind == "e":
			d.directed = d.directed || kind == "a"
			err = p.edge(words[1:], line)
		case looksNumeric(kind): // the PACE challenges leave out the letter
			err = p.edge(words, line)
		case kind == "v" && len(words) == 4:
			err = p.coordinates(words[1:], line)
		case !strings.Contains("ndvxst", kind): // supplies, terminals and the generator's settings
			err = lineError{line, fmt.Errorf("a line starts with %.40q; start an arc with a, an edge with e and a comment with c", words[0])}
		}
		if err != nil {
			return err
		}
	}
	if p.numbering == nil {
		return errNoProblemLine
	}
	if !d.directed && p.entries == 2*d.links.Len() && p.entries > 0 {
		d.warn(fmt.Sprintf("line %d counts %d edges and the file has half as many; some writers count both directions", p.line, p.entries))
	} else if err := d.checkCount("edge", p.entries, d.links.Len(), p.line); err != nil {
		return err
	}
	return p.finish()
}

var errNoProblemLine = errors.New("a DIMACS file needs a line such as \"p sp NODES ARCS\" before its arcs; add one")

func (p *dimacsParser) start(d *draft, words []string, line int) (err error) {
	if len(words) < 4 {
		return lineError{line, errNoProblemLine}
	}
	names := []string{"weight"}
	switch p.problem = strings.ToLower(words[1]); p.problem {
	case "aux":
		return lineError{line, errors.New("the file holds only coordinates or queries; name the .gr file that goes with it")}
	case "cnf", "wcnf", "sat":
		return lineError{line, errors.New("the file holds a formula; name a graph")}
	case "sp":
		names = []string{"length"}
	case "max":
		names = []string{"capacity"}
	case "min":
		names = []string{"low", "capacity", "cost"}
	}
	if p.numbering, err = announce(d, words[2], words[3], line); err != nil {
		return err
	}
	p.columns, err = d.columns(names, line)
	for _, a := range p.columns {
		a.implied = true
	}
	return err
}

func (p *dimacsParser) edge(words []string, line int) error {
	if len(words) < 2 || len(words) > 2+len(p.columns) {
		return lineError{line, fmt.Errorf("an edge of a %.20q file has two nodes, then %s; correct this one", p.problem, listNames(p.columns))}
	}
	link, err := p.addLink(words[0], words[1], line)
	for i, word := range words[2:] {
		p.columns[i].set(value{link, line, word})
	}
	return err
}

func (p *dimacsParser) coordinates(words []string, line int) error {
	name, err := p.name(words[0], line)
	if err != nil {
		return err
	}
	index, err := p.draft.node(name, line)
	if err == nil {
		p.draft.setDetails(index, details{x: words[1], y: words[2]})
	}
	return err
}

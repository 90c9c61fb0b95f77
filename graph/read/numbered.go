package read

import (
	"fmt"
	"strconv"
)

// numbering is for formats that announce how many nodes and entries follow, and number the nodes from 1.
type numbering struct {
	draft          *draft
	nodes, entries int
	line           int // of the announcement
	zeroOn, lastOn int // lines that name node 0, and the last node
}

func announce(d *draft, nodes, entries string, line int) (*numbering, error) {
	n, err := parseCount(nodes, maxNodes, errTooManyNodes)
	if err != nil {
		return nil, lineError{line, err}
	}
	m, err := parseCount(entries, maxEdges, errTooManyEdges)
	if err != nil {
		return nil, lineError{line, err}
	}
	return &numbering{draft: d, nodes: n, entries: m, line: line}, nil
}

func parseCount(text string, limit int, tooMany error) (int, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	switch {
	case n > uint64(limit):
		return 0, tooMany
	case err != nil:
		return 0, fmt.Errorf("%.40q is not a count; write a whole number", text)
	}
	return int(n), nil
}

// name checks a node's number, and drops any padding.
func (n *numbering) name(text string, line int) (string, error) {
	number, err := strconv.Atoi(text)
	switch {
	case err != nil || number < 0 || number > n.nodes:
		return "", lineError{line, fmt.Errorf("%.40q is not a node from 1 to %d; correct it, or the count on line %d", text, n.nodes, n.line)}
	case number == 0:
		n.zeroOn = line
	case number == n.nodes:
		n.lastOn = line
	}
	if text[0] < '1' {
		return strconv.Itoa(number), nil
	}
	return text, nil
}

func (n *numbering) addLink(source, target string, line int) (link int, err error) {
	if source, err = n.name(source, line); err != nil {
		return 0, err
	}
	if target, err = n.name(target, line); err != nil {
		return 0, err
	}
	return n.draft.addLink(source, target, line)
}

// finish adds the nodes that have no links.
func (n *numbering) finish() error {
	first := 1
	if n.zeroOn > 0 {
		if n.lastOn > 0 || n.nodes == 0 {
			return lineError{n.zeroOn, fmt.Errorf("both 0 and %d name nodes, but line %d counts only %d; number them from 1", n.nodes, n.line, n.nodes)}
		}
		first = 0
		n.draft.warn(fmt.Sprintf("line %d names node 0, so the nodes were numbered from 0", n.zeroOn))
	}
	for i := 0; i < n.nodes && len(n.draft.nodes) < n.nodes; i++ {
		if _, err := n.draft.node(strconv.Itoa(first+i), n.line); err != nil {
			return err
		}
	}
	return nil
}

// checkCount refuses a file that seems cut short.
func (d *draft) checkCount(noun string, announced, found, line int) error {
	if found < announced {
		return lineError{line, fmt.Errorf("this line counts %s, but the file has %d; fetch it again if it was cut short, or correct the count", count(announced, noun), found)}
	}
	if found > announced {
		d.warn(fmt.Sprintf("line %d counts %s, but the file has %d", line, count(announced, noun), found))
	}
	return nil
}

package read

import (
	"fmt"
	"slices"
	"strings"
)

// endNames are the folded names of a link's two ends, the likeliest first.
var endNames = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "sink"}, {"from", "to"},
	{"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
	{"origin", "destination"}, {"origin", "dest"}, {"tail", "head"}, {"parent", "child"}, {"start", "end"}, {"u", "v"},
}

// endAffixes turn "source" into "source_id", "Source Node" and so on.
var endAffixes = [][2]string{{"", ""}, {"", "id"}, {"", "nodeid"}, {"", "node"}, {"node", ""}, {"id", ""}, {"", "name"}}

// endNouns name the ends with 1 and 2, or A and B. MATLAB writes EndNodes_1.
var endNouns = []string{"node", "nodeid", "vertex", "id", "end", "endpoint", "endnodes", "station", "site", "city", "router", "switch", "host", "device"}

func (h *header) findEnds() bool {
	// "source,target,5" is an edge of a flow network, but "source,target,weight,2024" is a header.
	if slices.ContainsFunc(h.names[:min(len(h.names), 3)], looksNumeric) {
		return false
	}
	folded := make([]string, len(h.names))
	for i, name := range h.names {
		folded[i] = fold(name)
	}
	found := func(source, target string) bool {
		if h.source = slices.Index(folded, source); h.source < 0 {
			return false
		}
		h.target = slices.Index(folded, target)
		return h.target >= 0
	}
	for _, ends := range endNames {
		if !slices.ContainsFunc(folded, func(name string) bool { return strings.Contains(name, ends[0]) }) {
			continue
		}
		for _, affix := range endAffixes {
			if found(affix[0]+ends[0]+affix[1], affix[0]+ends[1]+affix[1]) {
				return true
			}
		}
	}
	for _, noun := range endNouns {
		if found(noun+"1", noun+"2") || found(noun+"a", noun+"b") {
			h.numbered = noun
			return true
		}
	}
	return false
}

// settleEnds applies --ends, and refuses a header that leaves the ends in doubt.
func (h *header) settleEnds(d *draft) error {
	if positions, byNumber := endPositions(d.options.Ends); byNumber {
		if h.source, h.target = positions[0], positions[1]; max(h.source, h.target) >= len(h.names) {
			return lineError{h.line, fmt.Errorf("the header has %d columns; give --ends two numbers from 1 to %[1]d", len(h.names))}
		}
		return nil
	}
	others := header{names: slices.Clone(h.names)}
	others.names[h.source], others.names[h.target] = "", ""
	for _, name := range others.names {
		if name != "" && (fold(name) == fold(h.names[h.source]) || fold(name) == fold(h.names[h.target])) {
			return lineError{h.line, fmt.Errorf("two columns are called %.40q; rename one, or give --ends the numbers of two columns", name)}
		}
	}
	if d.options.hasEnds() || !others.findEnds() {
		return nil
	}
	// Start and end are times when there are other ends, and source_name says the same as source_id.
	first, second := fold(h.names[h.source]), fold(others.names[others.source])
	if strings.HasPrefix(second, "start") || strings.HasSuffix(second, "name") || strings.Contains(second, first) {
		return nil
	}
	return lineError{h.line, fmt.Errorf("the ends of an edge could be %.40q and %.40q, or %.40q and %.40q; choose with --ends A,B",
		h.names[h.source], h.names[h.target], others.names[others.source], others.names[others.target])}
}

// resembles is true of a node that is named like the header's ends, as router3 is like router1 and router2.
func (h header) resembles(name string) bool {
	if h.numbered == "" {
		return name == h.names[h.source] || name == h.names[h.target]
	}
	number, ok := strings.CutPrefix(fold(name), h.numbered)
	return ok && (len(number) == 1 || looksNumeric(number))
}

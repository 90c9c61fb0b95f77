package read

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The labels that olsrd's dot_draw plugin writes in place of a link's cost.
const (
	olsrAttachedNetwork = "HNA"
	olsrBrokenLink      = "INFINITE"
)

func (p *dotParser) describe(nodes []int, attributes []dotAttribute) {
	for _, index := range nodes {
		var about details
		if index < len(p.draft.details) {
			about = p.draft.details[index]
		}
		for _, a := range attributes {
			text := a.value.text()
			if strings.EqualFold(a.name, "label") {
				text = a.value.drawn(p.draft.nodes[index].name)
			}
			about.set(a.name, value{line: a.value.line, text: text})
			p.spend(len(a.value.raw), a.value.line)
		}
		if p.draft.setDetails(index, about); p.err != nil {
			return
		}
	}
}

// spend bounds the work that a short statement can cause by giving its attributes to many nodes or links.
func (p *dotParser) spend(bytes, line int) {
	const perValue = 8
	if p.applied += perValue + bytes; p.applied > 2*maxBytes {
		p.fail(line, fmt.Errorf("with its attributes written out on every node and edge, %w", errTooManyBytes))
	}
}

// link joins every node of each part of the chain to every node of the next.
func (p *dotParser) link(chain []dotEnds, attributes []dotAttribute, line int) {
	for i, ends := range chain {
		if ends.reopened {
			p.fail(line, errors.New("an edge ends at a subgraph that is defined in several places; list its nodes in braces instead"))
		}
		if ends.subgraph {
			chain[i].nodes = slices.Compact(slices.Sorted(slices.Values(ends.nodes)))
		}
	}
	if slices.ContainsFunc(attributes, func(a dotAttribute) bool { return a.name == "label" && a.value.raw == olsrBrokenLink }) {
		p.broken++
		return
	}
	first := p.draft.links.Len()
	for i := 1; i < len(chain) && p.err == nil; i++ {
		if len(chain[i-1].nodes)*len(chain[i].nodes) > maxEdges-p.draft.links.Len() {
			p.fail(line, errTooManyEdges)
			return
		}
		for _, from := range chain[i-1].nodes {
			for _, to := range chain[i].nodes {
				_, _ = p.draft.join(from, to, line) // within the limit, as just checked
			}
		}
	}
	for _, a := range attributes {
		p.apply(a, first)
	}
}

// apply gives an attribute to the links from first on.
func (p *dotParser) apply(given dotAttribute, first int) {
	a, err := p.draft.attribute(given.name, given.value.line)
	if err != nil {
		p.fail(given.value.line, err)
		return
	}
	text := given.value.text()
	if strings.EqualFold(a.name, "label") || a.name == "xlabel" {
		p.draft.prefer(a, drawnOnLink)
		if text = given.value.drawn(""); text == olsrAttachedNetwork {
			text = "1"
			p.attached++
		}
	}
	p.spend(len(given.value.raw)*max(p.draft.links.Len()-first, 1), given.value.line)
	for link := first; link < p.draft.links.Len() && p.err == nil; link++ {
		p.spend(0, given.value.line)
		a.set(value{link, given.value.line, text})
	}
}

func (p *dotParser) finish() {
	for _, name := range []string{"weight", "len"} {
		if a := p.draft.byName[name]; a != nil {
			if a.implied = true; a.filled {
				a.fallback, a.assumed = value{text: "1"}, true
			}
		}
	}
	if label := p.draft.byName["label"]; p.attached > 0 && label != nil && label.role != unrelated {
		p.draft.warn(fmt.Sprintf("read the label %s, which olsrd gives to an attached network, as 1 on %s", olsrAttachedNetwork, count(p.attached, "edge")))
	}
	if p.broken > 0 {
		p.draft.warn(fmt.Sprintf("left out %s labelled %s, which olsrd gives to a link that does not work", count(p.broken, "edge"), olsrBrokenLink))
	}
}

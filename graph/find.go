package graph

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const (
	maxCandidates  = 8
	maxSuggestions = 3
)

// Find returns the id of the node that a person means: the one of that name, or else the only one
// with that label. The error lists the nodes that share the label, or those nearest in spelling.
func (g *Graph) Find(nameOrLabel string) (int, error) {
	switch ids := g.meant(nameOrLabel); {
	case len(ids) == 1:
		return ids[0], nil
	case len(ids) > 1:
		var names []string
		for _, id := range ids[:min(len(ids), maxCandidates)] {
			names = append(names, fmt.Sprintf("%q", g.Name(id)))
		}
		if len(ids) > maxCandidates {
			names = append(names, "...")
		}
		return 0, fmt.Errorf("%q is the label of %d nodes; use one of their ids: %s", nameOrLabel, len(ids), strings.Join(names, ", "))
	}
	if near := g.suggestions(nameOrLabel); len(near) > 0 {
		return 0, fmt.Errorf("%q is not a node; did you mean %s?", nameOrLabel, strings.Join(near, " or "))
	}
	return 0, fmt.Errorf("%q is not a node; the names run from %q to %q", nameOrLabel, g.Name(0), g.Name(g.N()-1))
}

// Knows reports whether any node has this name or label.
func (g *Graph) Knows(nameOrLabel string) bool { return len(g.meant(nameOrLabel)) > 0 }

// meant allows for the two ways to encode an accent, which look the same.
func (g *Graph) meant(text string) []int {
	if id, ok := g.ID(text); ok {
		return []int{id}
	}
	composed, decomposed := norm.NFC.String(text), norm.NFD.String(text)
	for _, spelling := range []string{composed, decomposed} {
		if id, ok := g.ID(spelling); ok {
			return []int{id}
		}
	}
	for _, spelling := range []string{text, composed, decomposed} {
		if ids := g.labelled(printable(spelling)); len(ids) > 0 {
			return ids
		}
	}
	return nil
}

func (g *Graph) labelled(label string) []int {
	first, _ := slices.BinarySearchFunc(g.byLabel, label, func(id int, label string) int { return strings.Compare(g.Label(id), label) })
	end := first
	for end < len(g.byLabel) && g.Label(g.byLabel[end]) == label {
		end++
	}
	return g.byLabel[first:end]
}

// suggestions returns the names and labels that are fewest slips away from what was typed.
func (g *Graph) suggestions(typed string) (near []string) {
	wanted := skeleton(typed)
	if len(wanted) == 0 || len(wanted) > MaxNameBytes {
		return nil
	}
	// One number is no slip for another.
	least := min(len(wanted)/3, 3)
	if !slices.ContainsFunc(wanted, unicode.IsLetter) {
		least = 0
	}
	consider := func(text string, id int) {
		distance := slips(wanted, skeleton(text), least)
		if distance < least {
			least, near = distance, nil
		}
		if distance > least || len(near) == maxSuggestions {
			return
		}
		if text == g.Name(id) {
			near = append(near, fmt.Sprintf("%q", text))
		} else {
			near = append(near, fmt.Sprintf("%q (id %q)", text, g.Name(id)))
		}
	}
	for id := range g.N() {
		consider(g.Name(id), id)
		if label := g.Label(id); label != "" {
			consider(label, id)
		}
	}
	return near
}

// skeleton is a name without its case, accents and punctuation.
func skeleton(name string) (letters []rune) {
	for _, r := range norm.NFKD.String(name) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			letters = append(letters, unicode.ToLower(r))
		}
	}
	return letters
}

// slips counts the letters to add, drop, change or swap; stopping short, as in "Frankfurt"
// for "Frankfurt am Main", counts as one. Any count above limit may come back as limit+1.
func slips(typed, name []rune, limit int) int {
	switch {
	case len(typed) < len(name) && slices.Equal(typed, name[:len(typed)]):
		return 1
	case max(len(typed)-len(name), len(name)-len(typed)) > limit:
		return limit + 1
	}
	before, last, row := make([]int, len(name)+1), make([]int, len(name)+1), make([]int, len(name)+1)
	for j := range last {
		last[j] = j
	}
	for i, t := range typed {
		row[0] = i + 1
		for j, n := range name {
			row[j+1] = min(last[j], last[j+1], row[j]) + 1
			if t == n {
				row[j+1] = last[j]
			} else if i > 0 && j > 0 && t == name[j-1] && typed[i-1] == n {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
		before, last, row = last, row, before
	}
	return last[len(name)]
}

package read

import (
	"fmt"
	"slices"
	"strings"

	"example.com/torpor/graph"
)

const (
	noWeight = "none"
	hopCount = "hop count"
	hopsCure = "--weight none for hop counts"
)

func (d *draft) countsHops() bool { return strings.EqualFold(d.options.Weight, noWeight) }

// weights returns a weight for each link, and says where they came from.
func (d *draft) weights() (weights []graph.Decimal, source string, err error) {
	if d.countsHops() {
		return d.unitWeights(), hopCount, nil
	}
	chosen, err := d.chooseAttribute()
	if err != nil {
		return nil, "", err
	}
	if chosen != nil {
		// These may just as well be a timestamp or a strength.
		if name := fold(chosen.name); chosen.role == drawnOnLink || chosen.role == lengthLike && (name == "time" || name == "value") {
			d.warn(fmt.Sprintf("took %q as the weight; if it is no length, pass --weight with another attribute, or %s", chosen.name, hopsCure))
		}
		weights, err = d.attributeWeights(chosen)
		return weights, chosen.name, err
	}
	if weights, err = d.greatCircleWeights(); weights != nil || err != nil {
		return weights, "great-circle km", err
	}
	numeric := slices.DeleteFunc(slices.Clone(d.attributes), func(a *attribute) bool {
		return !a.filled || a.textual || slices.Contains([]string{"", "id", "key"}, fold(a.name))
	})
	if len(numeric) > 0 {
		warning := "no attribute is named like a weight, so every edge counts 1; pass --weight NAME to use one of " + listNames(numeric)
		if slices.ContainsFunc(numeric, func(a *attribute) bool { return a.measured }) {
			warning += ", once its values have no units"
		}
		d.warn(warning)
	}
	return d.unitWeights(), hopCount, nil
}

func (d *draft) unitWeights() []graph.Decimal {
	return slices.Repeat([]graph.Decimal{graph.One}, d.links.Len())
}

// chooseAttribute returns nil if no attribute was asked for and none is named like a weight.
func (d *draft) chooseAttribute() (*attribute, error) {
	var best []*attribute
	for _, a := range d.attributes {
		switch {
		case a.role == unrelated, a.role == drawnOnLink && !a.numeric:
		case !a.filled && a.fallback.text == "" && (a.role == lengthLike || a.implied && a.role < requestedLoosely):
		case best == nil || a.role > best[0].role:
			best = []*attribute{a}
		case a.role == best[0].role:
			best = append(best, a)
		}
	}
	switch {
	case len(best) == 1:
		return best[0], nil
	case len(best) > 1:
		return nil, fmt.Errorf("the weight could be any of %s; choose with --weight NAME, or pass %s", listNames(best), hopsCure)
	case d.options.Weight == "":
		return nil, nil
	case len(d.attributes) == 0:
		return nil, fmt.Errorf("the edges have no attribute %q, nor any other; drop --weight", d.options.Weight)
	}
	return nil, fmt.Errorf("the edges have no attribute %q; pass --weight with one of %s, or %s", d.options.Weight, listNames(d.attributes), hopsCure)
}

func (d *draft) attributeWeights(a *attribute) ([]graph.Decimal, error) {
	const cure = "pass --weight with another attribute, or " + hopsCure
	given := make([]int32, d.links.Len()) // the index of each link's value, plus 1
	for i, v := range a.values.All() {
		if earlier := int(given[v.link]); earlier > 0 && a.values.At(earlier-1).text != v.text {
			return nil, lineError{v.line, fmt.Errorf("%s has two values for %.40q; keep one", d.describe(d.links.At(v.link)), a.name)}
		}
		given[v.link] = int32(i + 1)
	}
	style := numberStyleOf(a.values.All(), d.decimalComma)
	weights := make([]graph.Decimal, d.links.Len())
	rounded := 0
	for i, l := range d.links.All() {
		v := a.fallback
		if given[i] > 0 {
			v = a.values.At(int(given[i]) - 1)
		}
		if l.from == l.to {
			continue
		}
		if v.text == "" {
			return nil, lineError{l.line, fmt.Errorf("%s has no value for %.40q; give it one, %s", d.describe(l), a.name, cure)}
		}
		plain, err := style.plain(v.text)
		if err != nil {
			return nil, lineError{v.line, err}
		}
		var exact bool
		if weights[i], exact, err = graph.ParseDecimal(plain); err != nil {
			return nil, lineError{v.line, fmt.Errorf("%.40q of %s: %w; write a number of 0 or more, %s", a.name, d.describe(l), err, cure)}
		}
		if !exact {
			rounded++
		}
	}
	if style.doubt != "" {
		d.warn(style.doubt)
	}
	if missing := d.links.Len() - a.values.Len(); a.assumed && missing > 0 {
		d.warn(fmt.Sprintf("gave %s with no %.40q the format's default, %s", count(missing, "edge"), a.name, a.fallback.text))
	}
	if rounded > 0 {
		d.warn(fmt.Sprintf("rounded %s to 6 decimal places", count(rounded, "weight")))
	}
	return weights, nil
}

func (d *draft) describe(l link) string {
	return fmt.Sprintf("the edge from %q to %q", d.nodes[l.from].name, d.nodes[l.to].name)
}

package read

import "strings"

// Conditions is what a file says about a link's delay and loss, as written. One of the two may be empty.
type Conditions struct {
	Source, Target string
	Line           int
	Delay, Loss    string
}

func isCondition(name string) (delay, loss bool) {
	// "loss (%)" would need its unit kept, so only these spellings count.
	name = strings.ToLower(strings.TrimSpace(name))
	return name == "delay" || fold(name) == "delayms", name == "loss"
}

func (d *draft) conditions() (list []Conditions) {
	byLink := map[int]int{}
	for _, a := range d.attributes {
		if !a.condition {
			continue
		}
		delay, _ := isCondition(a.name)
		style := numberStyleOf(a.values.All(), d.decimalComma)
		for _, v := range a.values.All() {
			if _, listed := byLink[v.link]; !listed {
				l := d.links.At(v.link)
				byLink[v.link] = len(list)
				list = append(list, Conditions{Source: d.nodes[l.from].name, Target: d.nodes[l.to].name, Line: l.line})
			}
			if plain, err := style.plain(v.text); err == nil {
				v.text = plain
			}
			if delay {
				list[byLink[v.link]].Delay = v.text
			} else {
				list[byLink[v.link]].Loss = v.text
			}
		}
	}
	return list
}

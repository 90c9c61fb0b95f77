package route

// Fate is what became of one neighbour's offer.
type Fate string

// The fates.
const (
	Chosen Fate = "chosen"
	// Longer, MoreHops and Tied lost on their merits. Of tied offers, the first port's wins.
	Longer   Fate = "longer"
	MoreHops Fate = "more-hops"
	Tied     Fate = "tied"
	// Unproven would win, but might loop until the destination has issued a new sequence number.
	Unproven  Fate = "unproven"
	LeadsBack Fate = "leads-back"
	LinkDown  Fate = "link-down"
	NoOffer   Fate = "no-route"
)

// Candidate is one neighbour as a next hop. Its Metric is zero for LinkDown and NoOffer.
type Candidate struct {
	Metric
	Fate Fate
}

// Explain lists the candidates for a destination other than the node itself, by port.
func (t *Table) Explain(d *Destination) []Candidate {
	candidates := make([]Candidate, len(d.offers))
	for port, o := range d.offers {
		n := t.neighbours[port]
		c := Candidate{Metric: Metric{o.Dist + n.weight, o.Hops + 1}}
		order := c.Compare(d.route.Metric)
		switch {
		case !n.usable:
			c = Candidate{Fate: LinkDown}
		case !o.reachable || c.Dist < 0:
			c = Candidate{Fate: NoOffer}
		case port == d.port:
			c.Fate = Chosen
		case o.back:
			c.Fate = LeadsBack
		case d.port == NoPort || order < 0 || order == 0 && port < d.port:
			c.Fate = Unproven
		case c.Dist > d.route.Dist:
			c.Fate = Longer
		case order > 0:
			c.Fate = MoreHops
		default:
			c.Fate = Tied
		}
		candidates[port] = c
	}
	return candidates
}

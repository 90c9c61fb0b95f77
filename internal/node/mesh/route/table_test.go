package route

import (
	"math"
	"slices"
	"testing"
)

// star is a table whose neighbours are scripted.
func star(weights ...int64) *Table {
	t := NewTable("me", About{}, weights, func(*Destination) {})
	for port := range weights {
		t.SetUsable(port, true)
	}
	return t
}

func (t *Table) offer(port int, seq, dist, hops int64, back bool) *Destination {
	d := t.byName["far"]
	if d == nil {
		d = t.add("far")
	}
	t.take(d, port, update{reachable: true, back: back, label: label{seq, Metric{dist, hops}}})
	return d
}

func fates(t *Table, d *Destination) (fates []Fate) {
	for _, c := range t.Explain(d) {
		fates = append(fates, c.Fate)
	}
	return fates
}

func TestEveryOfferHasItsFate(t *testing.T) {
	table := star(1, 1, 1, 1, 1, 1, 1, 2)
	table.offer(0, 1, 9, 3, false)
	table.offer(1, 1, 9, 2, false)
	table.offer(2, 1, 9, 2, false)
	table.offer(3, 1, 10, 1, false)
	table.offer(4, 1, 11, 4, true)
	table.offer(5, 1, 9, 2, false)
	d := table.offer(7, 1, math.MaxInt64-1, 1, false)
	table.SetUsable(5, false)
	if got := fates(table, d); !slices.Equal(got, []Fate{MoreHops, Chosen, Tied, Longer, LeadsBack, LinkDown, NoOffer, NoOffer}) {
		t.Errorf("got %v", got)
	}
}

func TestAWorseRouteWaitsForANewNumber(t *testing.T) {
	table := star(1, 1)
	table.offer(0, 1, 1, 1, false)
	d := table.offer(1, 1, 5, 2, false)
	table.SetUsable(0, false)
	if got := fates(table, d); table.Reaches(d) || got[1] != Unproven {
		t.Fatalf("an offer that may lead back was taken: %v", got)
	}
	far := NewTable("far", About{}, []int64{1}, func(*Destination) {})
	if err := far.Hear(0, table.Tell(1, 1000)); err != nil || far.self.route.seq != 2 {
		t.Fatalf("the destination's number is %d: %v", far.self.route.seq, err)
	}
	if table.offer(1, 2, 5, 2, false); d.Port() != 1 || d.Metric() != (Metric{6, 3}) {
		t.Errorf("got port %d with %v", d.Port(), d.Metric())
	}
}

func TestANodeThatRestartsIsSeenToHave(t *testing.T) {
	table := star(1)
	for _, boot := range []uint32{7, 3} {
		far := NewTable("far", About{Boot: boot}, []int64{1}, func(*Destination) {})
		table.Reset(0)
		table.SetUsable(0, true)
		for table.Owes(0) || far.Owes(0) {
			_, _ = table.Hear(0, far.Tell(0, 1000)), far.Hear(0, table.Tell(0, 1000))
		}
		if d := table.Find(IDOf("far")); d.Boot != boot || !table.Reaches(d) {
			t.Errorf("got %+v", d)
		}
	}
}

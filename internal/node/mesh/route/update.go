package route

import (
	"encoding/binary"

	"example.com/torpor/graph"
	"example.com/torpor/internal/wire"
)

// maxSeq is out of reach of any honest node, and keeps a faulty one from causing an overflow.
const maxSeq = 1 << 60

// update is a node's whole state for one destination, as it tells one neighbour.
type update struct {
	name []byte
	About
	reachable, back bool
	// Without a route, the label holds only the highest sequence number that the sender has used.
	label
	// wanted, unless it is 0, asks for a route under at least this number.
	wanted int64
}

func (t *Table) appendUpdate(data []byte, d *Destination, port int) []byte {
	told, wanted := d.route, int64(0)
	if !t.Reaches(d) {
		told.seq = d.floor.seq
	}
	if d.askedOf == port {
		wanted = d.wanted
	}
	data = append(data, wire.PackFlags(d.Gateway, t.Reaches(d), d.port == port))
	data = binary.BigEndian.AppendUint32(wire.AppendText(data, d.Name), d.Boot)
	return wire.AppendCounts(data, told.seq, told.Dist, told.Hops, wanted)
}

func readUpdate(r *wire.Reader) (u update, ok bool) {
	wire.UnpackFlags(r.Byte(), &u.Gateway, &u.reachable, &u.back)
	u.name, u.Boot = r.Text(), r.Uint32()
	u.seq, u.Dist, u.Hops, u.wanted = r.Count(), r.Count(), r.Count(), r.Count()
	return u, len(u.name) > 0 && max(u.seq, u.wanted, u.Hops) < maxSeq
}

// Owes reports that a neighbour has yet to be told something.
func (t *Table) Owes(port int) bool { return len(t.neighbours[port].backlog) > 0 }

// Tell returns as many of a neighbour's updates as fit in room bytes, which must be 600 or more.
// They must reach its Hear exactly once and in order, or else both tables must be Reset.
func (t *Table) Tell(port, room int) (data []byte) {
	n := &t.neighbours[port]
	for len(n.backlog) > 0 {
		d := n.backlog[0]
		longer := t.appendUpdate(data, d, port)
		if len(longer) > room {
			return data
		}
		data, n.backlog, d.offers[port].owed = longer, n.backlog[1:], false
	}
	n.backlog = nil
	return data
}

// Hear takes in what a neighbour's Tell returned.
func (t *Table) Hear(port int, data []byte) error {
	r := wire.Read(data)
	for r.More() {
		u, ok := readUpdate(&r)
		d := t.byName[string(u.name)]
		switch {
		case !ok || d == nil && graph.CheckName(string(u.name)) != nil:
			return wire.ErrMalformed
		case d == t.self:
			d.offers[port].reachable, d.offers[port].back = u.reachable, u.back
			t.renumber(u)
		case d != nil:
			t.take(d, port, u)
		case len(t.all) < MaxDestinations:
			t.take(t.add(string(u.name)), port, u)
		}
	}
	return r.Finish()
}

func (t *Table) take(d *Destination, port int, u update) {
	if u.seq > d.aboutSeq {
		d.About, d.aboutSeq = u.About, u.seq
	}
	o := &d.offers[port]
	o.label, o.reachable, o.back = u.label, u.reachable, u.back
	d.want(u.wanted)
	t.choose(d)
}

// renumber raises the node's own number when that is asked for, or when a neighbour remembers
// one from an earlier life. So the number outlasts a restart without being stored anywhere.
func (t *Table) renumber(u update) {
	self, seq := t.self, u.wanted
	if u.seq > self.route.seq || u.seq == self.route.seq && u.About != self.About {
		seq = max(seq, u.seq+1)
	}
	if seq > self.route.seq {
		self.route.seq = seq
		t.announce(self)
	}
}

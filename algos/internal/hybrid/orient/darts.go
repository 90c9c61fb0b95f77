package orient

import "example.com/torpor/algos"

// Dart names one direction of an edge. The name is also its address: it says who hosts it.
type Dart int64

// Slot tells the darts of one host apart. It is below [MaxDarts].
func (d Dart) Slot() int { return int(d % MaxDarts) }

// Reverse returns the other dart of the edge, which has the same host.
func (d Dart) Reverse() Dart { return d ^ 1 }

// Out returns the dart that leaves by a port. This node is its owner.
func (e *Edges) Out(port int) Dart {
	if e.Hosts(port) {
		return Dart(2 * e.names[port])
	}
	return Dart(2*e.names[port] + 1)
}

// Parcel is a message at the host of a dart.
type Parcel struct {
	Dart Dart
	algos.Message
}

// ToHosts takes one local round, on ports that both ends agree on. It hands each
// envelope to the host of the dart that leaves by its port.
func (e *Edges) ToHosts(ports []int, out []algos.Envelope) []Parcel {
	var parcels []Parcel
	for _, envelope := range out {
		if e.Hosts(envelope.Port) {
			parcels = append(parcels, Parcel{e.Out(envelope.Port), envelope.Message})
		} else {
			e.node.Send(envelope.Port, envelope.Message)
		}
	}
	for _, in := range e.node.Meet(ports...) {
		parcels = append(parcels, Parcel{e.Out(in.Port).Reverse(), in.Message})
	}
	return parcels
}

// ToOwners is the way back of [Edges.ToHosts].
func (e *Edges) ToOwners(ports []int, parcels []Parcel) []algos.Envelope {
	var own []algos.Envelope
	for _, parcel := range parcels {
		if port := e.hosted[parcel.Dart.Slot()/2]; parcel.Dart == e.Out(port) {
			own = append(own, algos.Envelope{Port: port, Message: parcel.Message})
		} else {
			e.node.Send(port, parcel.Message)
		}
	}
	return append(own, e.node.Meet(ports...)...)
}

// Send queues a global message for a dart. A dart may send two in a round, and be sent two.
func (e *Edges) Send(to Dart, tag algos.Tag, words algos.Words) {
	e.post.Send(int(to/MaxDarts), algos.Message{Tag: tag, Channel: uint32(to.Slot()), Words: words})
}

// Deliver takes one global round, and shows receive each message for a dart that is hosted here.
func (e *Edges) Deliver(receive func(Parcel)) {
	for _, in := range e.post.Deliver() {
		receive(Parcel{Dart(e.node.ID()*MaxDarts) + Dart(in.Channel), algos.Message{Tag: in.Tag, Words: in.Words}})
	}
}

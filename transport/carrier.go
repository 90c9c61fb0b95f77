package transport

import (
	"net/netip"
	"slices"
	"time"

	"github.com/hashicorp/memberlist"
)

// Carry replaces whatever the overlay was doing by a passive instance, which has no timers, joins
// nobody and suspects nobody. It only carries packets between the nodes of a roster, indexed by id.
func (o *Overlay) Carry(roster []netip.AddrPort) error {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	if o.instance == nil || !o.instance.passive {
		o.shutDown()
		if err := o.start(true); err != nil {
			return err
		}
	}
	o.roster = roster
	return nil
}

// Send sends data, of at most 1300 bytes, to a node of the roster. Like any UDP packet it may be lost.
func (o *Overlay) Send(id int, data []byte) {
	o.lifecycle.Lock()
	defer o.lifecycle.Unlock()
	if o.instance != nil && o.instance.passive && id < len(o.roster) {
		to := o.roster[id]
		_ = o.instance.list.SendBestEffort(&memberlist.Node{Addr: to.Addr().AsSlice(), Port: to.Port()}, data)
	}
}

// Events delivers the packets that others Send. Their port is -1.
func (o *Overlay) Events() <-chan Event { return o.events }

// delegate is the overlay as a memberlist.Delegate: it offers the node's contact, and takes in packets.
type delegate Overlay

func (d *delegate) NodeMeta(int) []byte { return []byte(d.config.Contact) }

func (d *delegate) NotifyMsg(data []byte) {
	select {
	case d.events <- Event{Port: -1, Data: slices.Clone(data), Arrived: time.Now()}:
	default:
	}
}

func (*delegate) GetBroadcasts(int, int) [][]byte { return nil }
func (*delegate) LocalState(bool) []byte          { return nil }
func (*delegate) MergeRemoteState([]byte, bool)   {}

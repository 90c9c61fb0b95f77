package transport

import (
	"maps"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hashicorp/memberlist"
)

// maxRivals bounds the other contacts that are remembered for one name.
const maxRivals = 4

// addressBook remembers every member ever seen. It is a memberlist.EventDelegate and ConflictDelegate.
type addressBook struct {
	mu       sync.Mutex
	contacts map[string]string
	// rivals holds other contacts under which a name has been claimed: by a node that moved, or by a second one.
	rivals map[string][]string
	// addresses are the members' overlay addresses.
	addresses map[string]string
}

func newAddressBook() *addressBook {
	return &addressBook{contacts: map[string]string{}, rivals: map[string][]string{}, addresses: map[string]string{}}
}

func (b *addressBook) NotifyJoin(node *memberlist.Node) {
	b.mu.Lock()
	defer b.mu.Unlock()
	old, known := b.contacts[node.Name]
	b.contacts[node.Name], b.addresses[node.Name] = string(node.Meta), node.Address()
	if known {
		b.addRival(node.Name, old)
	}
}

func (b *addressBook) NotifyUpdate(node *memberlist.Node) { b.NotifyJoin(node) }
func (b *addressBook) NotifyLeave(*memberlist.Node)       {}

func (b *addressBook) NotifyConflict(_, other *memberlist.Node) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.addRival(other.Name, string(other.Meta))
}

func (b *addressBook) addRival(name, contact string) {
	if rivals := b.rivals[name]; contact != b.contacts[name] && !slices.Contains(rivals, contact) {
		b.rivals[name] = append(rivals[max(len(rivals)+1-maxRivals, 0):], contact)
	}
}

// anyAddress returns the overlay address of some member other than self, or "".
func (b *addressBook) anyAddress(self string) string {
	b.mu.Lock()
	defer b.mu.Unlock()
	others := slices.DeleteFunc(slices.Collect(maps.Keys(b.addresses)), func(name string) bool { return name == self })
	if len(others) == 0 {
		return ""
	}
	return b.addresses[others[rand.IntN(len(others))]]
}

// Contacts returns the latest contact of every member ever seen, by name.
func (o *Overlay) Contacts() map[string]string {
	o.book.mu.Lock()
	defer o.book.mu.Unlock()
	return maps.Clone(o.book.contacts)
}

// Disputes returns all the contacts of each name that has been seen with more than one.
func (o *Overlay) Disputes() map[string][]string {
	o.book.mu.Lock()
	defer o.book.mu.Unlock()
	disputes := map[string][]string{}
	for name, rivals := range o.book.rivals {
		all := append([]string{o.book.contacts[name]}, rivals...)
		slices.Sort(all)
		disputes[name] = slices.Compact(all)
	}
	return disputes
}

// Settle ends a dispute in favour of one contact.
func (o *Overlay) Settle(name, contact string) {
	o.book.mu.Lock()
	defer o.book.mu.Unlock()
	o.book.contacts[name] = contact
	delete(o.book.rivals, name)
}

package transport

import (
	"maps"
	"slices"
	"sync"

	"github.com/hashicorp/memberlist"
)

// maxRivals bounds the other contacts that are remembered for one name.
const maxRivals = 4

// Member is where a member was last seen.
type Member struct {
	// Contact is what it says of itself, and Address its place in the overlay.
	Contact, Address string
}

// addressBook remembers every member ever seen. It is a memberlist.EventDelegate and ConflictDelegate.
type addressBook struct {
	mu      sync.Mutex
	members map[string]Member
	// edition counts the changes to members.
	edition int
	// rivals holds other contacts under which a name has been claimed: by a node that moved, or by a second one.
	rivals map[string][]string
}

func newAddressBook(remembered map[string]Member) *addressBook {
	book := &addressBook{members: map[string]Member{}, rivals: map[string][]string{}}
	maps.Copy(book.members, remembered)
	return book
}

func (b *addressBook) NotifyJoin(node *memberlist.Node) {
	b.mu.Lock()
	defer b.mu.Unlock()
	old, known := b.members[node.Name]
	if seen := (Member{string(node.Meta), node.Address()}); seen != old {
		b.members[node.Name] = seen
		b.edition++
	}
	if known {
		b.addRival(node.Name, old.Contact)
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
	if rivals := b.rivals[name]; contact != b.members[name].Contact && !slices.Contains(rivals, contact) {
		b.rivals[name] = append(rivals[max(len(rivals)+1-maxRivals, 0):], contact)
	}
}

// Members returns every member ever seen, by name.
func (o *Overlay) Members() map[string]Member {
	o.book.mu.Lock()
	defer o.book.mu.Unlock()
	return maps.Clone(o.book.members)
}

// Edition returns a number that changes with the Members, and is 0 while they are those that the config gave.
func (o *Overlay) Edition() int {
	o.book.mu.Lock()
	defer o.book.mu.Unlock()
	return o.book.edition
}

// Disputes returns all the contacts of each name that has been seen with more than one.
func (o *Overlay) Disputes() map[string][]string {
	o.book.mu.Lock()
	defer o.book.mu.Unlock()
	disputes := map[string][]string{}
	for name, rivals := range o.book.rivals {
		all := append([]string{o.book.members[name].Contact}, rivals...)
		slices.Sort(all)
		disputes[name] = slices.Compact(all)
	}
	return disputes
}

// Settle ends a dispute in favour of one contact.
func (o *Overlay) Settle(name, contact string) {
	o.book.mu.Lock()
	defer o.book.mu.Unlock()
	o.book.members[name] = Member{Contact: contact, Address: o.book.members[name].Address}
	o.book.edition++
	delete(o.book.rivals, name)
}

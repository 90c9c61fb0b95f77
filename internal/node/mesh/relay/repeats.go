package relay

import "slices"

const (
	// repeatWindow is how many later packets of its origin may overtake one. After that it cannot be told from a repeat.
	repeatWindow = 4096
	// rememberedLives is how many of an origin's lives may still have packets under way.
	rememberedLives = 4
)

// life is which packets have arrived from one life of an origin.
type life struct {
	boot   uint32
	newest int64
	// Bit serial%repeatWindow of seen stands for that serial, within the window.
	seen [repeatWindow / 64]uint64
}

// arrivals holds an origin's latest lives.
type arrivals []*life

// admit reports whether a packet is new, and notes it.
func (a *arrivals) admit(p *Packet) bool {
	at := slices.IndexFunc(*a, func(l *life) bool { return l.boot == p.boot })
	if at < 0 {
		*a = append((*a)[max(len(*a)+1-rememberedLives, 0):], &life{boot: p.boot})
		at = len(*a) - 1
	}
	l := (*a)[at]
	if l.newest-p.serial >= repeatWindow {
		return false
	}
	for l.newest = max(l.newest, p.serial-repeatWindow); l.newest < p.serial; {
		l.newest++
		l.seen[l.newest%repeatWindow/64] &^= 1 << (l.newest % 64)
	}
	word, bit := &l.seen[p.serial%repeatWindow/64], uint64(1)<<(p.serial%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}

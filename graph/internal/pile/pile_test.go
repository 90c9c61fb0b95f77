package pile

import "testing"

func TestItemsKeepTheirPlacesAcrossBlocks(t *testing.T) {
	const n = 2*blockSize + 1
	var p Pile[int]
	for i := range n {
		p.Add(-i)
	}
	seen := 0
	for i, item := range p.All() {
		if seen++; item != -i {
			t.Fatalf("item %d is %d", i, item)
		}
	}
	isFirst := func(item int) bool { return item == 0 }
	if seen != n || p.Len() != n || !p.Any(0, isFirst) || p.Any(1, isFirst) {
		t.Errorf("saw %d of %d items, or Any starts in the wrong place", seen, p.Len())
	}
}

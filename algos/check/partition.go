package check

// partition is a union-find. An entry is its parent plus one, or 0 at a root.
type partition []int

func (p partition) find(id int) int {
	for p[id] != 0 {
		if grandparent := p[p[id]-1]; grandparent != 0 {
			p[id] = grandparent
		}
		id = p[id] - 1
	}
	return id
}

// join reports whether the two were apart.
func (p partition) join(a, b int) bool {
	if a, b = p.find(a), p.find(b); a != b {
		p[a] = b + 1
	}
	return a != b
}

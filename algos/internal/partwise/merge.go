package partwise

import (
	"slices"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/route"
)

// Key orders edges. Both ends must give an edge the same key.
type Key [2]int64

// Plan says along which edges parts merge. The zero Plan finds some spanning tree of the component.
type Plan struct {
	// Allowed must agree at both ends of an edge. Nil allows all.
	Allowed func(port int) bool
	// A part leaves by its least edge under Key and Compare, so the result is a minimum
	// spanning forest. Nil compares word by word. Ties go to the edge with the least ids.
	Key     func(port int) Key
	Compare func(a, b Key) int
	// Enough, if not 0, is the size at which a part is complete. It then stops looking for
	// an edge, has no timetable, and is joined only by parts with no incomplete neighbour.
	// So no node ends up more than 3*Enough-4 forest edges from its leader.
	Enough int64
	// From, if not nil, is an earlier outcome to carry on from, in place of single nodes.
	// Its edges must still be allowed, and neither plan may set Enough.
	From *Forest
}

// Forest is one node's share of the outcome of merging.
type Forest struct {
	Leader int64
	// Edges holds the ports of the joining edges, in order. They span each part.
	Edges []int
	// Routes aggregates over the final parts.
	Routes route.Table

	node   *algos.Node
	behind []int64 // the leader behind each allowed port
	phases []phase
}

// phase records one star joining.
type phase struct {
	// routes serves the parts as they were before it.
	routes route.Table
	// out holds the port by which the node's part joined another, if it is at this node; in, those by which others joined.
	out, in []int
}

// Merge grows parts from single nodes until no allowed edge joins two of them. This one loop is
// Algorithm 9, Boruvka's algorithm and component labelling. It takes O(log n) phases, in
// expectation if stars are joined by coins, and each builds its own division and shortcut.
func (n *Network) Merge(plan Plan) *Forest { return n.merge(plan, n.Route) }

// MergeEqual is Algorithm 9. Its parts are the connected sets of nodes with equal labels.
func (n *Network) MergeEqual(label int64) *Forest {
	equal := make([]bool, n.node.Degree())
	for _, in := range block.Tell(n.node, n.node.Ports(), algos.Words{label}) {
		equal[in.Port] = in.Words[0] == label
	}
	return n.Merge(Plan{Allowed: func(port int) bool { return equal[port] }})
}

// merger is a node's state in the merging loop.
type merger struct {
	Forest
	network *Network
	plan    Plan
	allowed []int
	// complete is about the node's part, and completeBehind about the part behind each port.
	complete       bool
	completeBehind []bool
}

func (n *Network) merge(plan Plan, routesFor func(Part) route.Table) *Forest {
	node := n.node
	m := merger{network: n, plan: plan, completeBehind: make([]bool, node.Degree())}
	m.Forest = Forest{Leader: n.id(), Routes: route.Table{Part: n.id(), Routed: true}, node: node, behind: slices.Clone(n.Tree.Neighbours)}
	for _, port := range node.Ports() {
		if plan.Allowed == nil || plan.Allowed(port) {
			m.allowed = append(m.allowed, port)
		}
	}
	if plan.From != nil {
		m.resume(plan.From)
	}
	for {
		if plan.Enough > 0 {
			m.testCompleteness()
		}
		own, port := m.ownExit()
		if n.Tree.Count(node, own.target != noTarget) == 0 {
			slices.Sort(m.Edges)
			return &m.Forest
		}
		chosen := m.leastExit(own)
		var out []int
		if chosen.target != noTarget && chosen == own {
			out = []int{port}
		}
		m.join(chosen, out, n.joins(m.Routes, chosen, out))
		m.Routes = routesFor(m.part())
	}
}

// resume swaps leaders anew, since the earlier plan kept none up to date behind the edges that it did not allow.
func (m *merger) resume(earlier *Forest) {
	m.Leader, m.Routes = earlier.Leader, earlier.Routes
	m.Edges, m.phases = slices.Clone(earlier.Edges), slices.Clone(earlier.phases)
	for _, in := range block.Tell(m.node, m.allowed, algos.Words{m.Leader}) {
		m.behind[in.Port] = in.Words[0]
	}
}

func (m *merger) testCompleteness() {
	size := m.Routes.Sum(m.node, 1)
	m.complete = m.complete || !m.Routes.Routed || size >= m.plan.Enough
	var tell []int
	if m.complete {
		tell = slices.DeleteFunc(slices.Clone(m.allowed), func(port int) bool { return m.completeBehind[port] })
	}
	for _, in := range block.Tell(m.node, tell, algos.Words{}) {
		m.completeBehind[in.Port] = true
	}
}

// join makes each joiner adopt its receiver's leader, which it knows from its exit, and tell its neighbours.
func (m *merger) join(chosen exit, out []int, joins bool) {
	node, record := m.node, phase{routes: m.Routes}
	if joins {
		record.out, m.Leader, m.complete = out, chosen.leader, chosen.target == completeTarget
		for _, port := range m.allowed {
			node.Send(port, algos.Message{Words: algos.Words{m.Leader, block.Bit(slices.Contains(out, port))}})
		}
	}
	for _, in := range node.Listen(m.allowed...) {
		m.behind[in.Port] = in.Words[0]
		if in.Words[1] != 0 {
			record.in = append(record.in, in.Port)
		}
	}
	m.Edges = append(append(m.Edges, record.out...), record.in...)
	m.phases = append(m.phases, record)
}

func (m *merger) part() Part {
	part := Part{Leader: m.Leader, Idle: m.complete}
	for _, port := range m.allowed {
		if m.behind[port] == m.Leader {
			part.Inside = append(part.Inside, port)
		}
	}
	return part
}

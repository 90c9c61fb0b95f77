package algos

// InputKind says what a program takes at each node, besides [Node.IsSource].
type InputKind int

const (
	// NoInput programs take no file.
	NoInput InputKind = iota
	// PartsAndValues programs need --values, with a part and a value for every node.
	PartsAndValues
	// NodeWeights programs may be given --values, with a value of 0 or more for every node. The default is 1.
	NodeWeights
	// Subgraph programs may be given --subgraph, a set of the network's edges. The default is all of them.
	Subgraph
)

// Input is one node's share of a run's input files.
type Input struct {
	// Part numbers the node's part. The number is below N() and names no node.
	Part int `json:"part,omitempty"`
	// Value is scaled to a whole number, like the weights. The magnitudes of all values add up to at most 2^61.
	Value int64 `json:"value,omitempty"`
	// Subgraph says, by port, which edges are in the subgraph. Both ends of an edge agree.
	Subgraph []bool `json:"subgraph,omitempty"`
}

// Part returns the part that this node is in. Every part is connected.
func (n *Node) Part() int { return n.know.Input.Part }

// Value returns this node's value. Return results in its units with [Amount].
func (n *Node) Value() int64 { return n.know.Input.Value }

// InSubgraph reports whether the edge at a port is in the run's subgraph.
func (n *Node) InSubgraph(port int) bool {
	n.use(port)
	return port < len(n.know.Input.Subgraph) && n.know.Input.Subgraph[port]
}

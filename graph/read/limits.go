package read

import "fmt"

const (
	maxBytes         = 256 << 20
	maxNodes         = 2_000_000
	maxEdges         = 10_000_000 // before merging
	maxLineBytes     = 1 << 20    // of an SNDlib item
	maxDOTAttributes = 200        // of one node or edge; Graphviz defines fewer
	maxNesting       = 100
	maxAttributes    = 20_000 // columns, keys or attribute names; more than a spreadsheet has
)

var (
	errTooManyBytes         = fmt.Errorf("the file is over the limit of %d MiB; drop unused attributes or use a part of the graph", maxBytes>>20)
	errTooManyNodes         = fmt.Errorf("the graph is over the limit of %d nodes; use a part of it", maxNodes)
	errTooManyEdges         = fmt.Errorf("the graph is over the limit of %d edges; use a part of it", maxEdges)
	errLineTooLong          = fmt.Errorf("the line is over the limit of %d MiB; put each item on a line of its own", maxLineBytes>>20)
	errTooManyDOTAttributes = fmt.Errorf("a node or edge is over the limit of %d attributes; drop the unused ones", maxDOTAttributes)
	errTooDeep              = fmt.Errorf("the nesting is over the limit of %d levels; flatten the file", maxNesting)
	errTooManyAttributes    = fmt.Errorf("the file is over the limit of %d columns or attributes; drop the unused ones", maxAttributes)
)

// Package apsp gives every node a full routing table. Its output, routes, holds dist and
// next for each node of its component. The route to itself has distance 0 and no next hop.
package apsp

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

func route(dist int64, port int) algos.Value {
	return algos.Record(algos.Field{Name: "dist", Value: algos.Distance(dist)}, algos.Field{Name: "next", Value: block.Neighbour(port)})
}

func output(routes map[int]algos.Value) algos.Output {
	return algos.Output{{Name: "routes", Value: algos.ByNode(routes)}}
}

// Package apsp gives every node a full routing table. Its output, routes, holds dist and
// next for each node of its component. The route to itself has distance 0 and no next hop.
package apsp

import "example.com/torpor/algos"

const noPort = -1

func route(dist int64, port int) algos.Value {
	var next algos.Value
	if port != noPort {
		next = algos.Neighbour(port)
	}
	return algos.Record(algos.Field{Name: "dist", Value: algos.Distance(dist)}, algos.Field{Name: "next", Value: next})
}

func output(routes []algos.Value) algos.Output {
	known := map[int]algos.Value{}
	for id, route := range routes {
		if route.Kind != algos.KindNull {
			known[id] = route
		}
	}
	return algos.Output{{Name: "routes", Value: algos.ByNode(known)}}
}

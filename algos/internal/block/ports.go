package block

import (
	"slices"

	"example.com/torpor/algos"
)

// NoPort stands where there is no port, such as for the parent of a root.
const NoPort = -1

// Weights returns the weight of each port.
func Weights(node *algos.Node) []int64 {
	weights := make([]int64, node.Degree())
	for port := range weights {
		weights[port] = node.Weight(port)
	}
	return weights
}

// Without returns the ports that are not among the sorted ones to drop.
func Without(ports, drop []int) []int {
	return slices.DeleteFunc(slices.Clone(ports), func(port int) bool {
		_, found := slices.BinarySearch(drop, port)
		return found
	})
}

// Neighbour is [algos.Neighbour], or null for [NoPort].
func Neighbour(port int) algos.Value {
	if port == NoPort {
		return algos.Value{}
	}
	return algos.Neighbour(port)
}

// Edges is the output of a node whose answer is some of its edges.
func Edges(ports []int) algos.Output {
	var edges []algos.Value
	for _, port := range ports {
		edges = append(edges, algos.Neighbour(port))
	}
	return algos.Output{{Name: "edges", Value: algos.List(edges...)}}
}

package bfs

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
	"example.com/torpor/algos/internal/lowenergy"
	"example.com/torpor/algos/internal/timed"
)

// LowEnergy is breadth-first search in which a node sleeps until the search is near.
// Clusters of growing size watch for it, and each warns the smaller ones in good time.
//
// Source: Ghaffari and Trygub, "A Near-Optimal Low-Energy Deterministic Distributed SSSP with
// Ramifications on Congestion and APSP", Theorems 3.8, 3.13 and 3.14.
// Needs: layered covers, which are built once per topology; the diameter may be unknown.
// Cost: polylogarithmic energy over the covers of Rozhon and Ghaffari. The default, thinned
// covers cost far less in practice but have no such bound. The search takes hundreds of
// rounds per hop, nearly all of them asleep.
// Differs from the paper: covers are built for the whole component, whatever the threshold,
// and with the help of a spanning tree. So the setup takes time near-linear in n, not in the
// diameter or the threshold. Each kind of cover lists its own departures.
var LowEnergy = algos.Program{
	Name:         "bfs/low-energy",
	Model:        algos.Sleeping,
	NeedsSources: true,
	Params:       []algos.Param{threshold, lowenergy.Cover},
	Setup: &algos.Setup{
		Key:            "hop-covers/1",
		Params:         []algos.Param{lowenergy.Cover},
		Model:          algos.Sleeping,
		Build:          func(node *algos.Node) algos.Kept { return lowenergy.Build(node, lowenergy.Hops) },
		EstimateRounds: func(know algos.Knowledge) int64 { return lowenergy.EstimateBuild(know, lowenergy.Hops) },
	},
	Main: lowEnergy,
	EstimateRounds: func(know algos.Knowledge) int64 {
		return lowenergy.EstimateSearch(know, know.Params.Get(threshold))
	},
}

func lowEnergy(node *algos.Node) algos.Output {
	var dist algos.Value
	hops, port := lowenergy.Search(node, node.Param(threshold))
	if hops != timed.Unreached {
		dist = algos.Int(hops)
	}
	return output(dist, block.Neighbour(port))
}

// Package hybrid holds no code. The packages under it implement Feldmann, Hinnenthal and Scheideler,
// "Fast Hybrid Network Algorithms for Shortest Paths in Sparse Graphs", doi:10.4230/LIPIcs.OPODIS.2020.31,
// and its tests run them together. Each uses only those before it:
//
//	global    sums, maxima and numbering over a tree of ids
//	orient    who hosts which virtual node, so that hubs stay under the cap
//	ring      pointer jumping
//	tour      Euler tours: rooting, subtree sums, depths, heights, nearest marked nodes
//	cactus    recognising a cactus; exact distances and diameter on it
//	boruvka   the minimum spanning forest
//	centroid  the balanced decomposition tree
//	minplus   matrix products over all nodes
//	sparse    estimates within a factor 3
//
// The nodes move in lockstep. A function that takes rounds is called by all nodes in
// the same round, and returns at all of them in the same round.
package hybrid

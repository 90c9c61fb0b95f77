// Package internal holds no code. The packages under it are the blocks that node programs are built from.
//
// For all programs:
//
//	block     ways to spend a round, combine words, handle ports and read what was kept
//	queue     a priority queue
//	algotest  graphs and checked runs for tests
//
// Trees, which differ in when their nodes are awake:
//
//	wave     grows a breadth-first tree, awake, and detects the end of what rides on it
//	layers   keeps that tree's layers, so that sweeps can sleep; for sweep, wbfs and the spanner
//	bfstree  turns it into a timetable for global sums, awake; for the shortcuts
//	forest   any or the minimum spanning tree, built and used asleep; for the low-energy methods
//
// Low energy and low congestion (docs/low-energy.md):
//
//	timed      the contract of a search in which distance is time
//	rg         such a search over the covers of Rozhon and Ghaffari
//	thinned    the same over cheaper covers
//	lowenergy  chooses between those two, and keeps their covers
//	recursion  exact distances from rounded searches
//	mega       many subprograms at once
//
// Part-wise aggregation (docs/aggregation.md):
//
//	route       timetables for trees that share edges
//	shortcut    which tree edges each part may borrow
//	partwise    merging parts, and aggregating over them
//	lowstretch  random forests with short paths
//
// The hybrid methods (docs/hybrid.md) are under hybrid, and the search
// behind wbfs and the spanner (docs/spanner.md) is proximity.
package internal

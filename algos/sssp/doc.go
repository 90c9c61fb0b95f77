// Package sssp finds each node's distance to the nearest source, and its next hop there.
//
// Every method outputs dist, and the exact ones parent too. Both are null at a node with
// no source within the threshold, and a source has no parent.
package sssp

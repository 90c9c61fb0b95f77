// Package mst finds a minimum spanning forest. Each node outputs edges, its neighbours in the forest.
package mst

package partwise

import (
	"math/rand/v2"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/algotest"
	"example.com/torpor/graph"
)

// pathsUnderATree is the family behind the lower bound of D + sqrt(n): rows that are paths,
// and a tree whose leaves each touch one column. Every row wants the same few edges of that tree.
func pathsUnderATree(t *testing.T, rows, columns int, random *rand.Rand) (g *graph.Graph, parts []int) {
	t.Helper()
	n := rows*columns + 2*columns - 1
	id, parts := random.Perm(n), make([]int, n)
	var edges []algotest.Edge
	join := func(a, b int) { edges = append(edges, algotest.Edge{From: id[a], To: id[b]}) }
	inTree := func(heapIndex int) int { return rows*columns + heapIndex - 1 }
	for v := range rows * columns {
		parts[id[v]] = id[v-v%columns]
		if join(v, inTree(columns+v%columns)); v%columns > 0 {
			join(v, v-1)
		}
	}
	for i := 1; i < 2*columns; i++ {
		if parts[id[inTree(i)]] = id[inTree(i)]; i > 1 {
			join(inTree(i), inTree(i/2))
		}
	}
	return algotest.Build(t, n, edges...), parts
}

// checkRoute sums ids over parts that are named by their leaders, of which every fifth is idle.
func checkRoute(t *testing.T, g *graph.Graph, parts []int, method Method, seed uint64) {
	t.Helper()
	idle := func(id int) bool { return parts[id]%5 == 0 }
	sums := algotest.AtEveryNode(t, g, seed, func(node *algos.Node) int64 {
		n := Open(node, method)
		part := Part{Leader: int64(parts[node.ID()]), Idle: idle(node.ID())}
		for port, neighbour := range n.Tree.Neighbours {
			if parts[neighbour] == parts[node.ID()] {
				part.Inside = append(part.Inside, port)
			}
		}
		return n.Route(part).Sum(node, n.id()+1)
	})
	byPart := make([]int64, g.N())
	for id, part := range parts {
		byPart[part] += int64(id) + 1
	}
	for id, got := range sums {
		want := byPart[parts[id]]
		if idle(id) {
			want = int64(id) + 1
		}
		if got != want {
			t.Fatalf("method %d, seed %d: node %d has the sum %d, want %d", method, seed, id, got, want)
		}
	}
}

func TestRoutesServeMorePartsThanTheTreeCanCarry(t *testing.T) {
	for seed := range uint64(2) {
		random := algos.NewRand(seed, 0)
		g, rows := pathsUnderATree(t, 30+random.IntN(20), 16+random.IntN(10), random)
		checkRoute(t, g, rows, Method(seed%2), seed)
		checkRoute(t, g, algotest.ConnectedParts(g, random), Method(seed%2), seed)
	}
}

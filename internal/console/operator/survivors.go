package operator

import (
	"context"
	"fmt"
	"slices"

	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/runs"
)

// FindDown tries every node and link of the network's graph, and returns what a run must leave out.
func (n *Network) FindDown(ctx context.Context, g *graph.Graph) (*runs.LeftOut, error) {
	statuses, errs := n.Status(ctx, api.StatusRequest{Probe: true})
	if !slices.Contains(errs, nil) {
		return nil, fmt.Errorf("no node answers: %w", errs[0])
	}
	isDown := func(id, peer int) bool {
		return slices.ContainsFunc(statuses[id].Links, func(link api.Link) bool { return link.Peer == g.Name(peer) && (link.Problem != "" || link.Cut) })
	}
	leftOut := &runs.LeftOut{Nodes: []string{}, Links: [][2]string{}}
	for id, err := range errs {
		if err != nil {
			leftOut.Nodes = append(leftOut.Nodes, g.Name(id))
			continue
		}
		for _, arc := range g.Arcs(id) {
			if arc.To > id && errs[arc.To] == nil && (isDown(id, arc.To) || isDown(arc.To, id)) {
				leftOut.Links = append(leftOut.Links, [2]string{g.Name(id), g.Name(arc.To)})
			}
		}
	}
	if n.via != nil && leftOut.HasNode(n.via.Name) {
		return nil, fmt.Errorf("node %q is down, so it cannot coordinate; name another with --via", n.via.Name)
	}
	rest, err := leftOut.Remove(g)
	if err != nil {
		return nil, err
	}
	leftOut.Topology = rest.Hash()
	return leftOut, nil
}

// Survivors is FindDown for a run. On a mesh that has split, it also leaves out all but the largest part, or the part
// of the chosen coordinator, since a router may know nothing of the nodes that it has no route to.
func (n *Network) Survivors(ctx context.Context, g *graph.Graph) (*runs.LeftOut, error) {
	leftOut, err := n.FindDown(ctx, g)
	if err != nil || n.Dir.Mesh == nil {
		return leftOut, err
	}
	rest, err := leftOut.Remove(g)
	if err != nil {
		return nil, err
	}
	parts := rest.Components()
	kept := slices.MaxFunc(parts, func(a, b []int) int { return len(a) - len(b) })
	for _, part := range parts {
		if n.via != nil && slices.ContainsFunc(part, func(id int) bool { return rest.Name(id) == n.via.Name }) {
			kept = part
		}
	}
	for id := range rest.N() {
		if !slices.Contains(kept, id) {
			leftOut.Nodes = append(leftOut.Nodes, rest.Name(id))
		}
	}
	slices.SortFunc(leftOut.Nodes, graph.CompareNames)
	leftOut.Links = slices.DeleteFunc(leftOut.Links, func(ends [2]string) bool { return leftOut.HasNode(ends[0]) || leftOut.HasNode(ends[1]) })
	if rest, err = leftOut.Remove(g); err != nil {
		return nil, err
	}
	leftOut.Topology = rest.Hash()
	return leftOut, nil
}

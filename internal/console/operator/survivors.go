package operator

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/contract/line"
	"example.com/torpor/internal/contract/runs"
)

// mostCandidates bounds the nodes that are asked whom they reach, since each calls all the others.
const mostCandidates = 8

// look asks how every node is. One that ctl cannot reach is up if a neighbour has just heard it.
// A mesh needs no such word, since it would have carried the question, and its links' states are periods old.
func (n *Network) look(ctx context.Context, g *graph.Graph, request api.StatusRequest) (statuses []api.NodeStatus, up []bool, err error) {
	statuses, errs := n.Status(ctx, request)
	if !slices.Contains(errs, nil) {
		return nil, nil, fmt.Errorf("no node answers: %w", errs[0])
	}
	up = make([]bool, len(errs))
	for id, err := range errs {
		up[id] = up[id] || err == nil
		for _, link := range statuses[id].Links {
			if peer, known := g.ID(link.Peer); known && n.Dir.Mesh == nil && statuses[id].Run == "" && link.Problem == "" && !link.Cut {
				up[peer] = true
			}
		}
	}
	return statuses, up, nil
}

// FindDown tries every node and link of the network's graph, and returns what a run must leave out.
func (n *Network) FindDown(ctx context.Context, g *graph.Graph) (*runs.LeftOut, error) {
	leftOut, _, err := n.findDown(ctx, g)
	return leftOut, err
}

// findDown also lists the nodes that have answered directly, those with the fewest links down first.
func (n *Network) findDown(ctx context.Context, g *graph.Graph) (leftOut *runs.LeftOut, inReach []string, err error) {
	statuses, up, err := n.look(ctx, g, api.StatusRequest{Probe: true})
	if err != nil {
		return nil, nil, err
	}
	isDown := func(id, peer int) bool {
		return slices.ContainsFunc(statuses[id].Links, func(link api.Link) bool { return link.Peer == g.Name(peer) && (link.Problem != "" || link.Cut) })
	}
	leftOut, linksDown := &runs.LeftOut{Nodes: []string{}, Links: [][2]string{}}, map[string]int{}
	for id, name := range n.names {
		if !up[id] {
			leftOut.Nodes = append(leftOut.Nodes, name)
			continue
		}
		if statuses[id].Name != "" && (n.detour == nil || n.detour.whyFar(name) == nil) {
			inReach = append(inReach, name)
		}
		for _, arc := range g.Arcs(id) {
			if peer := g.Name(arc.To); arc.To > id && up[arc.To] && (isDown(id, arc.To) || isDown(arc.To, id)) {
				leftOut.Links = append(leftOut.Links, [2]string{name, peer})
				linksDown[name]++
				linksDown[peer]++
			}
		}
	}
	if n.via != "" && leftOut.HasNode(n.via) {
		return nil, nil, fmt.Errorf("node %q is down, so it cannot coordinate; name another with --via", n.via)
	}
	slices.SortStableFunc(inReach, func(a, b string) int { return linksDown[a] - linksDown[b] })
	return leftOut, inReach, leaveOut(leftOut, g)
}

// leaveOut adds some nodes, and takes the hash of what remains.
func leaveOut(leftOut *runs.LeftOut, g *graph.Graph, names ...string) error {
	leftOut.Nodes = append(leftOut.Nodes, names...)
	slices.SortFunc(leftOut.Nodes, graph.CompareNames)
	leftOut.Links = slices.DeleteFunc(leftOut.Links, func(ends [2]string) bool { return leftOut.HasNode(ends[0]) || leftOut.HasNode(ends[1]) })
	rest, err := leftOut.Remove(g)
	if err == nil {
		leftOut.Topology = rest.Hash()
	}
	return err
}

// Survivors is FindDown for a run. It also chooses the coordinator that reaches the most nodes, and leaves out those that it does not.
func (n *Network) Survivors(ctx context.Context, g *graph.Graph) (leftOut *runs.LeftOut, coordinator string, err error) {
	leftOut, candidates, err := n.findDown(ctx, g)
	if err != nil {
		return nil, "", err
	}
	rest, err := leftOut.Remove(g)
	if err != nil {
		return nil, "", err
	}
	if n.via != "" {
		candidates = []string{n.via}
	}
	var beyond []string
	if n.Dir.Mesh != nil {
		coordinator, beyond = n.bestPart(rest, candidates)
	} else {
		coordinator, beyond = n.bestCaller(ctx, slices.DeleteFunc(slices.Clone(n.names), leftOut.HasNode), candidates)
	}
	return leftOut, coordinator, leaveOut(leftOut, g, beyond...)
}

// bestPart returns a candidate in the largest part of a mesh, a gateway if it can, and the nodes outside that part.
func (n *Network) bestPart(rest *graph.Graph, candidates []string) (coordinator string, beyond []string) {
	var kept []int
	for _, part := range rest.Components() {
		for _, name := range slices.Concat(n.gateways(), candidates) {
			if id, up := rest.ID(name); up && len(part) > len(kept) && slices.Contains(candidates, name) && slices.Contains(part, id) {
				coordinator, kept = name, part
			}
		}
	}
	for id := range rest.N() {
		if !slices.Contains(kept, id) {
			beyond = append(beyond, rest.Name(id))
		}
	}
	return coordinator, beyond
}

// bestCaller has the first candidate call the members, and a few more if that misses any.
func (n *Network) bestCaller(ctx context.Context, members, candidates []string) (coordinator string, beyond []string) {
	for _, asked := range [][]string{candidates[:1], candidates[1:min(len(candidates), mostCandidates)]} {
		missed, errs := api.Reach.HeldFor(line.LossyPatience*api.ReachTime).CallAll(ctx, n.carrier, asked, members)
		for i, name := range asked {
			if errs[i] == nil && (coordinator == "" || len(missed[i]) < len(beyond)) {
				coordinator, beyond = name, missed[i]
			}
		}
		if coordinator != "" && len(beyond) == 0 {
			break
		}
	}
	return coordinator, beyond
}

// DownNow names the nodes that are down, as far as that can be told without waking any. It is nil if no node answers.
func (n *Network) DownNow(ctx context.Context, g *graph.Graph) (names []string) {
	if n.Dir.Mesh != nil {
		sightings, _, _ := n.Overview(ctx)
		for _, node := range sightings {
			if !node.Reached {
				names = append(names, node.Name)
			}
		}
		return names
	}
	_, errs := api.Status.Within(listTimeout).CallAll(ctx, n.carrier, n.names, api.StatusRequest{})
	if cmp.Or(errs...) == nil {
		return nil
	}
	_, up, _ := n.look(ctx, g, api.StatusRequest{Probe: true})
	for id := range up {
		if !up[id] {
			names = append(names, n.names[id])
		}
	}
	return names
}

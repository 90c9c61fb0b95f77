package coordinator

import (
	"fmt"
	"slices"
	"strings"

	"example.com/torpor/internal/contract/api"
)

// Mesh is what the coordinator learns from its router, which takes the place of heartbeats.
type Mesh struct {
	api.MeshLimits
	// Absent returns those of some nodes that it has no route to, and those of them whose repair is overdue.
	Absent func(nodes []string) (lost, gone []string)
	// Keepers lists the nodes that are best placed to hold a record: gateways, and then the nearest.
	Keepers func() []string
}

// findGone names a member that the mesh has lost for good.
func (c *conductor) findGone() error {
	if c.mesh == nil {
		return nil
	}
	_, gone := c.mesh.Absent(c.names)
	if gone == nil {
		return nil
	}
	cause := fmt.Errorf("node %q has no route to it", c.coordinator.config.Name)
	if len(gone) > 1 {
		cause = fmt.Errorf("%w, nor to %d more of the %d nodes, so they are down or the mesh is split", cause, len(gone)-1, len(c.names))
	}
	return &api.Unanswered{Node: gone[0], Cause: cause}
}

// blame finds the node at fault among those that have fallen silent: one that has a neighbour which is still reached.
func (c *conductor) blame(err error) error {
	if c.mesh == nil || c.graph == nil || !api.IsUnanswered(err) {
		return err
	}
	lost, gone := c.mesh.Absent(c.names)
	for _, name := range gone {
		id, _ := c.idOf(name)
		var witnesses []string
		for _, arc := range c.graph.Arcs(id) {
			if !slices.Contains(lost, c.names[arc.To]) && len(witnesses) < mostWitnesses {
				witnesses = append(witnesses, fmt.Sprintf("%q", c.names[arc.To]))
			}
		}
		if witnesses == nil {
			continue
		}
		cause := fmt.Errorf("it has stopped meeting %s, so it has crashed or its links are down", strings.Join(witnesses, " and "))
		if len(lost) > 1 {
			cause = fmt.Errorf("%w; that makes %d of the %d nodes without a route", cause, len(lost), len(c.names))
		}
		return &api.Unanswered{Node: name, Cause: cause}
	}
	return err
}

const mostWitnesses = 2

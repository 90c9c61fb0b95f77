package config

import (
	"errors"
	"fmt"
	"math"
	"time"

	"example.com/torpor/graph"
)

// The range of a mesh's period. Below it a meeting is no longer short beside the sleep, and above it a repair takes all day.
const (
	MinPeriod = 100 * time.Millisecond
	MaxPeriod = time.Hour
)

// maxContactBytes bounds admin.advertise on a mesh, whose routes carry it.
const maxContactBytes = 300

// Mesh makes a node a router that sleeps between its meetings.
type Mesh struct {
	Period Span `yaml:"period"`
	// Gateway says that the node faces the operator. The tide runs to one.
	Gateway bool `yaml:"gateway,omitempty"`
	// Mains says that it never sleeps.
	Mains bool `yaml:"mains,omitempty"`
}

// CheckPeriod returns an error that reads on from the name of a key or a flag.
func CheckPeriod(period time.Duration) error {
	if period < MinPeriod || period > MaxPeriod {
		return fmt.Errorf("is %v; give a duration from 100ms to 1h, such as 5s", period)
	}
	return nil
}

// CheckMeshWeight refuses a weight with which a route's length could overflow. Routers know no common scale, so they count in millionths.
func CheckMeshWeight(weight graph.Decimal, nodes int) error {
	if limit := graph.Decimal(math.MaxInt64 / int64(nodes)); weight > limit {
		return fmt.Errorf("the weight %v is too large for a mesh of %d nodes, whose limit is %v; use a larger unit", weight, nodes, limit)
	}
	return nil
}

func (n *Node) validateMesh() error {
	switch {
	case n.Mesh == nil:
		return nil
	case n.Mesh.Period == 0:
		return errors.New("mesh.period is missing or 0; give a duration from 100ms to 1h, or remove the mesh section")
	case len(n.Admin.Advertise) > maxContactBytes:
		return fmt.Errorf("admin.advertise has %d bytes; on a mesh the limit is %d", len(n.Admin.Advertise), maxContactBytes)
	}
	if err := CheckPeriod(time.Duration(n.Mesh.Period)); err != nil {
		return fmt.Errorf("mesh.period %w", err)
	}
	for _, link := range n.Links {
		if link.Weight == nil || n.Network.Nodes < 1 {
			continue // validateLinks says so
		}
		if err := CheckMeshWeight(graph.Decimal(*link.Weight), int(n.Network.Nodes)); err != nil {
			return fmt.Errorf("links: %q: %w", link.Peer, err)
		}
	}
	return nil
}

package netdir

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/contract/config"
)

// Mesh is what makes a network a mesh.
type Mesh struct {
	Period time.Duration `json:"period_nanoseconds"`
	// Gateways and Mains list names. Before resolve they may list labels, and no gateway means the first node.
	Gateways []string `json:"gateways"`
	Mains    []string `json:"mains,omitempty"`
}

// resolve checks what the user has asked for against the graph. A nil Mesh stays nil.
func (m *Mesh) resolve(g *graph.Graph) (*Mesh, error) {
	if m == nil {
		return nil, nil
	}
	if m.Period == 0 {
		return nil, errors.New("--gateway and --mains are for a mesh; add --period, such as --period 5s")
	}
	if err := config.CheckPeriod(m.Period); err != nil {
		return nil, fmt.Errorf("--period %w", err)
	}
	gateways, gatewaysErr := findAll(g, "--gateway", m.Gateways)
	mains, mainsErr := findAll(g, "--mains", m.Mains)
	if gateways == nil {
		gateways = []string{g.Name(0)}
	}
	// The product of a weight and its unit was read as a Decimal, so it fits one.
	return &Mesh{m.Period, gateways, mains}, cmp.Or(gatewaysErr, mainsErr, config.CheckMeshWeight(g.Scale().Decimal(g.MaxWeight()), g.N()))
}

func findAll(g *graph.Graph, flag string, namesOrLabels []string) (names []string, err error) {
	for _, given := range namesOrLabels {
		id, err := g.Find(given)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", flag, err)
		}
		names = append(names, g.Name(id))
	}
	slices.SortFunc(names, graph.CompareNames)
	return slices.Compact(names), nil
}

// section returns a node's part of a resolved Mesh, which may be nil.
func (m *Mesh) section(name string) *config.Mesh {
	if m == nil {
		return nil
	}
	return &config.Mesh{Period: config.Span(m.Period), Gateway: slices.Contains(m.Gateways, name), Mains: slices.Contains(m.Mains, name)}
}

// CheckMesh refuses whatever is asked for that the network does not have already. What is not given is not compared.
func (d *Dir) CheckMesh(asked *Mesh) error {
	if asked == nil {
		return nil
	}
	if d.Mesh == nil {
		return fmt.Errorf("%s holds a network with no period; name a new folder for a mesh", d.Path)
	}
	g, err := d.Graph()
	if err != nil {
		return err
	}
	filled := Mesh{cmp.Or(asked.Period, d.Mesh.Period), asked.Gateways, asked.Mains}
	want, err := filled.resolve(g)
	switch {
	case err != nil:
		return err
	case want.Period != d.Mesh.Period:
		return fmt.Errorf("%s holds a mesh with a period of %v; name a new folder, or leave out --period", d.Path, d.Mesh.Period)
	case len(asked.Gateways) > 0 && !slices.Equal(want.Gateways, d.Mesh.Gateways), len(asked.Mains) > 0 && !slices.Equal(want.Mains, d.Mesh.Mains):
		return fmt.Errorf("%s holds a mesh with other gateways or mains nodes; name a new folder, or leave out --gateway and --mains", d.Path)
	}
	return nil
}

package gen

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"example.com/torpor/graph"
)

const (
	maxNodes  = 2_000_000
	maxEdges  = 10_000_000
	maxAspect = 10_000
)

type spec struct {
	kind    kind
	nodes   int
	columns int // of a grid
	clique  int // nodes at each point of a grid of cliques
	degree  int
	aspect  int
	seed    uint64
	weights *weightRange
	shuffle bool
}

func parseSpec(text string) (spec, error) {
	name, rest, _ := strings.Cut(text, ":")
	k, known := findKind(name)
	if !known {
		return spec{}, fmt.Errorf("unknown kind; write one of  %s", examples("  "))
	}
	s := spec{kind: k, degree: k.degree, clique: 16, aspect: 1, seed: 1}
	parts := strings.Split(rest, ",")
	if err := s.setSize(strings.TrimSpace(parts[0])); err != nil {
		return spec{}, err
	}
	given := map[string]bool{}
	for _, part := range parts[1:] {
		option, value, _ := strings.Cut(strings.TrimSpace(part), "=")
		if given[option] {
			return spec{}, fmt.Errorf("%s is given twice; keep one", option)
		}
		given[option] = true
		if err := s.setOption(option, value); err != nil {
			return spec{}, err
		}
	}
	switch s.kind.name {
	case "apex":
		s.nodes++
	case "cliques":
		if nodes := int64(s.nodes) * int64(s.clique); nodes > maxNodes || nodes*int64(s.clique)/2 > maxEdges {
			return spec{}, fmt.Errorf("the limits are %d nodes and %d edges; write a smaller grid or size", maxNodes, maxEdges)
		}
		s.nodes *= s.clique
	}
	s.degree = min(s.degree, s.nodes-1)
	if int64(s.nodes)*int64(s.degree)/2 > maxEdges {
		return spec{}, fmt.Errorf("the limit is %d edges; write degree=%d or less", maxEdges, 2*maxEdges/s.nodes)
	}
	return s, nil
}

func (s *spec) setSize(size string) error {
	if !strings.Contains(s.kind.example, "x") {
		var ok bool
		if s.nodes, ok = wholeNumber(size, s.kind.minNodes, maxNodes); !ok {
			return fmt.Errorf("give a number of nodes from %d to %d, as in %s:%s", s.kind.minNodes, maxNodes, s.kind.name, s.kind.example)
		}
		return nil
	}
	first, second, _ := strings.Cut(strings.ToLower(size), "x")
	rows, rowsOK := wholeNumber(first, 1, maxNodes)
	columns, columnsOK := wholeNumber(second, 1, maxNodes)
	if !rowsOK || !columnsOK || rows > maxNodes/columns {
		return fmt.Errorf("give rows and columns, for 1 to %d nodes, as in %s:%s", maxNodes, s.kind.name, s.kind.example)
	}
	s.nodes, s.columns = rows*columns, columns
	return nil
}

func (s *spec) setOption(option, value string) (err error) {
	var ok bool
	switch option {
	case "weights":
		s.weights, err = parseWeightRange(value)
		return err
	case "seed":
		if s.seed, err = strconv.ParseUint(value, 10, 64); err != nil {
			return errors.New("the seed must be a whole number, 0 or more, as in seed=7")
		}
	case "degree":
		if s.kind.degree == 0 {
			return errors.New("degree applies only to random and geometric; remove it")
		}
		if s.degree, ok = wholeNumber(value, 1, maxNodes); !ok {
			return fmt.Errorf("the degree must be a whole number from 1 to %d, as in degree=6", maxNodes)
		}
	case "aspect":
		if s.kind.name != "geometric" {
			return errors.New("aspect applies only to geometric; remove it")
		}
		if s.aspect, ok = wholeNumber(value, 1, maxAspect); !ok {
			return fmt.Errorf("the aspect must be a whole number from 1 to %d, as in aspect=8", maxAspect)
		}
	case "size":
		if s.kind.name != "cliques" {
			return errors.New("size applies only to cliques; remove it")
		}
		if s.clique, ok = wholeNumber(value, 1, maxNodes); !ok {
			return fmt.Errorf("the size must be a whole number from 1 to %d, as in size=16", maxNodes)
		}
	case "shuffle":
		if value != "" {
			return errors.New("shuffle takes no value; write ,shuffle or leave it out")
		}
		s.shuffle = true
	default:
		return fmt.Errorf("unknown option %.40q; the options are weights=1..100, seed=7, degree=6, aspect=8, size=16 and shuffle", option)
	}
	return nil
}

func wholeNumber(text string, least, most int) (int, bool) {
	n, err := strconv.Atoi(text)
	return n, err == nil && least <= n && n <= most
}

// weightRange is low, low+step, ... high. The step is the last decimal place written.
type weightRange struct{ low, high, step graph.Decimal }

var boundSyntax = regexp.MustCompile(`^\d+(?:\.(\d{1,6}))?$`)

func parseWeightRange(text string) (*weightRange, error) {
	low, high, isRange := strings.Cut(text, "..")
	if !isRange {
		high = low
	}
	var bounds [2]graph.Decimal
	places := 0
	for i, bound := range []string{low, high} {
		match := boundSyntax.FindStringSubmatch(bound)
		if match == nil {
			return nil, errors.New("weights takes numbers of 0 or more with at most 6 decimal places, as in weights=1..100 or weights=0.5..2.5")
		}
		var err error
		if bounds[i], _, err = graph.ParseDecimal(bound); err != nil {
			return nil, fmt.Errorf("weight %w", err)
		}
		places = max(places, len(match[1]))
	}
	if bounds[0] > bounds[1] {
		return nil, fmt.Errorf("the range runs backwards; write weights=%s..%s", high, low)
	}
	r := weightRange{low: bounds[0], high: bounds[1], step: graph.One}
	for range places {
		r.step /= 10
	}
	return &r, nil
}

func (r *weightRange) draw(random *stream) graph.Decimal {
	steps := int64((r.high - r.low) / r.step)
	return r.low + r.step*graph.Decimal(random.below64(steps+1))
}

// Package runs describes a run in the same terms for the simulator and for daemons:
// the [Request] that asks for it and the [Record] of what came of it.
package runs

import (
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph"
)

// The limits of what a request may set.
const (
	MaxSlot  = time.Hour
	MinGuard = time.Millisecond
	MaxGuard = time.Minute
)

// Request asks for a run, in the user's terms: names, and numbers in the units of the input.
type Request struct {
	ID        string            `json:"id"`
	Algorithm string            `json:"algorithm"`
	Seed      uint64            `json:"seed"`
	Sources   []string          `json:"sources,omitempty"`
	Params    map[string]string `json:"params,omitempty"`
	Values    []NodeValue       `json:"values,omitempty"`
	// Subgraph is nil if none was given, which is not the same as an empty one.
	Subgraph [][2]string `json:"subgraph,omitzero"`
	// LeftOut is nil unless the run is on survivors.
	LeftOut *LeftOut `json:"left_out,omitempty"`
	// Slot and Guard are left to the coordinator if nil.
	Slot  *time.Duration `json:"slot,omitempty"`
	Guard *time.Duration `json:"guard,omitempty"`
}

var idSyntax = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,63}$`)

// IsID reports whether text could be the id of a run.
func IsID(text string) bool { return idSyntax.MatchString(text) }

// NewID returns an id that tells when the run was asked for.
func NewID() string {
	return time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:6])
}

// Program finds the algorithm and checks all that can be checked without the graph.
func (r Request) Program() (catalog.Entry, error) {
	entry, err := catalog.Find(r.Algorithm)
	switch {
	case err != nil:
		return entry, err
	case !IsID(r.ID):
		return entry, fmt.Errorf("%q is not a run id", r.ID)
	case entry.NeedsSources && len(r.Sources) == 0:
		return entry, fmt.Errorf("%s needs a source; name one with --source", entry.Name)
	case !entry.NeedsSources && len(r.Sources) > 0:
		return entry, fmt.Errorf("%s has no sources; leave out --source", entry.Name)
	case r.Slot != nil && (*r.Slot < 0 || *r.Slot > MaxSlot):
		return entry, fmt.Errorf("--slot is %v; give a duration from 0 to %v", *r.Slot, MaxSlot)
	case r.Guard != nil && (*r.Guard < MinGuard || *r.Guard > MaxGuard):
		return entry, fmt.Errorf("--guard is %v; give a duration from %v to %v", *r.Guard, MinGuard, MaxGuard)
	}
	return entry, r.checkInputKind(entry.Program)
}

// scaledParams turns the parameters into the numbers that the program sees.
func (r Request) scaledParams(program algos.Program, g *graph.Graph) (algos.Params, error) {
	params := algos.Params{}
	for _, name := range slices.Sorted(maps.Keys(r.Params)) {
		at := slices.IndexFunc(program.Params, func(p algos.Param) bool { return p.Name == name })
		if at < 0 {
			return nil, fmt.Errorf("%s has no parameter --%s; `ctl algos` lists those it has", program.Name, name)
		}
		value, err := parseParam(program.Params[at], r.Params[name], g)
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", name, err)
		}
		params[name] = value
	}
	return params, nil
}

func parseParam(param algos.Param, text string, g *graph.Graph) (int64, error) {
	switch param.Kind {
	case algos.NodeName:
		id, err := FindNode(g, text)
		return int64(id), err
	case algos.Choice:
		if index := slices.Index(param.Choices, text); index >= 0 {
			return int64(index), nil
		}
		return 0, fmt.Errorf("%q is not one of %s", text, strings.Join(param.Choices, ", "))
	case algos.Fraction:
		if fraction, _, err := graph.ParseDecimal(text); err == nil && fraction > 0 && fraction <= graph.One {
			return int64(fraction) * algos.Whole / int64(graph.One), nil
		}
		return 0, fmt.Errorf("%q is not a number from 0.000001 to 1", text)
	case algos.Length:
		length, exact, err := graph.ParseDecimal(text)
		if err == nil && !exact {
			err = errors.New("give at most 6 decimal places")
		}
		return g.Scale().Floor(length), err
	}
	count, err := strconv.ParseInt(text, 10, 64)
	if err != nil || count < 0 {
		return 0, fmt.Errorf("%q is not a whole number from 0 to 2^63-1", text)
	}
	return count, nil
}

// Resolve turns the request into a task on a graph, from which what it leaves out is gone.
func (r Request) Resolve(g *graph.Graph) (entry catalog.Entry, task algos.Task, err error) {
	if entry, err = r.Program(); err != nil {
		return entry, task, err
	}
	for _, name := range r.Sources {
		id, err := FindNode(g, name)
		if r.LeftOut.HasNode(name) {
			err = fmt.Errorf("%q is down; name one that is up", name)
		}
		if err != nil {
			return entry, task, fmt.Errorf("source %w", err)
		}
		task.Sources = append(task.Sources, id)
	}
	slices.Sort(task.Sources)
	task.Sources, task.Seed = slices.Compact(task.Sources), r.Seed
	if task.Params, err = r.scaledParams(entry.Program, g); err != nil {
		return entry, task, err
	}
	if task.Inputs, err = r.inputs(g, entry.Input); err != nil {
		return entry, task, err
	}
	if r.Params["op"] == "xor" && ValueScale(r.Values) > 0 {
		return entry, task, errors.New("--op xor needs whole numbers, and some values have decimal places")
	}
	if entry.Validate != nil {
		if err := entry.Validate(g, task); err != nil {
			return entry, task, Unfit{fmt.Errorf("%s: %w", entry.Name, err)}
		}
	}
	return entry, task, nil
}

// Unfit is the error of a request that is well formed, but not one that its method can serve.
type Unfit struct{ error }

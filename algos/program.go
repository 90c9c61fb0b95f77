package algos

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
)

// Model says how a program uses the network, and so how daemons run it by default.
type Model int

const (
	// AlwaysAwake programs run as fast as the links allow, with their sockets open.
	AlwaysAwake Model = iota
	// Sleeping programs run at the pace of a clock and close their sockets between awake rounds.
	Sleeping
	// Hybrid programs are always awake and may also call [Node.SendGlobal].
	Hybrid
)

func (m Model) String() string {
	return [...]string{AlwaysAwake: "always awake", Sleeping: "sleeping", Hybrid: "hybrid"}[m]
}

// Program is an algorithm: the function that every node runs, and what a run of it needs.
type Program struct {
	// Name is "problem/method", such as "sssp/sweep".
	Name  string
	Model Model
	// NeedsSources says that a run must name at least one source.
	NeedsSources bool
	Input        InputKind
	Params       []Param
	// Setup, if not nil, builds what [Node.Kept] returns in Main.
	Setup *Setup
	Main  func(*Node) Output
	// EstimateRounds guesses the length of Main from what one node knows before it starts.
	// Daemons pace a Sleeping program by the largest guess, so a bad one costs only time.
	// Nil means as many rounds as there are nodes.
	EstimateRounds func(Knowledge) int64
}

// Setup builds a structure that nodes keep between runs on one topology.
// It runs as a phase of its own, without the run's seed and sources, so the structure cannot hold answers.
type Setup struct {
	// Key names the structure. Programs with the same key share it. Daemons keep it over upgrades,
	// so give it a new key whenever its layout changes.
	Key string
	// Params are the only parameters that Build sees. Each choice of their values has its own structure.
	Params []Param
	// SeesParts lets Build call [Node.Part]. Each partition then has its own structure.
	SeesParts bool
	Model     Model
	Build     func(*Node) Kept
	// EstimateRounds is as in [Program].
	EstimateRounds func(Knowledge) int64
}

// KeyFor names the structure that a task needs.
func (s *Setup) KeyFor(task Task) string {
	key := s.Key
	for _, param := range s.Params {
		key += fmt.Sprintf(",%s=%d", param.Name, task.Params.Get(param))
	}
	if s.SeesParts {
		var parts []byte
		for _, input := range task.Inputs {
			parts = binary.AppendUvarint(parts, uint64(input.Part))
		}
		digest := sha256.Sum256(parts)
		key += fmt.Sprintf(",parts=%x", digest[:16])
	}
	return key
}

// Kept is one node's share of a kept structure.
type Kept []int64

// ParamKind says how the text of a parameter becomes a number.
type ParamKind int

const (
	// Count is a whole number, at least 0.
	Count ParamKind = iota
	// Length is given in the units of the graph's file, and reaches the program scaled like the weights.
	Length
	// Fraction is above 0 and at most 1, and reaches the program in parts of [Whole].
	Fraction
	// Choice is one of the parameter's Choices, and reaches the program as its index.
	Choice
	// NodeName names a node, and reaches the program as its id. Give it the default [NoNode].
	NodeName
)

// NoNode is the value of a [NodeName] that the run does not set.
const NoNode int64 = -1

// Whole is the value of a [Fraction] of 1.
const Whole int64 = 1_000_000

// Param declares a scalar parameter. It becomes the flag --Name.
type Param struct {
	Name    string
	Usage   string
	Kind    ParamKind
	Default int64
	Choices []string
}

// Params holds the parameters that a run sets, by name.
type Params map[string]int64

// Get returns the value of param, or its default.
func (p Params) Get(param Param) int64 {
	if value, ok := p[param.Name]; ok {
		return value
	}
	return param.Default
}

// Task is what one run asks of a program.
type Task struct {
	Seed uint64
	// Sources holds distinct node ids.
	Sources []int
	Params  Params
	// Inputs is indexed by node id. It is nil for a program with [NoInput].
	Inputs []Input
}

// Knowledge is all that a node knows before round 0.
type Knowledge struct {
	ID, N     int
	MaxWeight int64
	// Weights holds the weight of each port.
	Weights []int64

	Seed    uint64
	Source  bool
	Sources int
	Params  Params
	Input   Input
	Kept    Kept
}

// ForSetup strips k of everything that belongs to a run. The seed comes from the
// topology's hash and the structure's key, so every run would build the same structure.
func (k Knowledge) ForSetup(setup *Setup, topology, key string) Knowledge {
	digest := sha256.Sum256([]byte(topology + "/" + key))
	params := Params{}
	for _, param := range setup.Params {
		params[param.Name] = k.Params.Get(param)
	}
	bare := Knowledge{ID: k.ID, N: k.N, MaxWeight: k.MaxWeight, Weights: k.Weights, Seed: binary.BigEndian.Uint64(digest[:]), Params: params}
	if setup.SeesParts {
		bare.Input.Part = k.Input.Part
	}
	return bare
}

// NewRand returns the stream that [Node.Rand] gives node id in a run with this seed.
func NewRand(seed uint64, id int) *rand.Rand {
	var key [32]byte
	binary.BigEndian.PutUint64(key[:], seed)
	binary.BigEndian.PutUint64(key[8:], uint64(id))
	// Hashing keeps the streams of neighbouring ids and seeds unrelated.
	key = sha256.Sum256(key[:])
	return rand.New(rand.NewPCG(binary.BigEndian.Uint64(key[:]), binary.BigEndian.Uint64(key[8:])))
}

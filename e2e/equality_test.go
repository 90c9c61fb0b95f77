package e2e

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
	"example.com/torpor/graph/gen"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/testkit"
	"example.com/torpor/testnet"
)

// awkward has zero and decimal weights, a hub, three components, and names that need quoting somewhere.
const awkward = `source,target,weight
Oslo,007,1.5
007,1.10,0
1.10,null,0
null,007,0
null,"Paris, TX",12.25
"Paris, TX",Zürich,3
Zürich,Oslo,20
Zürich,../up,0.001
Zürich,n2,7
Zürich,n10,7
n2,n10,1
x,y,4
y,"say ""z"": #1",2
alone,,
`

// cactus is connected, for the methods that need that, and has the nodes that the tests name.
const cactus = `source,target,weight
Oslo,007,1.5
007,null,0
null,Oslo,2
null,"Paris, TX",12.25
"Paris, TX",Zürich,3
Zürich,n2,7
n2,x,1
x,Zürich,7
x,y,4
`

// arguments gives a method what it needs for a short run on a graph.
func arguments(t *testing.T, entry catalog.Entry, graph, seed string, sources ...string) []string {
	args := []string{entry.Name, "--seed", seed}
	if entry.Check != nil {
		args = append(args, "--check")
	}
	for _, source := range sources {
		if entry.NeedsSources {
			args = append(args, "--source", source)
		}
	}
	for _, param := range entry.Params {
		if value, needed := testkit.ShortRun[param.Name]; needed {
			args = append(args, "--"+param.Name, value)
		}
	}
	if entry.Input == algos.NoInput {
		return args
	}
	loaded, err := read.Load(graph, read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	g, flag, rows := loaded.Graph, "--values", [][]string{{"node", "part", "value"}}
	if entry.Input == algos.Subgraph {
		flag, rows = "--subgraph", [][]string{{"source", "target"}}
	}
	for part, members := range g.Components() {
		for _, id := range members {
			if entry.Input != algos.Subgraph {
				rows = append(rows, []string{g.Name(id), fmt.Sprint("part ", part), fmt.Sprint(id*7%5, ".", seed)})
			} else if arcs := g.Arcs(id); len(arcs) > 0 {
				rows = append(rows, []string{g.Name(id), g.Name(arcs[0].To)})
			}
		}
	}
	var text strings.Builder
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	return append(args, flag, writeFile(t, "input.csv", text.String()))
}

// refusal returns why a method does not apply to a graph, or "".
func refusal(t *testing.T, graph string, args []string) string {
	p := start(t, installed, slices.Concat([]string{"sim", "--json", "--graph", graph}, args)...)
	if _ = p.Wait(); decode[result](p).Refused {
		return decode[result](p).Error
	}
	return ""
}

func simulate(t *testing.T, ctl, graph string, args ...string) result {
	t.Helper()
	return decode[result](start(t, ctl, slices.Concat([]string{"sim", "--json", "--graph", graph}, args)...).exits(0))
}

func mustEqual(t *testing.T, live, simulated result) {
	t.Helper()
	if live.Backend != "network" || simulated.Backend != "sim" || live.Status != "done" || len(live.Nodes) != len(simulated.Nodes) || len(live.Nodes) == 0 {
		t.Fatalf("live %+v\nsimulated %+v", live, simulated)
	}
	if live.Cost != simulated.Cost || live.Setup != simulated.Setup {
		t.Errorf("live cost %+v and setup %+v, simulated %+v and %+v", live.Cost, live.Setup, simulated.Cost, simulated.Setup)
	}
	for name, want := range simulated.Nodes {
		got := live.Nodes[name]
		if got.RadioOn, got.Traffic = 0, want.Traffic; !reflect.DeepEqual(got, want) {
			t.Errorf("node %q: live %s awake %d in %v, simulated %s awake %d in %v", name, got.Output, got.Awake, got.Spells, want.Output, want.Awake, want.Spells)
		}
	}
	used := slices.DeleteFunc(slices.Clone(live.Graph.Edges), func(edge edgeResult) bool { return edge.LeftOut })
	sameEdge := func(a, b edgeResult) bool { return len(a.Messages) == 2 && reflect.DeepEqual(a, b) }
	if !slices.EqualFunc(used, simulated.Graph.Edges, sameEdge) {
		t.Errorf("live edges %v, simulated %v", used, simulated.Graph.Edges)
	}
}

// runAsSimulated checks a live run against the simulator. It paces a sleeping method to about half a second.
func (n network) runAsSimulated(graph string, entry catalog.Entry, args []string) result {
	n.t.Helper()
	simulated := simulate(n.t, n.ctl, graph, args...)
	if entry.Model == algos.Sleeping {
		rounds := max(simulated.Cost.Rounds, simulated.Setup.Rounds, 50)
		args = append(slices.Clip(args), "--slot", (time.Second / 2 / time.Duration(rounds)).String())
	}
	live := n.run(args...)
	mustEqual(n.t, live, simulated)
	return live
}

// Every method in the catalog joins this test by being listed. Several share each network, as they would a user's.
func TestLiveEqualsSimulated(t *testing.T) {
	t.Parallel()
	const methodsPerNetwork = 9
	for entries := range slices.Chunk(catalog.All(), methodsPerNetwork) {
		t.Run("from "+entries[0].Name, func(t *testing.T) {
			t.Parallel()
			broken, connected := writeFile(t, "awkward.csv", awkward), writeFile(t, "cactus.csv", cactus)
			networks, built := map[string]network{broken: up(t, installed, broken), connected: up(t, installed, connected)}, map[string]bool{}
			for _, entry := range entries {
				t.Log(entry.Name)
				graph, args := broken, arguments(t, entry, broken, "1", "Oslo")
				if why := refusal(t, graph, args); why != "" {
					networks[graph].start(append([]string{"run"}, args...)...).complains(1, "does not apply: "+why)
					graph = connected
				}
				// Cold unless an earlier method has built its structure, and then warm with another seed and other inputs.
				for _, args := range [][]string{arguments(t, entry, graph, "1", "Oslo"), arguments(t, entry, graph, "2", "Paris, TX", "n2,x")} {
					live := networks[graph].runAsSimulated(graph, entry, args)
					if entry.Setup != nil {
						key := graph + entry.Setup.KeyFor(algos.Task{})
						if live.SetupReused != built[key] {
							t.Errorf("setup reused: %v", live.SetupReused)
						}
						built[key] = true
					}
				}
			}
		})
	}
}

// The catalog's defaults reach neither the paper's covers, nor the recursion, nor covers of any depth.
func TestLowEnergyVariantsEqualSimulated(t *testing.T) {
	t.Parallel()
	// Light edges among heavy ones make covers pay even on a path this short.
	edges := "source,target,weight\n"
	for v := range 11 {
		edges += fmt.Sprintf("%d,%d,%d\n", v, v+1, 1+v%2*199)
	}
	graph := writeFile(t, "path.csv", edges)
	network := up(t, installed, graph)
	entry, err := catalog.Find("sssp/low-energy")
	if err != nil {
		t.Fatal(err)
	}
	for _, variant := range [][]string{{"--cover", "rozhon-ghaffari"}, {"--recursion", "always"}, {"--cover", "thinned"}} {
		live := network.runAsSimulated(graph, entry, append(arguments(t, entry, graph, "1", "3"), variant...))
		if live.SetupReused || strings.Contains(strings.Join(live.Notes, " "), "too short for covers") {
			t.Errorf("%v: reused %v, with the notes %q; want covers of its own", variant, live.SetupReused, live.Notes)
		}
	}
}

func TestRunsStayRightWithBadClocksAndLoss(t *testing.T) {
	t.Parallel()
	const spec = "cactus:15,weights=0..9,shuffle"
	g, err := gen.Generate(spec)
	if err != nil {
		t.Fatal(err)
	}
	network := newNetwork(t, installed)
	if err := testnet.Up(t.Context(), network.dir, g, testnet.Options{
		Command: []string{filepath.Join(filepath.Dir(installed), "noded")}, Tethered: true,
		Loss: 0.05, ClockOffset: 10 * time.Minute, ClockDriftPPM: 200,
	}); err != nil {
		t.Fatal(err)
	}
	mostAwake := int64(60)
	if thorough() {
		mostAwake = 400
	}
	for _, entry := range catalog.All() {
		// Each loss stalls the rounds for a tick, so long runs would take minutes.
		args := arguments(t, entry, spec, "3", "7")
		if simulated := simulate(t, installed, spec, args...); simulated.Cost.MaxAwake+simulated.Setup.MaxAwake > mostAwake {
			continue
		}
		if live := network.runAsSimulated(spec, entry, args); entry.Model == algos.Sleeping && live.SlotSeconds == 0 {
			t.Errorf("%s was right only by giving up sleep, after %d replays", entry.Name, live.Replays)
		}
	}
}

func TestGlobalMessagesAreCappedAndCounted(t *testing.T) {
	t.Parallel()
	const graph = "windmill:11,weights=1..9"
	network := up(t, extended, graph)
	r := network.run("diameter/hybrid", "--check")
	totals := map[string]float64{}
	var load float64
	for _, node := range network.status() {
		series := scrape(t, node)
		for name, value := range series {
			if kind, _, _ := strings.Cut(name, ","); strings.Contains(kind, "_messages_total") {
				totals[strings.TrimSuffix(kind, "}")] += value
			}
		}
		if load = max(load, series["torpor_global_load_max"]); series["torpor_global_cap"] != 24 {
			t.Errorf("the cap is %v", series["torpor_global_cap"])
		}
	}
	sent, received := totals[`torpor_global_messages_total{direction="sent"`], totals[`torpor_global_messages_total{direction="received"`]
	if sent == 0 || sent != received || sent+totals[`torpor_link_messages_total{direction="sent"`] != float64(r.Cost.Messages+r.Setup.Messages) ||
		load != float64(max(r.Cost.MaxGlobalLoad, r.Setup.MaxGlobalLoad)) {
		t.Errorf("the metrics have %v and the load %v, and the result %+v and %+v", totals, load, r.Cost, r.Setup)
	}
	const broken = `node "0": round 0: received 264 global messages in one round; the cap is 24`
	network.start("run", "trouble/mob").complains(1, broken)
	start(t, extended, "sim", "trouble/mob", "--graph", graph).complains(1, broken)
	network.awaitIdle()
}

func TestPublishedNetworks(t *testing.T) {
	folder := os.Getenv("TORPOR_TOPOLOGIES")
	if folder == "" {
		t.Skip("TORPOR_TOPOLOGIES is not set")
	}
	for _, name := range []string{"Geant2012.graphml", "DeutscheTelekom.graphml", "Cogentco.graphml"} {
		graph, args := filepath.Join(folder, name), []string{"sssp", "--source", "0", "--check"}
		live := decode[result](start(t, installed, slices.Concat([]string{"run", "--json", "--graph", graph}, args)...).exits(0))
		mustEqual(t, live, simulate(t, installed, graph, args...))
	}
}

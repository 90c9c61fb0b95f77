package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// village has 15 nodes. Only 9 joins the last three to the rest.
const village = "source,target,weight\n0,1,4\n0,2,7\n1,3,2\n1,4,11\n2,4,1\n2,5,6\n3,6,3\n4,6,8\n4,7,2\n5,7,5\n5,8,4\n6,9,7\n7,9,3\n7,10,6\n8,10,1\n10,11,2\n9,12,5\n12,13,1\n12,14,8\n13,14,2\n"

const villagePeriod = time.Second

// newVillage is a mesh in which each host takes nothing but its neighbours' link packets, and only the gateway's hears the operator.
func newVillage(t *testing.T) site {
	s := newSite(t, village, "--period", villagePeriod.String(), "--gateway", "0")
	s.confine(village, 0)
	s.boot()
	s.awaitWhole()
	return s
}

// inPeriods fails if something takes longer. A mesh's time limits follow its period, and not the machine's speed.
func inPeriods(t *testing.T, what string, most float64, do func()) {
	t.Helper()
	began := time.Now()
	do()
	periods := float64(time.Since(began)) / float64(villagePeriod)
	if t.Logf("%s took %.1f periods", what, periods); periods > most {
		t.Errorf("that is over %v", most)
	}
}

func (s site) sweep(args ...string) (live result) {
	s.t.Helper()
	live = s.run(append([]string{"sssp", "--check"}, args...)...)
	mustEqual(s.t, live, simulate(s.t, installed, s.dir+"/graph.csv", append([]string{"sssp"}, args...)...))
	return live
}

// startEndless returns when the run has reached its rounds.
func (s site) startEndless() (run *process, id string) {
	run = s.start(endless...)
	await(s.t, func() error {
		for _, stored := range decode[struct{ Runs []listedRun }](s.start("runs").exits(0)).Runs {
			if id = stored.ID; stored.Status == "running" && stored.Rounds > 2 {
				return nil
			}
		}
		return fmt.Errorf("no run is under way: %s", &run.stderr)
	})
	return run, id
}

type listedRun struct {
	ID, Status string
	Rounds     int
}

func TestDeployedMeshRunsOverItsLinksAlone(t *testing.T) {
	needsTools(t, "ip", "nft")
	s := newVillage(t)
	var cold result
	inPeriods(t, "a cold run", 20, func() { cold = s.sweep("--source", "14") })
	for name, node := range cold.Nodes {
		if cold.SetupReused || node.Traffic.Control == 0 || node.Traffic.Rounds == 0 || node.Traffic.ControlRadioOn == 0 {
			t.Errorf("node %s reports %+v", name, node.Traffic)
		}
	}
	s.start("show", cold.ID, "--check").exits(0)
	s.start("show", cold.ID, "--via", "1").shows(`"status": "done"`)
	s.start("routes").shows(cold.ID, `"age_seconds"`)
	s.start("routes", "--live", "--check").exits(0)
	s.start("run", "diameter/hybrid-sparse").complains(1, "does not apply", "needs the overlay", "only the links")

	run, id := s.startEndless()
	if got := s.ping(0, "14", "11", "--count", "2"); got.Received != 2 {
		t.Errorf("during a run: %+v", got)
	}
	s.start("cancel", id).shows(`"cancelled"`)
	run.complains(1, "cancelled")

	run, _ = s.startEndless()
	inPeriods(t, "naming a crash", 10, func() {
		_ = s.hosts["9"].process.Kill()
		run.complains(1, `node "9" is unreachable`, "has crashed", "4 of the 15 nodes")
	})
	if nodes := s.status(); nodes["13"].State != "down" || !strings.Contains(nodes["9"].Error, "lost the route") || nodes["7"].State != "alive" {
		t.Errorf("got %+v", nodes)
	}
	s.start("routes").exits(0).warns("out of date", `"9"`)
	s.start("run", "probe").complains(1, "the mesh is split", "--survivors")
	if rest := s.run("sssp", "--source", "0", "--survivors", "--check"); !slices.Equal(rest.LeftOut.Nodes, []string{"9", "12", "13", "14"}) {
		t.Errorf("the survivors left out %+v", rest.LeftOut)
	}
	s.boot("9")
	s.awaitWhole()
	s.sweep("--source", "3")

	s.confine("source,target\n", 0)
	await(t, func() error {
		if page, _ := s.fetch(s.hosts["0"].address+":7001", "/readyz/mesh"); strings.Count(page, "is down") < 14 {
			return fmt.Errorf("the gateway says %s", page)
		}
		return nil
	})
	s.start("run", "probe", "--survivors").exits(0).warns("only 1 of the 15 nodes take part")
}

func TestDeployedMeshIsRightWithAThirdOfAllPacketsLost(t *testing.T) {
	needsTools(t, "ip", "nft")
	s := newVillage(t)
	cut := without(village, "4,7,")
	s.confine(cut, 20)
	s.awaitRoutes(cut)
	if got := s.ping(0, "4", "7", "--count", "5", "--timeout", "1m"); got.Received != 5 || !slices.Equal(got.Replies[4].Path, []string{"4", "2", "5", "7"}) {
		t.Errorf("got %+v", got)
	}
	s.confine(village, 0)
	s.awaitWhole()

	s.confine(village, 30)
	for _, source := range []string{"14", "5"} {
		inPeriods(t, "a run with loss", commandTimeout.Seconds(), func() { s.sweep("--source", source) })
	}
}

func TestDeployedNetworkWithoutAMeshOutlivesLossAndADeafNode(t *testing.T) {
	needsTools(t, "ip", "nft")
	s := newSite(t, village)
	s.boot()
	s.awaitWhole()
	s.lose(30)
	for _, source := range []string{"14", "5"} {
		inPeriods(t, "a run with loss", commandTimeout.Seconds(), func() { s.sweep("--source", source) })
	}
	s.lose(0)
	s.awaitWhole()

	s.filter(s.hosts["1"].space, 0, "ip saddr != "+s.hosts["0"].address+" accept")
	if rest := s.run("sssp", "--source", "0", "--survivors", "--check"); len(rest.Nodes) != 15 || len(rest.LeftOut.Links) != 1 {
		t.Errorf("the survivors left out %+v", rest.LeftOut)
	}
	s.start("run", "probe").complains(1, `node "1"`, "unreachable")
	s.lose(0)
	s.awaitWhole()
	s.sweep("--source", "0")
}

package e2e

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/torpor/internal/testkit"
)

func signal(t *testing.T, pid int, signal syscall.Signal) {
	t.Helper()
	if pid <= 0 {
		t.Fatal("no process to signal")
	}
	if err := syscall.Kill(pid, signal); err != nil {
		t.Fatal(err)
	}
}

var endless = []string{"run", "probe/exchange", "--rounds", "1000000000", "--slot", "20ms"}

func TestAStallIsCaughtAndTheRunReplayed(t *testing.T) {
	network := up(t, extended, "path:3")
	nodes := network.status()
	run := network.start("run", "trouble/chatter", "--slot", "10ms")
	awaitRounds(t, nodes["1"], 5)
	signal(t, nodes["2"].PID, syscall.SIGSTOP)
	awaitRounds(t, nodes["1"], 10) // it has taken the stall for sleep
	signal(t, nodes["2"].PID, syscall.SIGCONT)

	live := decode[result](run.exits(0))
	mustEqual(t, live, simulate(t, extended, "path:3", "trouble/chatter"))
	var violations float64
	for _, node := range nodes {
		series := scrape(t, node)
		violations += series["torpor_timing_violations_total"]
		if replays := series["torpor_replays_total"]; replays != float64(live.Replays) {
			t.Errorf("a node counts %v of %d replays", replays, live.Replays)
		}
	}
	if live.Replays == 0 || violations != float64(live.Replays) {
		t.Errorf("%d replays and %v violations", live.Replays, violations)
	}
}

func TestAnOverdueRunIsAudited(t *testing.T) {
	t.Parallel() // it mostly waits
	network := up(t, extended, "path:2")
	nodes := network.status()
	run := network.start("run", "trouble/sulk", "--slot", "50ms")
	awaitTotal(t, nodes["1"], 1)
	signal(t, nodes["1"].PID, syscall.SIGSTOP)
	awaitTotal(t, nodes["0"], 2)
	signal(t, nodes["1"].PID, syscall.SIGCONT)
	if r := decode[result](run.exits(0)); r.Replays == 0 || r.Cost.Rounds != 31 {
		t.Errorf("got %+v", r)
	}
}

func TestAMeetingThatCannotEndFallsBackToSlot0(t *testing.T) {
	t.Parallel() // it mostly waits
	if r := up(t, extended, "path:2").run("trouble/stood-up"); r.Replays != 2 || r.SlotSeconds != 0 {
		t.Errorf("got %+v", r)
	}
}

func TestAFaultyProgramFailsItsRunAndNothingElse(t *testing.T) {
	t.Parallel()
	network := up(t, extended, "path:3")
	network.start("run", "trouble/panic").complains(1, `node "1": round 3`, "trouble.go", "on purpose")
	network.start("run", "trouble/deadlock").complains(1, "round 0: waits for a message that no node will send")
	network.run("bfs", "--source", "0", "--check")
}

func TestACrashFailsTheRunByNameAndUpRestoresTheNode(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "cycle:5")
	network.run("sssp", "--source", "0")
	nodes := network.status()
	run := network.start(endless...)
	awaitRounds(t, nodes["3"], 3)
	network.start("run", "probe").complains(1, "busy with run")

	signal(t, nodes["3"].PID, syscall.SIGKILL)
	run.complains(1, `node "3"`, "unreachable")
	if r := decode[result](run); r.Status != "failed" || !strings.Contains(r.Error, `"3"`) {
		t.Errorf("got %+v", r)
	}
	network.start("run", "probe").complains(1, `node "3"`, "not running")
	if after := network.status(); after["3"].State != "down" || after["2"].State != "alive" || after["2"].Run != "" {
		t.Errorf("got %+v", after)
	}

	network.start("testnet", "up").exits(0)
	if network.status()["2"].PID != nodes["2"].PID {
		t.Error("a running node was restarted")
	}
	if !network.run("sssp", "--source", "0", "--check").SetupReused {
		t.Error("the layers did not survive the crash")
	}

	network.start("testnet", "kill", "3").exits(0)
	if err := os.Remove(filepath.Join(network.dir, "nodes", "3", "store.db")); err != nil {
		t.Fatal(err)
	}
	network.start("testnet", "restart", "3").exits(0)
	if network.run("sssp", "--source", "0", "--check").SetupReused {
		t.Error("the layers were reused although one node had lost its share")
	}
}

func TestMembersReturnToIdleWhenTheCoordinatorCrashes(t *testing.T) {
	t.Parallel() // it mostly waits
	network := up(t, installed, "path:3")
	nodes := network.status()
	run := network.start(endless...)
	awaitRounds(t, nodes["2"], 3)
	signal(t, nodes["0"].PID, syscall.SIGKILL)
	run.complains(1, `node "0"`)
	testkit.Eventually(t, "the others are idle", func() bool {
		after := network.status()
		return after["1"].Run == "" && after["2"].Run == ""
	})
	network.start("show").shows(`"status": "failed"`, "the coordinator")
	network.start("testnet", "up").exits(0)
	network.start("show", "--via", "0").shows(`"status": "failed"`, "the coordinator, crashed")
	network.run("probe", "--check")
}

func TestAFrozenNodeFailsTheRunByName(t *testing.T) {
	t.Parallel() // it mostly waits
	network := up(t, installed, "path:3")
	nodes := network.status()
	run := network.start(endless...)
	awaitRounds(t, nodes["2"], 3)
	network.start("testnet", "freeze", "2").exits(0)
	if why := network.status()["2"].Error; !strings.Contains(why, "frozen, or the host overloaded") {
		t.Errorf("the status says %q", why)
	}
	run.complains(1, `node "2"`, "no answer")
	network.start("testnet", "thaw", "2").exits(0)
	if node := network.status()["2"]; !strings.Contains(strings.Join(node.Warnings, " "), "overloaded: timers up to") {
		t.Errorf("after the stall the status is %+v", node)
	}
	network.awaitIdle()
	network.run("probe", "--check")
}

func TestALongStallAtTheRollCallCostsOnlyTime(t *testing.T) {
	t.Parallel() // it mostly waits
	network := up(t, installed, "path:5")
	network.run("probe")
	network.start("testnet", "freeze", "2").exits(0)
	run := network.start("run", "sssp", "--source", "0", "--check")
	time.Sleep(8 * time.Second) // the fault itself: long enough for the clocks to give the node up
	network.start("testnet", "thaw", "2").exits(0)
	run.exits(0)
}

func TestCtrlCCancelsTheRun(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:3")
	node := network.status()["2"]
	run := network.start(endless...)
	awaitRounds(t, node, 3)
	signal(t, run.Process.Pid, syscall.SIGINT)
	run.complains(1, "cancelled")
	if r := decode[result](run); r.Status != "cancelled" || scrape(t, node)[`torpor_runs_total{algorithm="probe/exchange",status="cancelled"}`] != 1 {
		t.Errorf("got %+v", r)
	}
	network.run("probe", "--check")
}

func TestAThrowAwayNetworkNeverOutlivesCtl(t *testing.T) {
	for _, ending := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		run := start(t, installed, append(endless, "--graph", "path:4")...)
		var pids []int
		testkit.Eventually(t, "the daemons have started", func() bool {
			pids = nil
			files, _ := filepath.Glob(filepath.Join(run.temp, "*", "nodes", "*", "noded.pid"))
			for _, file := range files {
				text, _ := os.ReadFile(file)
				if pid, err := strconv.Atoi(strings.TrimSpace(string(text))); err == nil {
					pids = append(pids, pid)
				}
			}
			return len(pids) == 4
		})
		signal(t, run.Process.Pid, ending)
		_ = run.Wait()
		for _, pid := range pids {
			awaitExit(t, pid)
		}
		if left, _ := os.ReadDir(run.temp); ending == syscall.SIGINT && len(left) > 0 {
			t.Errorf("%s was left behind", left[0].Name())
		}
	}
}

func TestABusyPortIsNamedAndNothingIsLeftRunning(t *testing.T) {
	network := up(t, installed, "path:3")
	address := network.status()["1"].Link
	network.start("testnet", "down").exits(0)
	squatter, err := net.ListenPacket("udp", address)
	if err != nil {
		t.Fatal(err)
	}
	defer squatter.Close()
	network.start("testnet", "up").complains(1, `node "1"`, address+" is in use")
	network.start("status").complains(1, "no node answers")
}

func TestNodesStartInAnyOrderAndStopCleanly(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:3")
	network.start("testnet", "down").exits(0)
	noded := filepath.Join(filepath.Dir(installed), "noded")
	var daemons []*process
	for _, name := range []string{"2", "0", "1"} {
		config := filepath.Join(network.dir, "nodes", name, "node.yaml")
		start(t, noded, "--config", config, "--check").exits(0)
		daemons = append(daemons, start(t, noded, "--config", config))
		testkit.Eventually(t, "the node answers", func() bool {
			status := network.start("status")
			return status.Wait() == nil && decode[struct{ Nodes map[string]nodeStatus }](status).Nodes[name].State == "alive"
		})
	}
	network.run("sssp", "--source", "1", "--check")
	for _, daemon := range daemons {
		signal(t, daemon.Process.Pid, syscall.SIGTERM)
		if log := daemon.exits(0).stderr.String(); strings.Contains(log, "level=ERROR") || !strings.Contains(log, "node stopping") {
			t.Errorf("the log is:\n%s", log)
		}
	}
}

func TestARunWhoseCtlWasKilledCanBeCancelled(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:2")
	node := network.status()["1"]
	run := network.start(endless...)
	awaitRounds(t, node, 1)
	signal(t, run.Process.Pid, syscall.SIGKILL)
	_ = run.Wait()
	id := network.status()["1"].Run
	network.start("run", "probe").complains(1, "ctl cancel "+id)
	network.start("cancel", id).shows(`"status": "cancelled"`)
	network.run("probe", "--check")
}

func TestAClosedPipeCancelsTheRun(t *testing.T) {
	t.Parallel() // it waits for a line of progress
	network := up(t, installed, "path:2")
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	run := exec.CommandContext(t.Context(), installed, append(endless, "--net", network.dir)...)
	run.Stdout, run.Stderr = writer, writer
	if _ = run.Run(); run.ProcessState.ExitCode() != 1 {
		t.Errorf("ctl ended with %v", run.ProcessState)
	}
	network.run("probe", "--check")
}

func TestDaemonsBelongToTheirFolder(t *testing.T) {
	t.Parallel() // it waits for the daemons to notice
	network, twin := up(t, installed, "path:3"), newNetwork(t, installed)
	nodes := network.status()
	if err := os.CopyFS(twin.dir, os.DirFS(network.dir)); err != nil {
		t.Fatal(err)
	}
	twin.start("testnet", "up").complains(1, "did not come up")
	network.run("probe", "--check")

	if err := os.RemoveAll(network.dir); err != nil {
		t.Fatal(err)
	}
	for _, node := range nodes {
		awaitExit(t, node.PID)
	}
}

func awaitExit(t *testing.T, pid int) {
	t.Helper()
	testkit.Eventually(t, "the daemon has ended", func() bool {
		stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
		return syscall.Kill(pid, 0) != nil || strings.Contains(string(stat), ") Z ")
	})
}

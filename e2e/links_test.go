package e2e

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestACutLinkFailsTheRunThatNeedsItByName(t *testing.T) {
	t.Parallel()
	for name, args := range map[string][]string{
		"taken for sleep": {"run", "trouble/murmur", "--slot", "50ms"},
		"at a meeting":    endless,
		"with slot 0":     {"run", "probe/exchange", "--rounds", "1000000000", "--slot", "0"},
		"hybrid":          {"run", "trouble/hubbub", "--slot", "20ms"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel() // it mostly waits
			network := up(t, extended, "cycle:4")
			node := network.status()["2"]
			run := network.start(args...)
			awaitRounds(t, node, 3)
			network.start("testnet", "cut", "2", "3").exits(0)
			run.complains(1, `"2"`, `"3"`, "has carried nothing")
			network.start("testnet", "heal", "3", "2").exits(0)
			network.awaitIdle()
			network.run("probe", "--check")
		})
	}
}

func TestSurvivorsLeaveOutWhatIsDownAndSaySo(t *testing.T) {
	t.Parallel()
	const whole = "source,target,weight\na,b,1\nb,c,1\nc,d,1\nd,e,1\ne,b,7\na,e,0.5\ne,f,2\n"
	network := up(t, installed, writeFile(t, "whole.csv", whole))
	network.run("sssp", "--source", "b")
	run := network.start(endless...)
	awaitRounds(t, network.status()["f"], 3)
	network.start("testnet", "cut", "c", "d").exits(0)
	network.start("testnet", "kill", "a").exits(0) // the coordinator, the clock's root and a seed of the overlay
	run.complains(1, `node "a"`)

	rest := writeFile(t, "rest.csv", "source,target,weight\nb,c,1\nd,e,1\ne,b,7\ne,f,2\n")
	for _, args := range [][]string{{"sssp", "--source", "b", "--check"}, {"diameter/hybrid", "--check"}} {
		live := network.run(append(args, "--survivors")...)
		mustEqual(t, live, simulate(t, installed, rest, args...))
		if !reflect.DeepEqual(live.LeftOut.Nodes, []string{"a"}) || !reflect.DeepEqual(live.LeftOut.Links, [][2]string{{"c", "d"}}) || live.SetupReused {
			t.Errorf("got %+v", live)
		}
	}
	network.start("run", "sssp", "--source", "a", "--survivors").complains(2, `source "a" is down`)
	nodes := network.status()
	if !strings.Contains(nodes["c"].Links["d"].Error, "cut on purpose") || nodes["b"].Links["a"].Error != "a is down" || !nodes["b"].Links["c"].Up {
		t.Errorf("got %+v", nodes)
	}

	network.start("testnet", "up").exits(0)
	network.start("testnet", "heal", "c", "d").exits(0)
	if r := network.run("sssp", "--source", "a", "--check"); !r.SetupReused {
		t.Error("the whole network's layers were lost")
	}
}

func TestSurvivorsNeedNoSeedAndOthersMayReturnMeanwhile(t *testing.T) {
	t.Parallel()
	network := up(t, installed, "path:6")
	network.run("probe")
	network.start("testnet", "kill", "0", "1", "2", "3", "4", "5").exits(0)
	network.start("testnet", "restart", "3", "4", "5").exits(0)
	if r := network.run("sssp", "--source", "5", "--survivors", "--check"); len(r.Nodes) != 3 {
		t.Errorf("got %+v", r)
	}
	id := decode[result](network.start(append(endless, "--survivors", "--detach")...).exits(0)).ID
	awaitRounds(t, network.status()["4"], 3)
	network.start("run", "probe", "--detach", "--via", "4").complains(1, "busy with run "+id)
	network.start("testnet", "restart", "0", "1", "2").exits(0)
	network.start("cancel", id).shows(`"cancelled"`)
	network.run("sssp", "--source", "0", "--check")
}

func TestLinksSufferWhatTheirColumnsAndTheVerbsSay(t *testing.T) {
	t.Parallel()
	network := up(t, installed, writeFile(t, "slow.csv", "source,target,weight,delay,loss\na,b,1,20,\nb,c,1,,10%\n"))
	// A round cannot end before its message has crossed, so this bound holds however slow the machine.
	if r := network.run("probe", "--rounds", "25", "--check"); r.WallSeconds < 24*0.020 {
		t.Errorf("25 rounds over a link of 20 ms took %v s", r.WallSeconds)
	}
	config := filepath.Join(network.dir, "nodes", "1-b", "node.yaml")
	text, _ := os.ReadFile(config)
	if err := os.WriteFile(config, append([]byte("# mine\n"), text...), 0o644); err != nil {
		t.Fatal(err)
	}
	network.start("testnet", "set", "--jitter", "3ms", "--duplicates", "30%").exits(0)
	network.start("testnet", "set", "b", "--clock-offset", "-90s", "--clock-drift", "200").exits(0)
	network.run("sssp", "--source", "a", "--check")
	if text, _ := os.ReadFile(config); !strings.HasPrefix(string(text), "# mine\n") || !strings.Contains(string(text), "loss: 0.1") {
		t.Errorf("the config is now:\n%s", text)
	}

	network.start("testnet", "set", "--link", "b", "c", "--loss", "100%").exits(0)
	if why := network.status()["b"].Links["c"].Error; !strings.Contains(why, "network fault") && !strings.Contains(why, "is overloaded") {
		t.Errorf("the status says %q", why)
	}
	for want, args := range map[string]string{
		`no link between "a" and "c"`: "cut a c",
		`"z" is not a node`:           "kill z",
		"write 0.05 or 5%":            "set --loss 5",
		"add up to between 0 and 1s":  "set --delay 990ms",
		"say what to set":             "set a",
	} {
		network.start(append([]string{"testnet"}, strings.Fields(args)...)...).complains(2, want)
	}
	start(t, installed, "run", "probe", "--graph", writeFile(t, "bad.csv", "source,target,loss\na,b,5\n")).complains(2, "line 2", "write 0.05 or 5%")
}

func TestAShortSoak(t *testing.T) {
	onlyIfThorough(t)
	report := decode[struct {
		Faults []struct{ Right, Named int }
	}](start(t, installed, "testnet", "soak", "--graph", "cactus:10,weights=1..9", "--runs", "9", "--json").exits(0))
	var runs int
	for _, tally := range report.Faults {
		runs += tally.Right + tally.Named
	}
	if runs != 9 {
		t.Errorf("got %+v", report)
	}
}

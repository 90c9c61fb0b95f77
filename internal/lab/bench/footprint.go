package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/testnet"
)

// footprint measures what a daemon takes while it has nothing to do, from what Linux says of its process.
func footprint(ctx context.Context, o Options) ([]Figure, error) {
	return o.onNetwork(ctx, generate(fortyNodes), func(n network) ([]Figure, error) {
		for _, algorithm := range []string{"sssp/sweep", "sssp/bellman-ford"} {
			if _, err := n.run(ctx, runs.Request{Algorithm: algorithm, Sources: []string{"0"}}); err != nil {
				return nil, err
			}
		}
		idle, idleErr := n.watchProcesses("idle")
		// All nodes meet in round 0, and sleep until round 1.
		nap := probe(2, time.Hour)
		nap.ID = runs.NewID()
		if err := errors.Join(idleErr, n.Submit(ctx, nap)); err != nil {
			return nil, err
		}
		asleep, asleepErr := n.watchProcesses("asleep")
		_, cancelErr := n.Cancel(ctx, nap.ID)
		resident, residentErr := n.mostResident()
		return slices.Concat([]Figure{{Name: "40 daemons ready in", Value: n.upIn.Seconds(), Unit: "s"}}, resident, idle, asleep), errors.Join(asleepErr, cancelErr, residentErr)
	})
}

// eachProcess returns one number for each daemon, the coordinator first.
func (n network) eachProcess(read func(pid int) (float64, error)) ([]float64, error) {
	pids, err := testnet.PIDs(n.Dir.Path)
	values := make([]float64, len(n.Dir.Nodes))
	for id := 0; id < len(values) && err == nil; id++ {
		values[id], err = read(pids[n.Dir.Nodes[id].Name])
	}
	return values, err
}

func (n network) mostResident() ([]Figure, error) {
	resident, err := n.eachProcess(memory("VmRSS:"))
	private, privateErr := n.eachProcess(memory("RssAnon:"))
	peak, peakErr := n.eachProcess(memory("VmHWM:"))
	if err := errors.Join(err, privateErr, peakErr); err != nil || len(resident) < 2 {
		return nil, err
	}
	return []Figure{
		{Name: "resident memory, median daemon", Value: median(resident), Unit: "MB"},
		{Name: "of that its own, not shared", Value: median(private), Unit: "MB"},
		{Name: "resident memory, largest member", Value: slices.Max(resident[1:]), Unit: "MB"},
		{Name: "resident memory, coordinator", Value: resident[0], Unit: "MB"},
		{Name: "the most that it has been", Value: peak[0], Unit: "MB"},
	}, nil
}

// scheduled adds up one column of a process's scheduler statistics over its threads:
// 0 is nanoseconds on a core, and 2 how often it was put on one.
func scheduled(column int) func(int) (float64, error) {
	return func(pid int) (total float64, err error) {
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
		if len(threads) == 0 {
			return 0, errors.New("this system has no scheduler statistics in /proc")
		}
		for _, thread := range threads {
			var columns [3]float64
			text, _ := os.ReadFile(thread) // a thread may have ended
			_, _ = fmt.Sscan(string(text), &columns[0], &columns[1], &columns[2])
			total += columns[column]
		}
		return total, nil
	}
}

func (n network) watchProcesses(state string) ([]Figure, error) {
	const settle, span = 5 * time.Second, 12 * time.Second
	time.Sleep(settle)
	cpuBefore, err1 := n.eachProcess(scheduled(0))
	turnsBefore, err2 := n.eachProcess(scheduled(2))
	time.Sleep(span)
	cpu, err3 := n.eachProcess(scheduled(0))
	turns, err4 := n.eachProcess(scheduled(2))
	for id := range cpu {
		cpu[id], turns[id] = (cpu[id]-cpuBefore[id])/1e6/span.Seconds(), (turns[id]-turnsBefore[id])/span.Seconds()
	}
	return []Figure{
		{Name: "processor time " + state + ", median daemon", Value: median(cpu), Unit: "ms/s"},
		{Name: "thread wake-ups " + state + ", median daemon", Value: median(turns), Unit: "/s"},
		{Name: "processor time " + state + ", coordinator", Value: cpu[0], Unit: "ms/s"},
	}, errors.Join(err1, err2, err3, err4)
}

// memory reads one field of a process's status, in MB.
func memory(field string) func(int) (float64, error) {
	return func(pid int) (kibibytes float64, err error) {
		text, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		if err == nil {
			_, rest, _ := strings.Cut(string(text), field)
			_, err = fmt.Sscan(rest, &kibibytes)
		}
		return kibibytes * 1024 / 1e6, err
	}
}

package testnet

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"example.com/torpor/internal/batch"
	"example.com/torpor/internal/console/netdir"
)

const (
	// A daemon inherits a lock on its pid file. So the number in a locked file is surely
	// that daemon's, and not that of some later process. The daemon stops if the file is
	// deleted, since nothing could find it then.
	pidFile = "noded.pid"
	logFile = "noded.log"

	stopTimeout = 10 * time.Second
	stopPause   = 10 * time.Millisecond
)

// FindDaemon returns noded from beside this executable or from PATH, and failing
// that this executable itself with the given arguments.
func FindDaemon(ownArguments ...string) ([]string, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	for _, candidate := range []string{filepath.Join(filepath.Dir(self), "noded"), "noded"} {
		if path, err := exec.LookPath(candidate); err == nil {
			return []string{path}, nil
		}
	}
	return append([]string{self}, ownArguments...), nil
}

// spawn starts a node's daemon, or returns nil if it runs already.
func spawn(network *netdir.Dir, id int, options Options) (*exec.Cmd, error) {
	lock, err := os.OpenFile(network.File(id, pidFile), os.O_RDWR|os.O_CREATE, 0o644)
	if err != nil {
		return nil, err
	}
	defer lock.Close()
	if err := syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); errors.Is(err, syscall.EWOULDBLOCK) {
		return nil, nil
	} else if err := errors.Join(err, lock.Truncate(0)); err != nil {
		return nil, fmt.Errorf("%s: %w", lock.Name(), err)
	}
	log, err := os.OpenFile(network.File(id, logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	config, err := filepath.Abs(network.Config(id))
	if err != nil {
		return nil, err
	}

	cmd := exec.Command(options.Command[0], slices.Concat(options.Command[1:], []string{"--config", config, "--exit-with-fd", "3"})...)
	// One thread each is faster when the daemons outnumber the cores.
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	cmd.Stdout, cmd.Stderr, cmd.ExtraFiles = log, log, []*os.File{lock}
	// In a session of its own, a daemon is out of reach of the terminal's Ctrl-C and hang-up.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if options.Tethered {
		cmd.Args = append(cmd.Args, "--exit-with-stdin")
		if _, err := cmd.StdinPipe(); err != nil { // cmd holds the pipe open until Wait returns
			return nil, err
		}
	}
	if err := batch.Start(cmd); err != nil {
		return nil, err
	}
	if _, err := fmt.Fprintln(lock, cmd.Process.Pid); err != nil {
		return nil, errors.Join(err, cmd.Process.Kill(), cmd.Wait())
	}
	return cmd, nil
}

// runningPID returns the process id of a node's daemon, or 0.
func runningPID(network *netdir.Dir, id int) int {
	lock, err := os.Open(network.File(id, pidFile))
	if err != nil {
		return 0
	}
	defer lock.Close()
	if err := syscall.Flock(int(lock.Fd()), syscall.LOCK_SH|syscall.LOCK_NB); !errors.Is(err, syscall.EWOULDBLOCK) {
		// Unlock now: a child forked at this moment would otherwise share the lock until it execs.
		_ = syscall.Flock(int(lock.Fd()), syscall.LOCK_UN)
		return 0
	}
	text, _ := io.ReadAll(lock)
	pid, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	return max(pid, 0)
}

// isAwake reports that a node's daemon runs and is not frozen.
func isAwake(network *netdir.Dir, id int) bool {
	pid := runningPID(network, id)
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return pid > 0 && !strings.Contains(string(stat), ") T ")
}

// stop ends the daemons of some nodes, with the next signal if they do not heed one.
func stop(network *netdir.Dir, ids []int, signals ...syscall.Signal) (stopped int, err error) {
	ids = slices.Clone(ids)
	running := func() []int {
		ids = slices.DeleteFunc(ids, func(id int) bool { return runningPID(network, id) == 0 })
		return ids
	}
	stopped = len(running())
	for _, signal := range signals {
		for _, id := range ids {
			if pid := runningPID(network, id); pid > 0 {
				_ = syscall.Kill(pid, signal)
				_ = syscall.Kill(pid, syscall.SIGCONT) // a frozen daemon could not obey
			}
		}
		for deadline := time.Now().Add(stopTimeout); len(running()) > 0 && time.Now().Before(deadline); {
			time.Sleep(stopPause)
		}
	}
	if len(ids) > 0 {
		return stopped - len(ids), fmt.Errorf("could not stop node %q, process %d", network.Nodes[ids[0]].Name, runningPID(network, ids[0]))
	}
	return stopped, nil
}

// lastWords returns the last line of a daemon's log, which is its reason if it refused to start.
func lastWords(network *netdir.Dir, id int) string {
	log, _ := os.ReadFile(network.File(id, logFile))
	text := strings.TrimSpace(string(log))
	return text[strings.LastIndexByte(text, '\n')+1:]
}

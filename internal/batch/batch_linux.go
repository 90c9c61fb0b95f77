package batch

import (
	"os/exec"
	"runtime"

	"golang.org/x/sys/unix"
)

// Start starts a process under SCHED_BATCH, which it inherits from a thread that is used for nothing else.
func Start(cmd *exec.Cmd) error {
	started := make(chan error)
	go func() {
		runtime.LockOSThread() // and never unlocked, so that the thread ends with this goroutine
		if attributes, err := unix.SchedGetAttr(0, 0); err == nil && attributes.Policy == unix.SCHED_NORMAL {
			attributes.Policy = unix.SCHED_BATCH
			_ = unix.SchedSetAttr(0, attributes, 0) // a sandbox may forbid it, which costs only speed
		}
		started <- cmd.Start()
	}()
	return <-started
}

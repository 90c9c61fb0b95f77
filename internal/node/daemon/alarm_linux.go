package daemon

import (
	"os"
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// kernelAlarm is a timerfd. Go's timers wait in epoll, which rounds to a millisecond and may add a thousandth
// of the sleep: 5 ms in 5 s, when a whole meeting takes less than one. Its calls go raw, as the transport's do.
type kernelAlarm struct {
	fd      uintptr
	file    *os.File
	due     time.Time
	ring    chan time.Time
	reading sync.WaitGroup
}

func newPreciseAlarm() alarm {
	fd, err := unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC)
	if err != nil {
		return newRuntimeAlarm() // neighbours measure the lateness, and wait for it
	}
	a := &kernelAlarm{fd: uintptr(fd), file: os.NewFile(uintptr(fd), "timerfd"), ring: make(chan time.Time, 1)}
	raw, _ := a.file.SyscallConn() // fails only for a nil file
	a.reading.Go(func() {
		// Read calls this at every expiry until the file is closed. Setting the timer clears it, so there is nothing to read.
		_ = raw.Read(func(uintptr) bool {
			select {
			case a.ring <- time.Time{}:
			default:
			}
			return false
		})
	})
	a.set(time.Now())
	return a
}

func (a *kernelAlarm) set(due time.Time) {
	// A board's seconds may have 32 bits.
	const longest = 24 * time.Hour
	now := time.Now()
	wait := min(due.Sub(now), longest)
	if due.Equal(a.due) && wait > 0 {
		return
	}
	a.due = now.Add(wait)
	setting := unix.ItimerSpec{Value: unix.NsecToTimespec(int64(max(wait, 1)))} // 0 would switch it off
	_, _, _ = unix.RawSyscall6(unix.SYS_TIMERFD_SETTIME, a.fd, 0, uintptr(unsafe.Pointer(&setting)), 0, 0, 0)
}

func (a *kernelAlarm) rings() <-chan time.Time { return a.ring }

func (a *kernelAlarm) stop() {
	_ = a.file.Close()
	a.reading.Wait()
}

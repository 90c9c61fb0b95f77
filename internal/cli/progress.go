package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"example.com/torpor/internal/contract/runs"
)

const (
	// Quick work shows no progress at all.
	terminalInterval = 200 * time.Millisecond
	logInterval      = 5 * time.Second
	eraseLine        = "\r\x1b[K"
)

// progress writes to standard error: one line that changes on a terminal, and a line now and then elsewhere.
type progress struct {
	out      io.Writer
	terminal bool
	shownAt  time.Time
	dirty    bool
	// abandon is called when nobody reads any more.
	abandon func()
}

func newProgress(out io.Writer, abandon func()) *progress {
	p := &progress{out: out, shownAt: time.Now(), abandon: abandon}
	if file, ok := out.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		info, err := file.Stat()
		p.terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return p
}

func (p *progress) update(line string) {
	switch since := time.Since(p.shownAt); {
	case p.terminal && since >= terminalInterval:
		fmt.Fprint(p.out, eraseLine, line)
		p.shownAt, p.dirty = time.Now(), true
	case since >= logInterval:
		p.say("%s", line)
	}
}

// of returns a watcher for a run.
func (p *progress) of(algorithm string) func(runs.Progress) {
	return func(at runs.Progress) { p.update(fmt.Sprintf("%s: %s, round %d", algorithm, at.Phase, at.Round)) }
}

// say writes a line that stays.
func (p *progress) say(format string, args ...any) {
	p.clear()
	if _, err := fmt.Fprintf(p.out, format+"\n", args...); errors.Is(err, syscall.EPIPE) {
		p.abandon()
	}
	p.shownAt = time.Now()
}

func (p *progress) clear() {
	if p.dirty {
		fmt.Fprint(p.out, eraseLine)
		p.dirty = false
	}
}

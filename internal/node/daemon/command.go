package daemon

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"example.com/torpor/internal/contract/config"
)

// gcPercent is half of Go's default. A daemon's heap is so small that collecting it costs little.
const gcPercent = 50

const usage = `Usage: noded --config FILE [--check | --probe health|ready|mesh]

Runs one node of a Torpor network until SIGTERM or SIGINT.

  --config FILE      the node's YAML file (docs/configuration.md)
  --check            only validate the file and the credentials that it names
  --probe WHAT       only ask the running node for /healthz, /readyz or /readyz/mesh, and exit 0 if all is well
  --exit-with-stdin  also stop when standard input closes
  --exit-with-fd N   also stop when the file open as descriptor N is deleted
`

// Main is the noded command. It lives here because ctl, too, can act as the daemon.
// It returns the exit status: 2 for bad usage or a bad config, 1 if the node could not start or fails a probe.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	flags := flag.NewFlagSet("noded", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	path, checkOnly, exitWithStdin := flags.String("config", "", ""), flags.Bool("check", false, ""), flags.Bool("exit-with-stdin", false, "")
	exitWithFD := flags.Int("exit-with-fd", -1, "")
	asked := flags.String("probe", "", "")
	fail := func(status int, err error) int {
		fmt.Fprintln(stderr, "noded:", err)
		return status
	}
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(stdout, usage)
		return 0
	case err != nil:
		return fail(2, fmt.Errorf("%w; see noded --help", err))
	case *path == "" || flags.NArg() > 0:
		return fail(2, errors.New("name the node's file with --config FILE"))
	}

	node, err := config.Load(*path)
	if err != nil {
		return fail(2, err)
	}
	switch route := map[string]string{"health": healthPath, "ready": readyPath, "mesh": meshReadyPath}[*asked]; {
	case route != "":
		if err := probe(node.Metrics.Listen, route); err != nil {
			return fail(1, err)
		}
		fmt.Fprintln(stdout, "ok")
		return 0
	case *asked != "":
		return fail(2, fmt.Errorf("--probe is %q; use health or ready, or at a gateway mesh", *asked))
	}
	level, _ := node.Level() // Load has checked it
	d, err := New(node, slog.New(slog.NewTextHandler(stderr, &slog.HandlerOptions{Level: level})).With("node", node.Name))
	if err != nil {
		return fail(2, fmt.Errorf("%s: credentials: %w", *path, err))
	}
	if *checkOnly {
		fmt.Fprintf(stdout, "%s is valid\n", *path)
		return 0
	}

	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if *exitWithStdin {
		go func() {
			_, _ = io.Copy(io.Discard, stdin)
			stop()
		}()
	}
	if *exitWithFD >= 0 {
		go func() {
			awaitDeletion(ctx, *exitWithFD, node.Mesh != nil)
			stop()
		}()
	}
	if err := d.Run(ctx); err != nil {
		return fail(1, err)
	}
	return 0
}

// awaitDeletion returns when an open file has no name left, or ctx is done.
func awaitDeletion(ctx context.Context, fd int, sleepsAllDay bool) {
	interval := 5 * time.Second
	if sleepsAllDay {
		interval *= 3 // each look costs as much processor time as a meeting
	}
	for file := (syscall.Stat_t{}); syscall.Fstat(fd, &file) != nil || file.Nlink > 0; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
	}
}

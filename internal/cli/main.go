// Package cli is the commands of ctl: flags in, text out, a file each.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/node/daemon"
)

// daemonCommand makes ctl act as noded, for when that is not installed.
const daemonCommand = "noded"

// Main runs the command that the process was started with, and exits.
func Main() {
	// Deployments ship a copy of ctl under this name.
	if filepath.Base(os.Args[0]) == daemonCommand {
		os.Exit(daemon.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	if len(os.Args) > 1 && os.Args[1] == daemonCommand {
		os.Exit(daemon.Main(os.Args[2:], os.Stdin, os.Stdout, os.Stderr))
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	// The first signal winds things down, and a second one kills.
	context.AfterFunc(ctx, stop)
	// A closed pipe must wind things down too, which takes a failed write rather than a sudden death.
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// app is what all commands share.
type app struct {
	stdout   io.Writer
	progress *progress
	asJSON   bool
}

func (a *app) show(view report.View) error {
	a.progress.clear()
	if err := report.Write(a.stdout, view, a.asJSON); !errors.Is(err, syscall.EPIPE) {
		return failure(err)
	}
	return nil // a reader such as head has seen enough
}

// tell writes a line of a command's answer before the rest is known.
func (a *app) tell(format string, args ...any) {
	a.progress.clear()
	if _, err := fmt.Fprintf(a.stdout, format+"\n", args...); errors.Is(err, syscall.EPIPE) {
		a.progress.abandon()
	}
}

// failed marks an error that is no fault of the command line or the input.
type failed struct{ error }

func (f failed) Unwrap() error { return f.error }

func failure(err error) error {
	if err == nil {
		return nil
	}
	return failed{err}
}

// execute returns the exit status: 0 done, 1 a run or its check failed, 2 bad usage or input.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	a := &app{stdout: stdout, progress: newProgress(stderr, cancel)}
	root := group("ctl", "Run distributed graph algorithms on nodes that really sleep",
		a.demoCommand(), a.algosCommand(), a.simCommand(), a.runCommand(), a.compareCommand(), a.reportCommand(), a.benchCommand(), barePeerCommand(),
		a.testnetCommand(), a.initCommand(), a.statusCommand(), a.runsCommand(), a.showCommand(), a.routesCommand(), a.pingCommand(), a.watchCommand(),
		a.cancelCommand(), a.renewCommand(), a.graphCommand())
	root.Long = root.Short + ".\nStart with `ctl demo`."
	root.SilenceUsage, root.SilenceErrors = true, true
	root.PersistentFlags().BoolVar(&a.asJSON, "json", false, "write one JSON document to standard output")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if words := cmd.Flags().Args(); cmd.HasSubCommands() && len(words) > 0 {
			return cmd.Args(cmd, words) // after a mistyped command, its flags are not the mistake
		}
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	addHelpCommands(root)

	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	a.progress.say("ctl: %v", err)
	if _, ok := errors.AsType[failed](err); ok {
		return 1
	}
	return 2
}

// group is a command that only holds others. Left to itself, cobra would answer a mistyped one with help and success.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use: name, Short: short, SuggestionsMinimumDistance: 2,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
				return fmt.Errorf("unknown command %q; did you mean %s?", args[0], strings.Join(near, " or "))
			}
			return fmt.Errorf("unknown command %q; see `%s --help`", args[0], cmd.CommandPath())
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(commands...)
	return cmd
}

// takes checks the number of arguments, and shows the usage line if it is wrong.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("got %s; usage: %s", report.Count(len(args), "argument"), cmd.UseLine())
		}
		return nil
	}
}

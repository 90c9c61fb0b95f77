package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/page"
	"example.com/torpor/internal/console/report"
	"example.com/torpor/internal/contract/runs"
	"example.com/torpor/internal/safefile"
)

func (a *app) reportCommand() *cobra.Command {
	var net netFlag
	var out string
	cmd := &cobra.Command{
		Use:   "report (RESULT.json | [ID] --net DIR) --out FILE.html",
		Short: "Draw a result as one HTML page that needs no network",
		Long: "Draw a result as one HTML page that needs no network. RESULT.json is what sim, run, show or compare\n" +
			"wrote with --json, or - for standard input. With --net, draw a stored run, by default the latest that is done.",
		Example: "  ctl sim sssp --graph geometric:200 --source 0 --json > result.json\n  ctl report result.json --out result.html",
		Args:    takes(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if out == "" {
				return errors.New("name the page to write, as in --out report.html")
			}
			if err := checkOutFile(out, args...); err != nil {
				return err
			}
			saved, err := findSaved(cmd.Context(), net, args)
			if err != nil {
				return err
			}
			if saved.Warning != "" {
				a.warn([]string{saved.Warning})
			}
			html := page.HTML(saved)
			if err := safefile.Write(out, html, 0o644); err != nil {
				return failure(err)
			}
			return a.show(report.Written{Out: out, Bytes: len(html)})
		},
	}
	net.registerVia(cmd)
	cmd.Flags().StringVar(&out, "out", "", "the HTML `FILE` to write")
	_ = cmd.MarkFlagFilename("out", "html") // fails only for an unknown flag
	return cmd
}

// findSaved takes the argument for a file, unless only a run's id makes sense.
func findSaved(ctx context.Context, net netFlag, args []string) (report.Saved, error) {
	_, noNetwork := net.path()
	if len(args) == 0 && noNetwork != nil {
		return report.Saved{}, errors.New("name a file that --json wrote, or a network with --net DIR")
	}
	if len(args) > 0 {
		saved, err := readSaved(args[0])
		if !errors.Is(err, fs.ErrNotExist) {
			return saved, err
		}
		if noNetwork != nil || !runs.IsID(args[0]) {
			return saved, fmt.Errorf("%s: no such file; give one that --json wrote, or a run's id with --net DIR", args[0])
		}
	}
	record, g, err := findRun(ctx, net, args, func(run runs.Summary) bool { return run.Status == runs.Done }, nil)
	if err != nil {
		return report.Saved{}, err
	}
	saved := report.Saved{Result: new(report.Result{Record: record, Graph: g}.Document())}
	return saved, saved.Validate()
}

func readSaved(path string) (saved report.Saved, err error) {
	file := os.Stdin
	if path == "-" {
		path = "standard input"
	} else if file, err = os.Open(path); err != nil {
		return saved, err
	}
	defer file.Close()
	if saved, err = report.ReadSaved(file); err != nil {
		return saved, fmt.Errorf("%s: %w", path, err)
	}
	return saved, nil
}

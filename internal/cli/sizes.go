package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/torpor/algos/catalog"
	"example.com/torpor/internal/console/perform"
	"example.com/torpor/internal/console/report"
)

func (a *app) compareSizes(ctx context.Context, f *compareFlags, methods []catalog.Entry) error {
	graphs, err := perform.ParseFamily(f.graphs.source)
	switch {
	case err != nil:
		return err
	case len(f.sizes) > report.MaxSizes:
		return fmt.Errorf("--sizes lists %d sizes, and the limit is %d", len(f.sizes), report.MaxSizes)
	case f.task.values != "":
		return errors.New("a values file fits one size only; leave out --values, and each row of the generator is a part")
	}
	if len(f.task.sources) == 0 && methods[0].NeedsSources {
		f.task.sources = []string{"0"}
	}
	series, err := graphs.Plan(f.sizes, methods, a.requester(&f.task), func(spec string) (perform.Venue, error) {
		sized := f.graphs
		sized.source = spec
		v, err := a.chooseVenue(sized, &f.net, simulated)
		v.TimeLimit = f.timeLimit
		return v, err
	})
	if err != nil {
		return err
	}
	a.noteDropped(series.Dropped())
	growth, all, err := series.Perform(ctx, a.progress.say, a.progress.of)
	if err != nil {
		return err
	}
	saved := func() report.Saved { return report.Saved{Growth: &growth} }
	return cmp.Or(a.show(growth), a.writeEach(f.out, growth.CSV, saved), failure(perform.VerdictOfApplied(all)))
}

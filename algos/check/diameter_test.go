package check_test

import (
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/algos/check"
	"example.com/torpor/algos/internal/algotest"
)

func TestDiametersAndEstimatesAreHeldToTheirRange(t *testing.T) {
	const null = -1
	for name, c := range map[string]struct {
		verify       check.Func
		graph, field string
		values       []int64
		right        bool
	}{
		"the diameter":         {check.Diameter, "cycle:4", "diameter", []int64{2, 2, 2, 2}, true},
		"too high":             {check.Diameter, "cycle:4", "diameter", []int64{3, 3, 3, 3}, false},
		"only an eccentricity": {check.Diameter, "star:4", "diameter", []int64{1, 1, 1, 1}, false},
		"one node lacks it":    {check.Diameter, "cycle:4", "diameter", []int64{2, 2, 2, null}, false},
		"three times":          {check.DiameterWithin(3), "cycle:4", "diameter", []int64{6, 6, 6, 6}, true},
		"over three times":     {check.DiameterWithin(3), "cycle:4", "diameter", []int64{7, 7, 7, 7}, false},
		"too low":              {check.DiameterWithin(3), "cycle:4", "diameter", []int64{1, 1, 1, 1}, false},
		"nodes disagree":       {check.DiameterWithin(3), "cycle:4", "diameter", []int64{2, 2, 3, 2}, false},
		"distances in range":   {check.DistancesWithin(3), "cycle:4", "dist", []int64{0, 3, 2, 1}, true},
		"a distance too high":  {check.DistancesWithin(3), "cycle:4", "dist", []int64{0, 4, 2, 1}, false},
		"a distance too low":   {check.DistancesWithin(3), "cycle:4", "dist", []int64{0, 1, 1, 1}, false},
		"a distance missing":   {check.DistancesWithin(3), "cycle:4", "dist", []int64{null, 1, 2, 1}, false},
	} {
		outputs := make([]algos.Output, len(c.values))
		for id, value := range c.values {
			if value != null {
				outputs[id] = algos.Output{{Name: c.field, Value: algos.Distance(value)}}
			}
		}
		if err := c.verify(algotest.Generate(t, c.graph), algos.Task{Sources: []int{0}}, outputs); (err == nil) != c.right {
			t.Errorf("%s: %v", name, err)
		}
	}
}

package transport

import (
	"testing"

	"example.com/torpor/internal/testkit"
)

func TestLinksOnDemandHailInTheClearAndDialWhenTold(t *testing.T) {
	configA, configB := pairOfConfigs(t)
	configA.OnDemand, configB.OnDemand = true, true
	a, b := open(t, configA), open(t, configB)
	testkit.Eventually(t, "a hail arrives", func() bool {
		b.Hail(0, []byte("note"))
		return len(a.Events()) > 0
	})
	if event := <-a.Events(); !event.Hail || string(event.Data) != "note" || a.Connection(0) != 0 || b.Connection(0) != 0 {
		t.Fatalf("got %+v, and the connections %d and %d", event, a.Connection(0), b.Connection(0))
	}
	for range 2 {
		old := a.Connection(0)
		a.Dial(0)
		testkit.Eventually(t, "both ends have the same new connection", func() bool {
			now := a.Connection(0)
			return now != 0 && now != old && now == b.Connection(0)
		})
		converse(t, a, b)
	}
}

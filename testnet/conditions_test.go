package testnet

import (
	"testing"
	"time"

	"example.com/torpor/graph/read"
	"example.com/torpor/internal/contract/config"
)

func FuzzConditions(f *testing.F) {
	want := config.Weather{Delay: config.Span(1500 * time.Microsecond), Loss: 0.025}
	for _, c := range []read.Conditions{{Delay: "1.5", Loss: "0.025"}, {Delay: "1,5 ms", Loss: "2,5 %"}, {Delay: "1500us", Loss: "2.5%"}} {
		if got, err := parseConditions(c); got != want || err != nil {
			f.Errorf("%+v came as %+v, %v", c, got, err)
		}
		f.Add(c.Delay, c.Loss)
	}
	f.Add("NaN", "NaN")
	f.Fuzz(func(t *testing.T, delay, loss string) {
		if got, err := parseConditions(read.Conditions{Delay: delay, Loss: loss}); err == nil && !(got.Loss >= 0 && got.Loss <= 1) {
			t.Errorf("got %+v", got)
		}
	})
}

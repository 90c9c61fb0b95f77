package spanner

import (
	"math"
	"testing"
)

func TestLog2AgreesWithTheLibrary(t *testing.T) {
	for n := 2; n < 1<<30; n += 1 + n/100 {
		if got, want := log2(n), math.Log2(float64(n)); math.Abs(got-want) > 1e-13 {
			t.Fatalf("log2(%d) = %v, want %v", n, got, want)
		}
	}
}

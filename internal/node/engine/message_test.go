package engine

import (
	"math"
	"testing"

	"example.com/torpor/algos"
	"example.com/torpor/clock"
)

func FuzzMessage(f *testing.F) {
	const widest = math.MinInt64
	for _, message := range []algos.Message{
		{},
		{Tag: 1, Words: algos.Words{0, 0, -7}},
		{Tag: math.MaxUint16, Channel: math.MaxUint32, Words: algos.Words{widest, widest, widest, widest, widest, widest}},
	} {
		if got, err := decodeMessage(encodeMessage(message)); got != message || err != nil {
			f.Errorf("%v came back as %v, %v", message, got, err)
		}
		f.Add(encodeMessage(message))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		message, err := decodeMessage(data)
		if err != nil {
			return
		}
		encoded := encodeMessage(message)
		if again, err := decodeMessage(encoded); again != message || err != nil || len(encoded) > clock.MaxPayload {
			t.Errorf("%v came back as %v, %v, through %d bytes", message, again, err, len(encoded))
		}
	})
}

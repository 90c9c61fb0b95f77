package letter

import (
	"bytes"
	"compress/flate"
	"io"
	"slices"

	"example.com/torpor/internal/wire"
)

const (
	// deflateFrom leaves small messages alone, since a compressor takes a megabyte.
	deflateFrom = 4 << 10
	sampleBytes = 1 << 10
	// These bound what a message may unpack to.
	maxLetterBytes, maxAnswerBytes = 128 << 20, 1 << 30
)

// deflate starts its result with whether that is compressed.
func deflate(content []byte) []byte {
	if len(content) >= deflateFrom && !looksPacked(content[len(content)/2:][:sampleBytes]) {
		packed := bytes.NewBuffer([]byte{1})
		zip, _ := flate.NewWriter(packed, flate.BestSpeed) // a valid level, and a Buffer cannot fail
		_, _ = zip.Write(content)
		if _ = zip.Close(); packed.Len() < len(content) {
			return packed.Bytes()
		}
	}
	return append([]byte{0}, content...)
}

// looksPacked reports that a sample holds nearly every byte value, as a run's stored record does.
func looksPacked(sample []byte) bool {
	const nearlyAll = 240
	return len(slices.Compact(slices.Sorted(slices.Values(sample)))) >= nearlyAll
}

func inflate(data []byte, limit int64) ([]byte, error) {
	switch {
	case len(data) == 0:
		return nil, wire.ErrMalformed
	case data[0] == 0:
		return data[1:], nil
	}
	return io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(data[1:])), limit))
}

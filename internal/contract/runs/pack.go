package runs

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"time"
)

// The bounds of one run's record.
const (
	MaxPackedBytes = 64 << 20
	maxRecordBytes = 1 << 30
)

// Summary is enough of a record to list it and choose it by.
type Summary struct {
	ID          string    `json:"id"`
	Algorithm   string    `json:"algorithm"`
	Status      Status    `json:"status"`
	Error       string    `json:"error,omitempty"`
	StartedAt   time.Time `json:"started_at"`
	Coordinator string    `json:"coordinator"`
	Rounds      int64     `json:"rounds"`
	HasRoutes   bool      `json:"has_routes,omitempty"`
	// Presumed says that a member wrote this when it lost its coordinator, which may know better.
	Presumed bool `json:"presumed,omitempty"`
	// Held says that the node that gave this summary has the whole record.
	Held bool `json:"held,omitempty"`
}

// Summary sums the record up.
func (r *Record) Summary() Summary {
	return Summary{
		ID: r.Request.ID, Algorithm: r.Request.Algorithm, Status: r.Status, Error: r.Error, StartedAt: r.StartedAt,
		Coordinator: r.Coordinator, Rounds: max(r.Cost.Rounds, r.Progress.Round), HasRoutes: r.HasRoutes(),
	}
}

// Pack returns the form in which nodes store a record and hand it on: its JSON, under gzip.
// Stores hold these, so a field may be added to a Record but none may change its name or meaning.
func (r *Record) Pack() ([]byte, error) {
	text, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	if r.Status == Running {
		return text, nil // it is asked for often and never stored, and a compressor takes a megabyte
	}
	var packed bytes.Buffer
	zip, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // a valid level, and a Buffer cannot fail
	_, _ = zip.Write(text)
	_ = zip.Close()
	if packed.Len() > MaxPackedBytes || len(text) > maxRecordBytes {
		return nil, fmt.Errorf("the result takes %d MiB, or %d packed, and the limits are %d and %d; use the simulator for it",
			len(text)>>20, packed.Len()>>20, maxRecordBytes>>20, MaxPackedBytes>>20)
	}
	return packed.Bytes(), nil
}

// Unpack reads what Pack wrote.
func Unpack(packed []byte) (*Record, error) {
	record := new(Record)
	text, err := unzip(packed)
	if err == nil {
		err = json.Unmarshal(text, record)
	}
	if err != nil {
		return nil, fmt.Errorf("the run's record is unreadable: %w", err)
	}
	return record, nil
}

func unzip(packed []byte) ([]byte, error) {
	if bytes.HasPrefix(packed, []byte("{")) {
		return packed, nil
	}
	zip, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(zip, maxRecordBytes))
}

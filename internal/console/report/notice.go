package report

import (
	"fmt"

	"example.com/torpor/internal/contract/runs"
)

// Notice is the outcome of a command that starts or stops a network.
type Notice struct {
	Message string `json:"-"`
	Net     string `json:"net"`
	// Nodes counts those that are up, or that were stopped.
	Nodes int `json:"nodes"`
}

// Text is the message.
func (n Notice) Text() string { return n.Message + "\n" }

// Standing is how a run stands that was just submitted or cancelled.
type Standing struct {
	ID     string      `json:"id"`
	Status runs.Status `json:"status"`
	Error  string      `json:"error,omitempty"`
}

// Text is one line.
func (e Standing) Text() string { return fmt.Sprintf("run %s: %s\n", e.ID, e.Status) }

// Written is the outcome of a command that writes a file.
type Written struct {
	Out   string `json:"out"`
	Bytes int    `json:"bytes"`
}

// Text is one line.
func (w Written) Text() string { return fmt.Sprintf("wrote %s, %d KiB\n", w.Out, (w.Bytes+1023)/1024) }

// Serving is where a live page is.
type Serving struct {
	URL string `json:"url"`
}

// Text is one line.
func (s Serving) Text() string { return fmt.Sprintf("open %s in a browser; Ctrl-C stops\n", s.URL) }

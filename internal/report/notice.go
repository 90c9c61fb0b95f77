package report

import (
	"fmt"

	"example.com/torpor/internal/runs"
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

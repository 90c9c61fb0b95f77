package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/torpor/internal/contract/api"
)

// Ping is how some echoes fared.
type Ping struct {
	From     string      `json:"from"`
	To       string      `json:"to"`
	Sent     int         `json:"sent"`
	Received int         `json:"received"`
	Replies  []pingReply `json:"replies"`
	Drops    []pingDrop  `json:"drops"`
}

type pingReply struct {
	Sequence int      `json:"sequence"`
	Seconds  float64  `json:"seconds"`
	Outbound float64  `json:"outbound_seconds"`
	Path     []string `json:"path"`
}

type pingDrop struct {
	Sequence int    `json:"sequence"`
	Cause    string `json:"cause"`
	At       string `json:"at,omitempty"`
	Message  string `json:"message"`
}

// NewPing takes the outcomes in the order in which they were sent.
func NewPing(from, to string, outcomes []api.PingOutcome) Ping {
	p := Ping{From: from, To: to, Sent: len(outcomes), Replies: []pingReply{}, Drops: []pingDrop{}}
	for i, o := range outcomes {
		if o.Path != nil {
			p.Replies = append(p.Replies, pingReply{i + 1, o.Took.Seconds(), o.Outbound.Seconds(), o.Path})
		} else if o.Cause != "" {
			p.Drops = append(p.Drops, pingDrop{i + 1, o.Cause, o.DroppedAt, DescribeEcho(to, o)})
		}
	}
	p.Received = len(p.Replies)
	return p
}

// DescribeEcho tells of one that has ended.
func DescribeEcho(to string, o api.PingOutcome) string {
	if o.Path != nil {
		path := strings.Join(o.Path, " > ")
		if o.Path[len(o.Path)-1] != to {
			return inert(fmt.Sprintf("reply in %s, by %s > ... > %s", seconds(o.Took), path, to))
		}
		return inert(fmt.Sprintf("reply in %s, over %s: %s", seconds(o.Took), Count(len(o.Path)-1, "hop"), path))
	}
	if o.DroppedAt == "" {
		return "expired: no reply came within the timeout, and no word of why"
	}
	why, known := map[string]string{
		"queue_full":          "its queue is full",
		"unknown_destination": "unknown destination: it has never heard of that node",
		"no_route":            "it has no route, and none came while the packet waited",
		"expired":             "it expired while it waited for a meeting; raise --timeout",
	}[o.Cause]
	if !known {
		why = o.Cause
	}
	return inert(fmt.Sprintf("dropped at %s: %s", o.DroppedAt, why))
}

// Text sums up, since each echo is told as it ends.
func (p Ping) Text() string {
	text := inert(fmt.Sprintf("%s to %s: %d sent, %d received", p.From, p.To, p.Sent, p.Received))
	var took []float64
	for _, reply := range p.Replies {
		took = append(took, reply.Seconds)
	}
	if slices.Sort(took); len(took) > 1 {
		text += fmt.Sprintf("; round trips of %.3f to %.3f s, median %.3f s", took[0], took[len(took)-1], took[len(took)/2])
	}
	return text + "\n"
}

package api

import (
	"time"

	"example.com/torpor/clock"
	"example.com/torpor/graph"
)

// ProbeTime is how long a probing status waits for a neighbour.
const ProbeTime = 2500 * time.Millisecond

// StatusRequest asks how a node is.
type StatusRequest struct {
	// Probe has an idle node try its links first, rather than say what it last knew.
	Probe bool `json:"probe,omitempty"`
}

// NodeStatus is a node's own view of itself.
type NodeStatus struct {
	Name     string `json:"name"`
	PID      int    `json:"pid"`
	Protocol int    `json:"protocol"`
	// Members counts the overlay members that it believes alive. It is 0 during a run.
	// On a mesh it counts the nodes that it has a route to, itself included.
	Members int `json:"members"`
	// Known counts those that it has ever heard of, which is all that a run needs.
	Known int           `json:"known"`
	Links []Link        `json:"links"`
	Clock clock.Reading `json:"clock"`
	// Run is the run that it takes part in, if any.
	Run string `json:"run,omitempty"`
	// OnSurvivors says that this run leaves some nodes or links out.
	OnSurvivors bool `json:"on_survivors,omitempty"`
	// Lag is the most that its timers have lately fired late, and Load its host's runnable threads per core.
	Lag  time.Duration `json:"lag"`
	Load float64       `json:"load"`
	// Expires is the end of its credentials.
	Expires time.Time `json:"expires"`
	// Problems lists what is wrong with its store, or with the members that it sees.
	Problems []string `json:"problems,omitempty"`
	// Mesh is nil unless the node is a router.
	Mesh *MeshStatus `json:"mesh,omitempty"`
}

// Link is one of a node's links.
type Link struct {
	Peer   string        `json:"peer"`
	Weight graph.Decimal `json:"weight"`
	// Problem says why the link is down, and is empty if it is up.
	Problem string `json:"problem,omitempty"`
	// Cut says that the node's config cuts the link on purpose.
	Cut bool `json:"cut,omitempty"`
	// State is set on a mesh. Probation is for how much longer this end distrusts a link that is back.
	State     string        `json:"state,omitempty"`
	Probation time.Duration `json:"probation,omitempty"`
}

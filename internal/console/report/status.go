package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/contract/api"
)

const (
	stateAlive = "alive"
	stateDown  = "down"
)

// Status is how a live network stands.
type Status struct {
	Nodes  Object[nodeStatus] `json:"nodes"`
	isMesh bool
}

type nodeStatus struct {
	// State is alive if the node answered.
	State   string `json:"state"`
	Error   string `json:"error,omitempty"`
	Link    string `json:"link"`
	Overlay string `json:"overlay"`
	Admin   string `json:"admin"`
	Metrics string `json:"metrics"`
	PID     int    `json:"pid,omitempty"`
	*Vitals
}

// Vitals is what only a live node can say.
type Vitals struct {
	Members    int               `json:"members"`
	Links      Object[linkState] `json:"links"`
	ClockRoot  string            `json:"clock_root"`
	ClockError float64           `json:"clock_error_seconds"`
	Run        string            `json:"run,omitempty"`
	Lag        float64           `json:"lag_seconds"`
	Load       float64           `json:"load_per_core"`
	Overloaded bool              `json:"overloaded"`
	Expires    time.Time         `json:"certificate_expires"`
	Warnings   []string          `json:"warnings,omitempty"`
	Mesh       *meshState        `json:"mesh,omitempty"`
}

type linkState struct {
	Up    bool   `json:"up"`
	Error string `json:"error,omitempty"`
	// State is set on a mesh.
	State string `json:"state,omitempty"`
}

// NewStatus takes each node's answer or error by id, and the process ids of a test network by name.
func NewStatus(dir *netdir.Dir, answers []api.NodeStatus, errs []error, pids map[string]int) Status {
	s := Status{isMesh: dir.Mesh != nil}
	alive := map[string]*api.NodeStatus{}
	for id, node := range dir.Nodes {
		if errs[id] == nil {
			alive[node.Name] = &answers[id]
		}
	}
	for id, node := range dir.Nodes {
		entry := nodeStatus{
			State: stateDown, Link: node.Link, Overlay: node.Overlay, Admin: node.Admin,
			Metrics: "http://" + node.Metrics + "/metrics", PID: pids[node.Name],
		}
		if answer := answers[id]; errs[id] != nil {
			entry.Error = errs[id].Error()
		} else {
			entry.State = stateAlive
			entry.Vitals = &Vitals{
				Members: answer.Members, ClockRoot: answer.Clock.Origin.Root, ClockError: answer.Clock.Bound.Seconds(), Run: answer.Run,
				Lag: answer.Lag.Seconds(), Load: answer.Load, Overloaded: overload(answer) != "", Expires: answer.Expires, Warnings: warnings(answer, alive),
				Mesh: newMeshState(answer),
			}
			for _, link := range answer.Links {
				state := linkState{Up: link.Problem == "", State: link.State}
				if !state.Up {
					state.Error = diagnose(link, answer, alive[link.Peer])
				}
				entry.Links.add(link.Peer, state)
			}
		}
		s.Nodes.add(node.Name, entry)
	}
	return s
}

// Alive counts the nodes that answered.
func (s Status) Alive() (alive int) {
	for _, node := range s.Nodes.Values {
		if node.State == stateAlive {
			alive++
		}
	}
	return alive
}

// Text lists the nodes, and then what is wrong.
func (s Status) Text() string {
	var rows [][]string
	var problems strings.Builder
	var expires time.Time
	run, footnote, alive := "", "", s.Alive()
	columns := []column{words("node"), words("state"), numbers("links up"), numbers("members seen"), numbers("clock error"), numbers("pid"), words("metrics")}
	if s.isMesh {
		columns = meshColumns
	}
	for id, node := range s.Nodes.Values {
		name, pid := s.Nodes.Keys[id], none
		if node.PID > 0 {
			pid = fmt.Sprint(node.PID)
		}
		addRow := func(cells ...string) {
			rows = append(rows, slices.Concat([]string{name}, cells, slices.Repeat([]string{none}, len(columns)-3-len(cells)), []string{pid, node.Metrics}))
		}
		if node.Vitals == nil {
			addRow(node.State)
			if alive > 0 {
				fmt.Fprintf(&problems, "%s is down: %s\n", name, node.Error)
			}
			continue
		}
		up, members := 0, fmt.Sprint(node.Members)
		for port, link := range node.Links.Values {
			if link.Up {
				up++
			} else {
				fmt.Fprintf(&problems, "the link from %s to %s is down: %s\n", name, node.Links.Keys[port], link.Error)
			}
		}
		for _, warning := range node.Warnings {
			fmt.Fprintf(&problems, "%s: %s\n", name, warning)
		}
		if expires.IsZero() || node.Expires.Before(expires) {
			expires = node.Expires
		}
		if node.Run != "" {
			run, members = "; run "+node.Run+" is in progress", none
		}
		switch linksUp := fmt.Sprintf("%d/%d", up, len(node.Links.Keys)); {
		case !s.isMesh:
			addRow(node.State, linksUp, members, fmt.Sprintf("%.2f ms", node.ClockError*1e3))
		case node.Mesh == nil:
			addRow(node.State, linksUp)
		default:
			addRow(node.Mesh.cells(name, linksUp)...)
			footnote = cmp.Or(footnote, node.Mesh.footnote())
		}
	}
	if alive > 0 {
		run += footnote + "; certificates last until " + expires.Format(time.DateOnly)
	}
	return fmt.Sprintf("%s\n%s%d of %s alive%s\n", layOut(columns, rows), &problems, alive, Count(len(rows), "node"), run)
}

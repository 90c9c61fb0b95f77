package report

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"example.com/torpor/internal/contract/api"
)

// meshState is a live router's.
type meshState struct {
	// State is asleep, awake or starting, or else that of a link which is not up.
	State        string     `json:"state"`
	Period       float64    `json:"period_seconds"`
	RadioOnShare float64    `json:"radio_on_share"`
	ShareOver    float64    `json:"radio_on_share_over_seconds"`
	NextWake     *float64   `json:"next_wake_seconds"`
	Address      netip.Addr `json:"address"`
	Gateway      bool       `json:"gateway"`
	Mains        bool       `json:"mains"`
	Root         string     `json:"root"`
	Routes       int        `json:"routes"`
	Queued       int        `json:"queued_packets"`
	Hasty        bool       `json:"hasty"`
}

func newMeshState(node api.NodeStatus) *meshState {
	m := node.Mesh
	if m == nil {
		return nil
	}
	s := &meshState{
		State: "asleep", Period: m.Period.Seconds(), RadioOnShare: m.RadioOnShare, ShareOver: m.Span.Seconds(), Address: m.Address,
		Gateway: m.Gateway, Mains: m.Mains, Root: m.Root, Routes: node.Members - 1, Queued: m.Queued, Hasty: m.Hasty,
	}
	if m.NextWake >= 0 {
		s.NextWake = new(m.NextWake.Seconds())
	}
	hasLink := func(state string) bool {
		return slices.ContainsFunc(node.Links, func(link api.Link) bool { return link.State == state })
	}
	switch {
	case hasLink(api.Searching):
		s.State = api.Searching
	case hasLink(api.Proving):
		s.State = api.Proving
	case m.Starting:
		s.State = "starting"
	case m.NextWake == 0:
		s.State = "awake"
	}
	return s
}

var meshColumns = []column{
	words("node"), words("state"), numbers("links up"), numbers("routes"), numbers("radio on"), numbers("next wake"), numbers("queued"), words("role"), numbers("pid"), words("metrics"),
}

// cells are those of meshColumns from state to role.
func (s *meshState) cells(name, linksUp string) []string {
	wake := none
	if s.NextWake != nil && *s.NextWake == 0 {
		wake = "now"
	} else if s.NextWake != nil {
		wake = fmt.Sprintf("%.2f s", *s.NextWake)
	}
	return []string{s.State, linksUp, fmt.Sprint(s.Routes), percent(s.RadioOnShare), wake, fmt.Sprint(s.Queued), s.roles(name)}
}

func (s *meshState) roles(name string) string {
	var roles []string
	if s.Gateway {
		roles = append(roles, "gateway")
	}
	if s.Root == name {
		roles = append(roles, "root")
	}
	if s.Mains {
		roles = append(roles, "mains")
	}
	return cmp.Or(strings.Join(roles, ","), none)
}

func percent(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) }

func (s *meshState) footnote() string {
	span := func(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
	return fmt.Sprintf("; the period is %v, and radio on covers the last %v", span(s.Period), span(s.ShareOver).Round(time.Second))
}

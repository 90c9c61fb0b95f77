package api

import (
	"net/netip"
	"time"

	"example.com/torpor/graph"
)

// The operator's routes on a mesh. They only look, or hand the node a packet: the mesh works without them.
var (
	Routes = route[RoutesRequest, RoutingTable]("/v1/mesh/routes", Operator)
	// Ping sends an echo the first time that it is called with a number. It returns when that has ended, or at the admin port after a Heartbeat.
	Ping = route[PingRequest, PingOutcome]("/v1/mesh/ping", Operator)
	// Relay has the node take a letter of the operator's over the mesh. It answers at least once a Heartbeat, until all nodes have ended.
	Relay = route[Parcel, Relayed]("/v1/mesh/relay", Operator).withRecord()
	// Overview returns at once what a gateway last heard from every node.
	Overview = route[None, []Sighting]("/v1/mesh/overview", Operator)
)

// Figures has a node report to a gateway for as long as both run.
var Figures = route[None, FigureReport]("/v1/mesh/figures", Node).inBackground()

// Relayed is news of a parcel, or empty if there is none.
type Relayed struct {
	Delivery *Delivery `json:"delivery,omitempty"`
	// Failures comes last. It says for each node why it has not answered, or is empty there.
	Failures []string `json:"failures,omitempty"`
}

// FigureReport is how a node's series have changed since its last, in the form of package metrics.
type FigureReport []byte

// Sighting is a node as a gateway knows it. Its figures are as of Age ago, and absent if that is negative.
type Sighting struct {
	Name string `json:"name"`
	// Reached says that the gateway has a route to it now.
	Reached bool          `json:"reached"`
	Age     time.Duration `json:"age"`

	Ready        bool    `json:"ready"`
	InRun        bool    `json:"in_run"`
	RadioOnShare float64 `json:"radio_on_share"`
	Queued       int     `json:"queued"`
	// Parent is its next hop to the root of the tide, and empty at the root.
	Parent string `json:"parent,omitempty"`
	// LinksDown lists the neighbours that it has no working link to.
	LinksDown []string `json:"links_down,omitempty"`
}

// The states of a link on a mesh.
const (
	Searching = "searching"
	Proving   = "proving"
)

// MeshStatus is a router's own view of itself.
type MeshStatus struct {
	Period  time.Duration `json:"period"`
	Gateway bool          `json:"gateway,omitempty"`
	Mains   bool          `json:"mains,omitempty"`
	Address netip.Addr    `json:"address"`
	// Root is the node that its tide runs to.
	Root string `json:"root"`
	// RadioOnShare is taken over the last Span, which is about a dozen periods.
	RadioOnShare float64       `json:"radio_on_share"`
	Span         time.Duration `json:"span"`
	// Starting says that it is on because it has only just started.
	Starting bool `json:"starting,omitempty"`
	// NextWake is 0 while the radio is on, and negative if it has no link to wake for.
	NextWake time.Duration `json:"next_wake"`
	Queued   int           `json:"queued"`
	// Hasty says that it meets more often than usual, and Telling that it has route updates to hand over.
	Hasty   bool `json:"hasty,omitempty"`
	Telling bool `json:"telling,omitempty"`
	// RouteChanges counts them since it started.
	RouteChanges int64 `json:"route_changes"`
}

// RoutesRequest asks for a node's table.
type RoutesRequest struct {
	// Explain, if set, is a destination whose candidates are wanted too.
	Explain string `json:"explain,omitempty"`
}

// RoutingTable is the routes that a node holds now, its route to itself included.
type RoutingTable struct {
	Routes []MeshRoute `json:"routes"`
	// Still is for how long none has changed.
	Still time.Duration `json:"still"`
	// Candidates has one for each link, unless the destination is the node itself or unknown to it.
	Candidates []Candidate `json:"candidates,omitempty"`
}

// MeshRoute has no next hop at its destination.
type MeshRoute struct {
	To   string        `json:"to"`
	Dist graph.Decimal `json:"dist"`
	Next string        `json:"next,omitempty"`
}

// Candidate is a neighbour as the next hop to some destination. Hops is 0 if it offers no route.
type Candidate struct {
	Next string        `json:"next"`
	Dist graph.Decimal `json:"dist"`
	Hops int64         `json:"hops"`
	// Fate is chosen, longer, more-hops, tied, unproven, leads-back, link-down or no-route.
	Fate string `json:"fate"`
}

// PingRequest names one echo.
type PingRequest struct {
	Number uint64 `json:"number"`
	To     string `json:"to"`
	// Life is how long the echo and its reply may be under way together.
	Life time.Duration `json:"life"`
}

// PingOutcome is empty while the echo is under way.
type PingOutcome struct {
	// Path leads to the destination, and is set once the reply has come. Took is the round trip, and Outbound the time in queues on the way there.
	Path     []string      `json:"path,omitempty"`
	Took     time.Duration `json:"took,omitempty"`
	Outbound time.Duration `json:"outbound,omitempty"`
	// Cause says why it was dropped, and DroppedAt where, if that is known.
	Cause     string `json:"cause,omitempty"`
	DroppedAt string `json:"dropped_at,omitempty"`
}

// Ended reports that nothing more will become of the echo.
func (o PingOutcome) Ended() bool { return o.Path != nil || o.Cause != "" }

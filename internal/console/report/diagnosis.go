package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/torpor/internal/contract/api"
)

const (
	// A host counts as overloaded if a node's timers fire this late, or if this many threads compete for each core.
	overloadedLag  = 250 * time.Millisecond
	overloadedLoad = 8
	expiryWarning  = 30 * 24 * time.Hour
)

// overload describes a node's host if that is too busy, and is empty otherwise.
func overload(node api.NodeStatus) string {
	if node.Lag < overloadedLag && node.Load < overloadedLoad {
		return ""
	}
	return fmt.Sprintf("timers up to %v late, load %.1f per core", node.Lag.Round(time.Millisecond), node.Load)
}

// diagnose says why a link is down. The far end is nil if it has not answered.
func diagnose(link api.Link, near api.NodeStatus, far *api.NodeStatus) string {
	switch {
	case link.Cut:
		return "it is cut on purpose; `ctl testnet heal` undoes that"
	case far == nil:
		return fmt.Sprintf("%s is down", link.Peer)
	case far.Protocol != near.Protocol:
		return fmt.Sprintf("the two speak protocols %d and %d; run one version of noded everywhere", near.Protocol, far.Protocol)
	case (far.Mesh == nil) != (near.Mesh == nil):
		return "only one end has a mesh section; give both configs one, or neither"
	case link.State == api.Proving:
		return link.Problem
	case linkBack(far, near.Name) == nil:
		return fmt.Sprintf("%s has no link back; list it in both configs", link.Peer)
	case strings.Contains(link.Problem, "CRYPTO_ERROR"):
		return link.Problem + "; the handshake was refused: check both ends' credentials and addresses"
	}
	for _, end := range []api.NodeStatus{near, *far} {
		if busy := overload(end); busy != "" {
			return fmt.Sprintf("%s; the host of %s is overloaded (%s), which may be all", link.Problem, end.Name, busy)
		}
	}
	if near.Mesh != nil {
		return link.Problem + "; both nodes are up, so it is a network fault or a wrong address, or they have yet to find each other after one"
	}
	return link.Problem + "; both nodes are up and neither host is overloaded, so it is a network fault or a wrong address"
}

// linkBack returns a node's own view of its link to a peer, or nil.
func linkBack(node *api.NodeStatus, peer string) *api.Link {
	if node == nil {
		return nil
	}
	if at := slices.IndexFunc(node.Links, func(link api.Link) bool { return link.Peer == peer }); at >= 0 {
		return &node.Links[at]
	}
	return nil
}

// warnings lists what a node that is up should have seen to.
func warnings(node api.NodeStatus, alive map[string]*api.NodeStatus) []string {
	list := node.Problems
	for _, link := range node.Links {
		if back := linkBack(alive[link.Peer], node.Name); back != nil && back.Weight != link.Weight {
			list = append(list, fmt.Sprintf("its link to %s weighs %v here and %v there; make the configs agree", link.Peer, link.Weight, back.Weight))
		}
	}
	if busy := overload(node); busy != "" {
		list = append(list, "its host is overloaded: "+busy)
	}
	if time.Until(node.Expires) < expiryWarning {
		list = append(list, fmt.Sprintf("its certificate expires on %s; see `ctl renew`", node.Expires.Format(time.DateOnly)))
	}
	if node.Protocol != api.Protocol {
		list = append(list, fmt.Sprintf("it speaks protocol %d, and this ctl %d; run one version everywhere", node.Protocol, api.Protocol))
	}
	return list
}

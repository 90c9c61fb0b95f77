package deploy

import (
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"example.com/torpor/graph/read"
)

// seat is a node's host, and which block of ports it has there.
type seat struct {
	Host  string `json:"host"`
	Block int    `json:"block"`
}

func (d *deployment) readHosts(path string) error {
	rows, warnings, err := read.Table(path,
		read.Column{Names: []string{"node", "nodename", "name", "id"}},
		read.Column{Names: []string{"host", "hostname", "machine", "address", "ip"}})
	if err != nil {
		return err
	}
	d.result.Warnings = append(d.result.Warnings, warnings...)
	hosts, lines := make([]string, d.graph.N()), make([]int, d.graph.N())
	for _, row := range rows {
		id, err := d.graph.Find(row.Cells[0])
		if err == nil && lines[id] != 0 {
			err = fmt.Errorf("node %q has a row already, on line %d; keep one", row.Cells[0], lines[id])
		}
		if err == nil {
			lines[id] = row.Line
			hosts[id], err = parseHost(row.Cells[1])
		}
		if err == nil && d.Target == kubernetes && !labelSyntax.MatchString(hosts[id]) {
			err = fmt.Errorf("%.80q cannot be a kubernetes.io/hostname label; give the one that `kubectl get nodes -L kubernetes.io/hostname` shows", row.Cells[1])
		}
		if err == nil && isLoopback(hosts[id]) != isLoopback(rows[0].Cells[1]) {
			err = fmt.Errorf("nodes at %s and at %s could not reach each other; use loopback addresses for all or for none", rows[0].Cells[1], hosts[id])
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, row.Line, err)
		}
	}
	for id, host := range hosts {
		if host == "" && d.Target == systemd {
			return fmt.Errorf("%s: node %q has no row (%d of the %d nodes have one); add one for every node", path, d.graph.Name(id), len(rows), len(hosts))
		}
	}
	d.seatNodes(hosts)
	return nil
}

// seatNodes lets a node that stays on its host keep its ports, and gives any other the lowest that are free.
func (d *deployment) seatNodes(hosts []string) {
	seats, taken := map[string]seat{}, map[seat]bool{}
	for id, host := range hosts {
		if old, seated := d.Seats[d.graph.Name(id)]; seated && old.Host == host {
			seats[d.graph.Name(id)], taken[old] = old, true
		}
	}
	for id, host := range hosts {
		if _, seated := seats[d.graph.Name(id)]; seated || host == "" {
			continue
		}
		free := seat{Host: host}
		for taken[free] {
			free.Block++
		}
		seats[d.graph.Name(id)], taken[free] = free, true
	}
	if d.Target == systemd {
		d.warnOfVacated(hosts)
	}
	d.Seats = seats
}

// warnOfVacated names the hosts that get no bundle any more, since nothing else would stop their nodes.
func (d *deployment) warnOfVacated(hosts []string) {
	var vacated []string
	for _, old := range d.Seats {
		if !slices.Contains(hosts, old.Host) {
			vacated = append(vacated, old.Host)
		}
	}
	slices.Sort(vacated)
	for _, host := range slices.Compact(vacated) {
		d.warn("%s has no node any more; use `systemctl disable --now` there on each unit %s-*.service", host, d.Name)
	}
}

const maxHostBytes = 253

var (
	hostSyntax = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,62}(\.[a-z0-9][a-z0-9_-]{0,62})*$`)
	// labelSyntax is that of a label's value in Kubernetes.
	labelSyntax = regexp.MustCompile(`^[a-z0-9]([a-z0-9_.-]{0,61}[a-z0-9])?$`)
	// A name that ends in a number is a mistyped address.
	numericEnd = regexp.MustCompile(`(^|\.)[0-9]+$`)
)

// parseHost returns one spelling for each host.
func parseHost(text string) (string, error) {
	if ip, err := netip.ParseAddr(strings.Trim(text, "[]")); err == nil {
		if ip = ip.Unmap(); ip.IsUnspecified() || ip.IsMulticast() || ip.Zone() != "" {
			return "", errors.New(text + " is not an address that other hosts can dial; give the host's own")
		}
		return ip.String(), nil
	}
	name := strings.TrimSuffix(strings.ToLower(text), ".")
	if !hostSyntax.MatchString(name) || numericEnd.MatchString(name) || len(name) > maxHostBytes {
		return "", fmt.Errorf("%.80q is no host name or IP address; write one like vm1.example or 192.0.2.7, with no user or port", text)
	}
	return name, nil
}

func isLoopback(text string) bool {
	host, _ := parseHost(text)
	ip, _ := netip.ParseAddr(host)
	return host == "localhost" || ip.IsLoopback()
}

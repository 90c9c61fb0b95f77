package metrics

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"time"

	dto "github.com/prometheus/client_model/go"
	"github.com/prometheus/common/expfmt"

	"example.com/torpor/internal/contract/api"
)

// Board holds what the other routers have reported to a gateway. Any goroutine may use it.
type Board struct {
	metrics *Metrics
	name    string
	// nodes lists the others that the routes have told of, with Name and Reached set.
	nodes func() []api.Sighting

	mu     sync.Mutex
	posted map[string]posting
}

// posting is never changed, so a scrape needs no lock while it writes.
type posting struct {
	figures
	takenAt time.Time
}

// NewBoard makes the node's page one for the whole mesh. Call it before the first scrape.
func (m *Metrics) NewBoard(name string, nodes func() []api.Sighting) *Board {
	m.board = &Board{metrics: m, name: name, nodes: nodes, posted: map[string]posting{}}
	return m.board
}

// Follow returns the function that takes the reports of one [Reporter], each with how long it was under way.
func (b *Board) Follow(node string) func(report []byte, age time.Duration) error {
	var held figures
	return func(report []byte, age time.Duration) error {
		if err := held.take(report); err != nil {
			return err
		}
		b.mu.Lock()
		defer b.mu.Unlock()
		b.posted[node] = posting{held, time.Now().Add(-age)}
		return nil
	}
}

// entry is a node with its figures, which are empty if it has never reported.
type entry struct {
	api.Sighting
	figures
}

func (b *Board) entries() (list []entry) {
	nodes := b.nodes()
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, node := range nodes {
		p, reported := b.posted[node.Name]
		if node.Age = -1; reported {
			node.Age = max(time.Since(p.takenAt), 0)
		}
		list = append(list, entry{node, p.figures})
	}
	return list
}

// Overview returns every node that has been heard of, the gateway included.
func (b *Board) Overview() (nodes []api.Sighting) {
	own := entry{Sighting: api.Sighting{Name: b.name, Reached: true}}
	_ = own.take(b.metrics.NewReporter().Next()) // a first report has no gap
	for _, e := range append(b.entries(), own) {
		nodes = append(nodes, e.sighting())
	}
	return nodes
}

var unescapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n")

func (e entry) sighting() api.Sighting {
	s := e.Sighting
	for at, line := range e.series {
		value, peer := e.values[at].value(), unescapes.Replace(strings.TrimSuffix(strings.TrimPrefix(line.tail, `{peer="`), `",`))
		switch line.family {
		case familyCode("torpor_ready"):
			s.Ready = value == 1
		case familyCode("torpor_run_active"):
			s.InRun = value == 1
		case familyCode("torpor_mesh_radio_on_share"):
			s.RadioOnShare = value
		case familyCode("torpor_mesh_queue_packets"):
			s.Queued = int(value)
		case familyCode("torpor_mesh_parent"):
			if value == 1 {
				s.Parent = peer
			}
		case familyCode("torpor_link_up"):
			if value == 0 {
				s.LinksDown = append(s.LinksDown, peer)
			}
		}
	}
	return s
}

// writePage writes the text format a line at a time, since the client library would hold all of a large mesh's series in memory at once.
// A node without a route has no series but its state and age, just as Prometheus would have none of a target that is down.
func (b *Board) writePage(to io.Writer, own []*dto.MetricFamily) {
	page, entries := bufio.NewWriter(to), b.entries()
	defer page.Flush()
	instances := make([]string, len(entries))
	for i, e := range entries {
		instances[i] = "instance=" + quote(e.Name) + "} "
	}
	write := func(name, tail string, node int, value float64) {
		line := append(append(append(page.AvailableBuffer(), name...), tail...), instances[node]...)
		_, _ = page.Write(append(strconv.AppendFloat(line, value, 'f', -1, 64), '\n')) // the scraper notices a broken connection
	}
	for _, family := range own {
		_, _ = expfmt.MetricFamilyToText(page, family)
		code := familyCode(family.GetName())
		for node, e := range entries {
			for at, line := range e.series {
				if line.family == code && e.Reached && (line.tail[0] == '_') == (family.GetType() == dto.MetricType_HISTOGRAM) {
					write(family.GetName(), line.tail, node, e.values[at].value())
				}
			}
		}
	}
	for _, gauge := range []struct {
		name, help string
		read       func(entry) float64
	}{
		{"torpor_mesh_node_up", "1 if this gateway has a route to the node, asleep or not.", func(e entry) float64 { return oneIf(e.Reached) }},
		{"torpor_mesh_report_age_seconds", "How old the node's series are.", func(e entry) float64 { return e.Age.Seconds() }},
	} {
		fmt.Fprintf(page, "# HELP %s %s\n# TYPE %[1]s gauge\n", gauge.name, gauge.help)
		for node, e := range entries {
			if value := gauge.read(e); value >= 0 {
				write(gauge.name, "{", node, value)
			}
		}
	}
}

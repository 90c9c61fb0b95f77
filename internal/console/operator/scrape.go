package operator

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
)

// The series from which a share of radio time follows, outside of runs.
const (
	RadioSeries = "torpor_radio_on_seconds_total"
	IdleSeries  = `torpor_period_seconds_total{period="idle"}`
)

// Scrape returns a node's metrics by series, such as `name{label="value"}`.
func (n *Network) Scrape(ctx context.Context, id int) (map[string]float64, error) {
	ctx, cancel := context.WithTimeout(ctx, statusTimeout)
	defer cancel()
	node := n.Dir.Nodes[id]
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+node.Metrics+"/metrics", nil)
	if err != nil {
		return nil, err
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return nil, fmt.Errorf("node %q: %w", node.Name, err)
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	series := map[string]float64{}
	for line := range strings.Lines(string(page)) {
		if cut := strings.LastIndexByte(line, ' '); line[0] != '#' && cut > 0 {
			series[line[:cut]], _ = strconv.ParseFloat(strings.TrimSpace(line[cut:]), 64)
		}
	}
	return series, err
}

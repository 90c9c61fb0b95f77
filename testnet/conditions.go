package testnet

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/graph/read"
	"example.com/torpor/internal/contract/config"
)

// linkFaults turns a topology's delay and loss columns into each node's faults. Of parallel links the first counts.
func linkFaults(g *graph.Graph, conditions []read.Conditions) ([]config.Faults, error) {
	faults := make([]config.Faults, g.N())
	for _, c := range conditions {
		weather, err := parseConditions(c)
		if err == nil {
			err = weather.Check(config.Weather{})
		}
		if err != nil {
			return nil, fmt.Errorf("line %d, the link from %q to %q: %w", c.Line, c.Source, c.Target, err)
		}
		for _, ends := range [][2]string{{c.Source, c.Target}, {c.Target, c.Source}} {
			if id, known := g.ID(ends[0]); known && c.Source != c.Target && faults[id].Link(ends[1]).Weather == (config.Weather{}) {
				faults[id].SetLink(config.LinkFaults{Peer: ends[1], Weather: weather})
			}
		}
	}
	return faults, nil
}

func parseConditions(c read.Conditions) (weather config.Weather, err error) {
	text := strings.ReplaceAll(cmp.Or(c.Delay, "0"), " ", "")
	if milliseconds, err := strconv.ParseFloat(text, 64); err == nil {
		text = strconv.FormatFloat(milliseconds, 'f', -1, 64) + "ms"
	}
	delay, err := time.ParseDuration(strings.Replace(text, ",", ".", 1))
	if err != nil {
		return weather, fmt.Errorf("the delay %.40q is not a duration; write 20 or 20ms for milliseconds", c.Delay)
	}
	weather.Delay = config.Span(delay)
	weather.Loss, err = ParseShare(cmp.Or(c.Loss, "0"))
	return weather, err
}

// ParseShare reads a share of packets, such as 0.05 or 5%.
func ParseShare(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(number), ",", ".", 1), 64)
	if percent {
		share /= 100
	}
	if err != nil || !(share >= 0 && share <= 1) {
		return 0, fmt.Errorf("%.40q is not a share of the packets; write 0.05 or 5%%", text)
	}
	return share, nil
}

package config

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"go.yaml.in/yaml/v3"

	"example.com/torpor/internal/safefile"
	"example.com/torpor/internal/textfile"
)

const (
	maxControlLoss = 0.5
	maxDriftPPM    = 10_000
	maxClockOffset = 365 * 24 * time.Hour
	// MaxDelay bounds a link's delay and jitter together, so that a QUIC handshake still ends in time.
	MaxDelay = time.Second
)

// Faults makes a node misbehave on purpose.
type Faults struct {
	// Weather is for all the node's UDP packets.
	Weather       `yaml:",inline"`
	ClockOffset   Span         `yaml:"clock_offset,omitempty"`
	ClockDriftPPM float64      `yaml:"clock_drift_ppm,omitempty"`
	Links         []LinkFaults `yaml:"links,omitempty"`
}

// Weather is what outgoing packets suffer.
type Weather struct {
	Loss       float64 `yaml:"loss,omitempty"`
	Duplicates float64 `yaml:"duplicates,omitempty"`
	Delay      Span    `yaml:"delay,omitempty"`
	Jitter     Span    `yaml:"jitter,omitempty"`
	// Control has the loss, or a link's cut, hit the admin API's packets too.
	Control bool `yaml:"control,omitempty"`
}

// LinkFaults is what the packets to one neighbour suffer besides.
type LinkFaults struct {
	Peer    string `yaml:"peer"`
	Cut     bool   `yaml:"cut,omitempty"`
	Weather `yaml:",inline"`
}

// Link returns the faults of the link to a neighbour.
func (f Faults) Link(peer string) LinkFaults {
	if at := slices.IndexFunc(f.Links, func(l LinkFaults) bool { return l.Peer == peer }); at >= 0 {
		return f.Links[at]
	}
	return LinkFaults{Peer: peer}
}

// ControlLoss returns the share of the admin API's packets that is lost on the way from a node, or from anyone if that is "".
func (f Faults) ControlLoss(peer string) float64 {
	arrives, link := 1.0, f.Link(peer)
	if f.Control {
		arrives -= f.Loss
	}
	switch {
	case link.Control && link.Cut:
		return 1
	case link.Control:
		arrives *= 1 - link.Loss
	}
	return 1 - arrives
}

// SetLink replaces the faults of one link.
func (f *Faults) SetLink(link LinkFaults) {
	f.Links = slices.DeleteFunc(f.Links, func(l LinkFaults) bool { return l.Peer == link.Peer })
	if link != (LinkFaults{Peer: link.Peer}) {
		f.Links = append(f.Links, link)
	}
}

// Validate returns the first thing wrong with the faults of a node with these links.
func (f Faults) Validate(links []Link) error {
	switch {
	case !(math.Abs(f.ClockDriftPPM) <= maxDriftPPM):
		return fmt.Errorf("faults.clock_drift_ppm is %v; the limit is %d either way", f.ClockDriftPPM, maxDriftPPM)
	case time.Duration(f.ClockOffset).Abs() > maxClockOffset:
		return fmt.Errorf("faults.clock_offset is %v; the limit is a year either way", time.Duration(f.ClockOffset))
	case f.Control && f.Loss > maxControlLoss:
		return fmt.Errorf("faults.loss is %v; with control the limit is %v, or no call could undo it", f.Loss, maxControlLoss)
	}
	if err := f.Check(Weather{}); err != nil {
		return fmt.Errorf("faults.%w", err)
	}
	for i, link := range f.Links {
		err := link.Check(f.Weather)
		if !slices.ContainsFunc(links, func(l Link) bool { return l.Peer == link.Peer }) {
			err = errors.New("that is not a neighbour; remove it")
		} else if slices.ContainsFunc(f.Links[:i], func(l LinkFaults) bool { return l.Peer == link.Peer }) {
			err = errors.New("it is listed twice; keep one")
		}
		if err != nil {
			return fmt.Errorf("faults.links: %q: %w", link.Peer, err)
		}
	}
	return nil
}

// Check returns the first thing wrong with weather that comes on top of some other.
func (w Weather) Check(other Weather) error {
	const limit = Span(MaxDelay)
	switch {
	case !(w.Loss >= 0 && w.Loss <= 1):
		return fmt.Errorf("loss is %v; give a share from 0 to 1", w.Loss)
	case !(w.Duplicates >= 0 && w.Duplicates <= 1):
		return fmt.Errorf("duplicates is %v; give a share from 0 to 1", w.Duplicates)
	case min(w.Delay, w.Jitter) < 0 || max(w.Delay, w.Jitter) > limit || w.Delay+w.Jitter+other.Delay+other.Jitter > limit:
		return fmt.Errorf("delay is %v and jitter %v; those of a node and its link may add up to between 0 and %v", time.Duration(w.Delay), time.Duration(w.Jitter), MaxDelay)
	}
	return nil
}

// WriteFaults replaces the faults section of a valid file, and keeps the rest with its comments.
func WriteFaults(path string, faults Faults) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text, _, err := textfile.Decode(data)
	var document, section yaml.Node
	if err := errors.Join(err, yaml.Unmarshal([]byte(lowerKeys(text)), &document), section.Encode(faults)); err != nil || len(document.Content) == 0 {
		return fmt.Errorf("%s is not a node's config: %w", path, err)
	}
	top := document.Content[0]
	for i := 0; i+1 < len(top.Content); i += 2 {
		if top.Content[i].Value == "faults" {
			top.Content = slices.Delete(top.Content, i, i+2)
		}
	}
	if len(section.Content) > 0 {
		top.Content = append(top.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: "faults"}, &section)
	}
	if data, err = marshal(&document); err != nil {
		return err
	}
	return safefile.Write(path, data, 0o644)
}

func marshal[T any](document *T) ([]byte, error) {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(document), encoder.Close())
	return text.Bytes(), err
}

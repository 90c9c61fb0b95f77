package config

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"example.com/torpor/graph"
)

// Whole is a decimal integer. Into a plain int, YAML reads 1.5 as 1 and 010 as 8.
type Whole int

// UnmarshalYAML implements yaml.Unmarshaler.
func (w *Whole) UnmarshalYAML(node *yaml.Node) error {
	number, err := strconv.Atoi(node.Value)
	if err != nil {
		return fmt.Errorf("line %d: %q is not a whole number", node.Line, node.Value)
	}
	*w = Whole(number)
	return nil
}

// Weight is a link's weight, read and written without floating point.
type Weight graph.Decimal

// UnmarshalYAML implements yaml.Unmarshaler.
func (w *Weight) UnmarshalYAML(node *yaml.Node) error {
	weight, exact, err := graph.ParseDecimal(withDecimalPoint(node.Value))
	if err != nil {
		return fmt.Errorf("line %d: weight %w; write one like 12.5", node.Line, err)
	}
	if !exact {
		return fmt.Errorf("line %d: weight %s has more than 6 decimal places; round it", node.Line, node.Value)
	}
	*w = Weight(weight)
	return nil
}

// withDecimalPoint takes a comma for the point, except in a number such as 1,234, where it may group thousands.
func withDecimalPoint(number string) string {
	whole, fraction, hasComma := strings.Cut(number, ",")
	if !hasComma || fraction == "" || len(fraction) == 3 && whole != "0" {
		return number
	}
	return whole + "." + fraction
}

// MarshalYAML implements yaml.Marshaler.
func (w Weight) MarshalYAML() (any, error) {
	return &yaml.Node{Kind: yaml.ScalarNode, Value: graph.Decimal(w).String()}, nil
}

// Span is a duration such as "-90s".
type Span time.Duration

// UnmarshalYAML implements yaml.Unmarshaler.
func (s *Span) UnmarshalYAML(node *yaml.Node) error {
	span, err := time.ParseDuration(node.Value)
	if err != nil {
		return fmt.Errorf("line %d: %q is not a duration; write one like 90s", node.Line, node.Value)
	}
	*s = Span(span)
	return nil
}

// MarshalYAML implements yaml.Marshaler.
func (s Span) MarshalYAML() (any, error) { return time.Duration(s).String(), nil }

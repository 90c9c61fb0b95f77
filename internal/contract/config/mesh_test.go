package config

import (
	"strings"
	"testing"
	"time"
)

func TestTheMeshSection(t *testing.T) {
	text := sample(t)
	if node := mustParse(t, text); node.Mesh != nil {
		t.Errorf("a file without the section has %+v", node.Mesh)
	}
	if got := *mustParse(t, text+"Mesh: {period: 1m30s, gateway: true, mains: yes}\n").Mesh; got != (Mesh{Span(90 * time.Second), true, true}) {
		t.Errorf("got %+v", got)
	}
	for section, want := range map[string]string{
		"mesh: {period: 99ms}":          "mesh.period is 99ms; give a duration from 100ms to 1h",
		"mesh: {period: 61m}":           "mesh.period is 1h1m0s",
		"mesh: {period: -5s}":           "mesh.period is -5s",
		"mesh: {period: 5}":             `"5" is not a duration`,
		"mesh: {gateway: true}":         "mesh.period is missing",
		"mesh: {period: 5s, tide: 1}":   `unknown key "tide"`,
		"mesh: {period: 5s, mains: 12}": "does not belong here",
	} {
		if _, err := parse([]byte(text + section)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", section, err)
		}
	}
	heavy := strings.Replace(text, "weight: 417", "weight: 9e11", 1)
	mustParse(t, heavy)
	if _, err := parse([]byte(heavy + "mesh: {period: 5s}")); err == nil || !strings.Contains(err.Error(), "too large for a mesh of 40 nodes") {
		t.Errorf("got %v", err)
	}
}

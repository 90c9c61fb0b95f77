package config

import (
	"strings"

	"go.yaml.in/yaml/v3"
)

// lowerKeys puts every key in lower case. It edits the text in place, so that errors keep their lines.
func lowerKeys(text string) string {
	var document yaml.Node
	if yaml.Unmarshal([]byte(text), &document) != nil {
		return text // decoding it will say why
	}
	var lines [][]rune
	for line := range strings.Lines(text) {
		lines = append(lines, []rune(line))
	}
	var visit func(*yaml.Node)
	visit = func(node *yaml.Node) {
		for i, child := range node.Content {
			if node.Kind == yaml.MappingNode && i%2 == 0 && child.Line <= len(lines) {
				lowerAt(lines[child.Line-1], child.Column-1, child.Value)
			}
			visit(child)
		}
	}
	visit(&document)
	var lowered strings.Builder
	for _, line := range lines {
		lowered.WriteString(string(line))
	}
	return lowered.String()
}

// lowerAt changes nothing unless the key stands at the column, or just after a quote there.
func lowerAt(line []rune, column int, key string) {
	lower := []rune(strings.ToLower(key))
	for _, start := range []int{column, column + 1} {
		if end := start + len(lower); start >= 0 && end <= len(line) && string(line[start:end]) == key {
			copy(line[start:], lower)
		}
	}
}

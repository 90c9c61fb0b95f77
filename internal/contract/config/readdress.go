package config

import (
	"errors"
	"fmt"
	"os"

	"go.yaml.in/yaml/v3"

	"example.com/torpor/internal/textfile"
)

// Readdressed returns the text of a valid file with all its addresses taken from another config
// of the same node. The rest stays, with its comments.
func Readdressed(path string, from *Node) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, _, err := textfile.Decode(data)
	var document, wanted yaml.Node
	if err := errors.Join(err, yaml.Unmarshal([]byte(text), &document), wanted.Encode(from)); err != nil || len(document.Content) == 0 {
		return nil, fmt.Errorf("%s is not a node's config: %w", path, err)
	}
	top := document.Content[0]
	for _, key := range []string{"link", "overlay", "admin", "metrics"} {
		valueOf(top, key).Content = valueOf(&wanted, key).Content
	}
	for _, link := range valueOf(top, "links").Content {
		for _, moved := range from.Links {
			if moved.Peer == valueOf(link, "peer").Value {
				valueOf(link, "address").SetString(moved.Address)
			}
		}
	}
	return marshal(&document)
}

// valueOf returns a mapping's value, or a node of no document if the key is missing.
func valueOf(mapping *yaml.Node, key string) *yaml.Node {
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == key {
			return mapping.Content[i+1]
		}
	}
	return new(yaml.Node)
}

package report

import (
	"fmt"
	"strings"

	"example.com/torpor/algos"
	"example.com/torpor/algos/catalog"
)

// Catalog lists the algorithms.
type Catalog struct {
	Algorithms []algorithm `json:"algorithms"`
}

type algorithm struct {
	Name       string      `json:"name"`
	Model      string      `json:"model"`
	Parameters []parameter `json:"parameters"`
	Guarantee  string      `json:"guarantee"`
	Source     string      `json:"source"`
}

type parameter struct {
	Name  string `json:"name"`
	Usage string `json:"usage"`
}

var inputParameters = map[algos.InputKind]parameter{
	algos.PartsAndValues: {"values", "a CSV file with the header node,part,value (required)"},
	algos.NodeWeights:    {"values", "node weights, in a CSV file with the header node,value (default 1)"},
	algos.Subgraph:       {"subgraph", "a graph file that lists some of the links (default all)"},
}

// NewCatalog describes every entry.
func NewCatalog() Catalog {
	var c Catalog
	for _, entry := range catalog.All() {
		a := algorithm{Name: entry.Name, Model: entry.Model.String(), Parameters: []parameter{}, Guarantee: entry.Guarantee, Source: entry.Source}
		if entry.NeedsSources {
			a.Parameters = append(a.Parameters, parameter{"source", "the nodes to start from (required)"})
		}
		if input, takesFile := inputParameters[entry.Input]; takesFile {
			a.Parameters = append(a.Parameters, input)
		}
		for _, param := range entry.Params {
			a.Parameters = append(a.Parameters, parameter{param.Name, ParamUsage(param)})
		}
		c.Algorithms = append(c.Algorithms, a)
	}
	return c
}

// ParamUsage is a parameter's line of help.
func ParamUsage(param algos.Param) string {
	if param.Kind != algos.Choice {
		return param.Usage
	}
	if param.Default < 0 {
		return fmt.Sprintf("%s (%s)", param.Usage, strings.Join(param.Choices, ", "))
	}
	return fmt.Sprintf("%s (%s; default %s)", param.Usage, strings.Join(param.Choices, " or "), param.Choices[param.Default])
}

// Text gives each algorithm a paragraph.
func (c Catalog) Text() string {
	var paragraphs []string
	for _, a := range c.Algorithms {
		var f facts
		fmt.Fprintf(&f, "%s (%s)\n", a.Name, a.Model)
		if a.Guarantee != "" {
			f.add("  guarantee", "%s", a.Guarantee)
		}
		if a.Source != "" {
			f.add("  from", "%s", a.Source)
		}
		for _, p := range a.Parameters {
			f.add("  --"+p.Name, "%s", p.Usage)
		}
		paragraphs = append(paragraphs, f.String())
	}
	return strings.Join(paragraphs, "\n")
}

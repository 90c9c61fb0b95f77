package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/torpor/algos"
	"example.com/torpor/internal/contract/runs"
)

// A table of more than maxRows nodes shows only its first sampleRows.
const (
	maxRows    = 1000
	sampleRows = 20
)

// Text shows every node's answer and then the totals. It is empty for a run that did not finish.
func (r Result) Text() string {
	if r.Status != runs.Done {
		return ""
	}
	return r.nodeTable() + "\n" + r.summary()
}

func (r Result) nodeTable() string {
	shown, footnote := r.Nodes, ""
	if len(shown) > maxRows {
		shown, footnote = shown[:sampleRows], fmt.Sprintf("... and %d more nodes; --json lists them all\n", len(shown)-sampleRows)
	}
	var fields []string
	columns, labels := []column{words("node")}, r.labels()
	for _, node := range shown {
		for _, field := range node.Output {
			if !slices.Contains(fields, field.Name) {
				fields, columns = append(fields, field.Name), append(columns, words(FieldTitle(field.Name)))
			}
			if kind := field.Value.Kind; kind == algos.KindInt || kind == algos.KindDistance || kind == algos.KindAmount {
				columns[1+slices.Index(fields, field.Name)].numeric = true
			}
		}
	}
	columns = append(columns, numbers("awake rounds"))
	if r.Backend == runs.Network {
		columns = append(columns, numbers("radio on"))
	}
	var rows [][]string
	for _, node := range shown {
		row := []string{labels.beside(node.Name)}
		for _, field := range fields {
			row = append(row, r.cell(labels, node, node.Output.Get(field)))
		}
		rows = append(rows, append(row, fmt.Sprint(node.Main.Cost.MaxAwake), milliseconds(node.Main.RadioOn))[:len(columns)])
	}
	return layOut(columns, rows) + footnote
}

// FieldTitle heads the column of an output.
func FieldTitle(name string) string {
	return cmp.Or(map[string]string{"dist": "distance", "parent": "next hop"}[name], name)
}

func (r Result) cell(labels labels, node runs.Node, value algos.Value) string {
	switch value.Kind {
	case algos.KindNull:
		return none
	case algos.KindList:
		var items []string
		for _, item := range value.Items {
			items = append(items, r.cell(labels, node, item))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case algos.KindRecord:
		var parts []string
		for _, field := range value.Fields {
			parts = append(parts, field.Name+": "+r.cell(labels, node, field.Value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case algos.KindByNode:
		return "to " + Count(len(r.parts(value)), "node") // --json and `ctl routes` have the room
	case algos.KindNeighbour, algos.KindNode:
		return labels.beside(r.scalar(node, value))
	default:
		return r.scalar(node, value)
	}
}

func (r Result) summary() string {
	var f facts
	if r.Backend == runs.Network {
		daemons := Count(len(r.Nodes), "daemon")
		if leftOut := r.Request.LeftOut; leftOut != nil && len(leftOut.Nodes) > 0 {
			daemons = fmt.Sprintf("%d of %d daemons", len(r.Nodes), len(r.Nodes)+len(leftOut.Nodes))
		}
		f.add("run", "%s, %s on %s", r.Request.ID, r.Request.Algorithm, daemons)
	} else {
		f.add("run", "%s on %s", r.Request.Algorithm, Count(len(r.Nodes), "simulated node"))
	}
	if leftOut := r.Request.LeftOut; leftOut != nil {
		f.add("left out", "%s", DescribeLeftOut(leftOut))
	}
	f.add("cost", "%s", describeCost(r.Cost))
	if r.Setup != (algos.Cost{}) {
		f.add("setup", "%s (%s)", describeCost(r.Setup), map[bool]string{true: "kept from an earlier run", false: "paid once"}[r.SetupReused])
	}
	if r.Backend == runs.Network {
		radio := r.spread(mainRadio)
		f.add("radio on", "%s at the busiest node, %s at the median", milliseconds(time.Duration(radio.most)), milliseconds(time.Duration(radio.median)))
		r.describeTraffic(&f)
		f.add("time", "%s with slot %v, guard %v and %s", seconds(r.Wall), r.Slot, r.Guard, Count(r.Replays, "replay"))
	}
	for _, note := range r.Notes {
		f.add("note", "%s", note)
	}
	if r.Check != nil && r.Check.Passed {
		f.add("check", "passed against a sequential computation")
	}
	return f.String()
}

func describeCost(cost algos.Cost) string {
	text := fmt.Sprintf("%s, %s; at most %s per node and %s per link",
		Count(cost.Rounds, "round"), Count(cost.Messages, "message"), Count(cost.MaxAwake, "awake round"), Count(cost.MaxCongestion, "message"))
	if cost.MaxGlobalLoad > 0 {
		text += fmt.Sprintf("; at most %s per node and round", Count(cost.MaxGlobalLoad, "global message"))
	}
	return text
}

// spread is one measure over all nodes.
type spread struct{ most, median int64 }

func mainAwake(node runs.Node) int64  { return node.Main.Cost.MaxAwake }
func mainRadio(node runs.Node) int64  { return int64(node.Main.RadioOn) }
func setupAwake(node runs.Node) int64 { return node.Setup.Cost.MaxAwake }
func setupRadio(node runs.Node) int64 { return int64(node.Setup.RadioOn) }

func (r Result) spread(measure func(runs.Node) int64) spread {
	values := make([]int64, len(r.Nodes))
	for id, node := range r.Nodes {
		values[id] = measure(node)
	}
	slices.Sort(values)
	return spread{most: values[len(values)-1], median: values[len(values)/2]}
}

// NewCheck takes a checker's answer.
func NewCheck(err error) *Check {
	if err != nil {
		return &Check{Error: err.Error()}
	}
	return &Check{Passed: true}
}

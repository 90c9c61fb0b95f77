package report

import (
	"fmt"
	"strings"
	"time"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"
)

// none fills a cell that has no value.
const none = "-"

// column is a table's heading. Numbers align to the right.
type column struct {
	title   string
	numeric bool
}

func words(title string) column   { return column{title: title} }
func numbers(title string) column { return column{title: title, numeric: true} }

// layOut draws a table without borders, so that it also suits grep and awk.
func layOut(columns []column, rows [][]string) string {
	writer := table.NewWriter()
	style := table.StyleDefault
	style.Options, style.Format.Header = table.OptionsNoBordersAndSeparators, text.FormatDefault
	style.Box.PaddingLeft, style.Box.PaddingRight = "", "  "
	writer.SetStyle(style)
	writer.SuppressTrailingSpaces()
	var header table.Row
	var configs []table.ColumnConfig
	for i, c := range columns {
		header = append(header, c.title)
		if c.numeric {
			configs = append(configs, table.ColumnConfig{Number: i + 1, Align: text.AlignRight, AlignHeader: text.AlignRight})
		}
	}
	writer.AppendHeader(header)
	writer.SetColumnConfigs(configs)
	for _, cells := range rows {
		row := make(table.Row, len(cells))
		for i, cell := range cells {
			row[i] = inert(cell)
		}
		writer.AppendRow(row)
	}
	return writer.Render() + "\n"
}

// facts is a list of labelled lines.
type facts struct{ strings.Builder }

func (f *facts) add(label, format string, args ...any) {
	fmt.Fprintf(f, "%-13s %s\n", label, inert(fmt.Sprintf(format, args...)))
}

// milliseconds keeps a column in one unit.
func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1e3) }

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f s", d.Seconds()) }

// Count writes "1 node" or "2 nodes".
func Count[N int | int64](number N, noun string) string {
	if number == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", number, noun)
}

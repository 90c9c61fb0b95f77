package read

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// warnOfLookalikes points out one node that seems split in two by its spelling, as when a
// data frame writes one column as 2 and the other as 2.0. Names are identity, so both stay.
func (d *draft) warnOfLookalikes() {
	unusual := map[string]string{} // by usual spelling
	for _, n := range d.nodes {
		usual := usualSpelling(n.name)
		if usual == n.name {
			continue
		}
		twin, split := unusual[usual]
		if !split {
			twin = usual
			_, split = d.find(usual)
		}
		if split {
			d.warn(fmt.Sprintf("%+q and %+q were read as two nodes; if they are one, spell them the same", twin, n.name))
			return
		}
		unusual[usual] = n.name
	}
}

func usualSpelling(name string) string {
	name = strings.TrimSpace(norm.NFKC.String(name))
	if strings.ContainsAny(name, ".+") && looksNumeric(name) {
		if number, err := strconv.ParseFloat(name, 64); err == nil && number == math.Trunc(number) {
			return strconv.FormatFloat(number, 'f', 0, 64)
		}
	}
	return name
}

// warnOfMissingMarks points out a node that may be a table's word for an empty cell. NA is also Namibia, so it stays.
func (d *draft) warnOfMissingMarks() {
	if d.format != csvFormat && d.format != edgeListFormat {
		return
	}
	for _, mark := range []string{"NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", `\N`, "NaN", "nan", "None"} {
		if d.has(mark) {
			d.warn(fmt.Sprintf("read %s as a node; if it marks a missing value, it joins nodes that have no link, so clear those cells", mark))
		}
	}
}

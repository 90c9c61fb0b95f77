package textfile

import (
	"strings"
	"unicode"
)

// Defuse puts an apostrophe before a CSV cell that a spreadsheet would run as a formula.
// One that looks defused already gets another, so that [Undefuse] restores every cell.
func Defuse(cell string) string {
	if isFormula(strings.TrimLeft(cell, "'")) {
		return "'" + cell
	}
	return cell
}

// Undefuse undoes [Defuse].
func Undefuse(cell string) string {
	if strings.HasPrefix(cell, "'") && isFormula(strings.TrimLeft(cell, "'")) {
		return cell[1:]
	}
	return cell
}

func isFormula(cell string) bool {
	if digits, negative := strings.CutPrefix(cell, "-"); negative && digits != "" && strings.Trim(strings.Replace(digits, ".", "", 1), "0123456789") == "" {
		return false
	}
	return strings.IndexAny(strings.TrimLeftFunc(cell, unicode.IsSpace), "=+-@＝＋－＠") == 0
}

package read

import (
	"fmt"
	"iter"
	"strings"
)

// numberStyle is how a column writes its numbers. Alone, 1,234 and 1.234 could
// be fractions or thousands, so the column's other values decide.
type numberStyle struct {
	point, comma bool   // shown to be a decimal mark
	doubt        string // a warning, if the evidence was weak
}

const groupMarks = " '’\u00a0\u202f"

var (
	groupedWithPoint = lazily(`^[+-]?[1-9]\d{0,2}([,` + groupMarks + `]\d{3})+(\.\d*)?$`)
	groupedWithComma = lazily(`^[+-]?[1-9]\d{0,2}([.` + groupMarks + `]\d{3})+(,\d*)?$`)
)

// eitherWay is true of 1,234 and 123.456.
func eitherWay(text string) bool {
	text = unsigned(text)
	mark := len(text) - 4
	return 1 <= mark && mark <= 3 && text[0] != '0' && (text[mark] == '.' || text[mark] == ',') && isWhole(text[:mark]) && isWhole(text[mark+1:])
}

func numberStyleOf(values iter.Seq2[int, value], decimalComma bool) numberStyle {
	var style numberStyle
	var unclearPoint, unclearComma *value
	for _, v := range values {
		last := strings.LastIndexAny(v.text, ".,")
		if last < 0 {
			continue
		}
		isComma := v.text[last] == ','
		switch unclear := eitherWay(v.text); {
		case unclear && isComma:
			unclearComma = new(v)
		case unclear:
			unclearPoint = new(v)
		case isComma == (strings.IndexByte(v.text, v.text[last]) == last): // a repeated mark groups thousands
			style.comma = true
		default:
			style.point = true
		}
	}
	// One stray value must not multiply the others by 1000 unnoticed, where their mark is the file's usual decimal one.
	usual, overruled := unclearPoint, style.comma && !style.point
	if decimalComma {
		usual, overruled = unclearComma, style.point && !style.comma
	}
	if usual != nil && overruled {
		style.doubt = fmt.Sprintf("line %d: read %s as %s, since other values have another decimal mark; if it is a fraction, use one mark throughout", usual.line, usual.text, without(usual.text, ".,"))
	}
	if style.point || style.comma {
		return style
	}
	// Where commas are the usual decimal mark, 1.234 stays open.
	style.point = !decimalComma && unclearComma == nil
	if decimalComma && unclearComma != nil && unclearPoint == nil {
		style.comma = true
		style.doubt = fmt.Sprintf("line %d: read %s as a fraction; if it means thousands, remove the separators", unclearComma.line, unclearComma.text)
	}
	return style
}

// plain rewrites a number with a decimal point and no grouping. Other text comes back as it is.
func (s numberStyle) plain(text string) (string, error) {
	if isWhole(text) || s.point && !s.comma && !strings.ContainsAny(text, ","+groupMarks) {
		return text, nil
	}
	if s.point == s.comma && eitherWay(text) {
		return "", fmt.Errorf("the number %s could be a fraction or thousands; write %s or %s0", text, without(text, ".,"), text)
	}
	switch withPoint, withComma := groupedWithPoint().MatchString(text), groupedWithComma().MatchString(text); {
	case eitherWay(text) && withPoint == s.comma: // its one mark is the column's decimal mark
	case withPoint:
		return without(text, ","+groupMarks), nil
	case withComma:
		text = without(text, "."+groupMarks)
	case !looksNumeric(text) || strings.Count(text, ",")+strings.Count(text, ".") > 1:
		return text, nil
	}
	return strings.Replace(text, ",", ".", 1), nil
}

func without(text, marks string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(marks, r) {
			return -1
		}
		return r
	}, text)
}

func unsigned(text string) string {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWhole(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

func looksNumeric(text string) bool {
	digits := false
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c):
			digits = true
		case c == '+', c == '-', c == '.', c == ',', digits && (c == 'e' || c == 'E'):
		default:
			return false
		}
	}
	return digits
}

func isZero(text string) bool {
	for i := range len(text) {
		if c := text[i]; c == 'e' || c == 'E' {
			break
		} else if '1' <= c && c <= '9' {
			return false
		}
	}
	return looksNumeric(text)
}

var quantity = lazily(`^\d[\d.,]* ?[\pL%/]{1,12}$`)

// hasUnit is true of 10ms and 2.5 km.
func hasUnit(text string) bool { return text != "" && isDigit(text[0]) && quantity().MatchString(text) }

package graph

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxNameBytes bounds a node's name, which has to fit certificates and packets.
const MaxNameBytes = 200

// CheckName says why a node cannot have this name, or returns nil.
func CheckName(name string) error {
	switch {
	case name == "":
		return errors.New("a node has an empty name")
	case len(name) > MaxNameBytes:
		return fmt.Errorf("node name %.40q... has %d bytes; shorten it to %d", name, len(name), MaxNameBytes)
	case !utf8.ValidString(name):
		return fmt.Errorf("node name %q is not valid UTF-8; save the file as UTF-8", name)
	case strings.ContainsFunc(name, isControl):
		return fmt.Errorf("node name %q holds a control character; remove it", name)
	}
	return nil
}

// isControl includes the two code points that XML cannot hold.
func isControl(r rune) bool { return unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF }

// CompareNames is the order that gives nodes their ids: by bytes, except that
// runs of digits compare as numbers, so "n2" comes before "n10". Names that
// differ only in leading zeros are ordered by bytes.
func CompareNames(a, b string) int {
	restA, restB := a, b
	for restA != "" && restB != "" {
		var order int
		if isDigit(restA[0]) && isDigit(restB[0]) {
			var numberA, numberB string
			numberA, restA = cutNumber(restA)
			numberB, restB = cutNumber(restB)
			order = cmp.Or(cmp.Compare(len(numberA), len(numberB)), strings.Compare(numberA, numberB))
		} else {
			order = cmp.Compare(restA[0], restB[0])
			restA, restB = restA[1:], restB[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(len(restA), len(restB)), strings.Compare(a, b))
}

// cutNumber splits off the leading digits, without their leading zeros.
func cutNumber(s string) (number, rest string) {
	end := 0
	for end < len(s) && isDigit(s[end]) {
		end++
	}
	return strings.TrimLeft(s[:end], "0"), s[end:]
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

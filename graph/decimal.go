package graph

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Decimal is a non-negative number with six decimal places, counted in millionths.
// It carries weights from text to a [Builder] without the errors of floating point.
type Decimal int64

// One is the Decimal 1, so 7*One is 7.
const One Decimal = 1_000_000

const maxScale Scale = 6

// ParseDecimal reads numbers such as "12", ".5" and "1.2e3". Beyond six places
// it rounds half up and reports that the result is not exact.
func ParseDecimal(text string) (value Decimal, exact bool, err error) {
	negative, whole, fraction, exponent, ok := splitDecimal(text)
	if !ok {
		return 0, false, fmt.Errorf("%.40q is not a number", text)
	}
	digits := strings.TrimLeft(whole+fraction, "0")
	if digits == "" {
		return 0, true, nil
	}
	if negative {
		return 0, false, fmt.Errorf("%.40s is negative", text)
	}
	shift := exponent - len(fraction) + int(maxScale)
	if len(digits)+shift < 0 {
		return 0, false, nil
	}
	digits += strings.Repeat("0", max(shift, 0))
	cut := len(digits) + min(shift, 0)
	kept, dropped := digits[:cut], digits[cut:]
	millionths, err := strconv.ParseInt("0"+kept, 10, 64)
	if err != nil || millionths == math.MaxInt64 {
		return 0, false, fmt.Errorf("%.40s is above the limit of %d", text, math.MaxInt64/One)
	}
	if dropped != "" && dropped[0] >= '5' {
		millionths++
	}
	return Decimal(millionths), strings.Trim(dropped, "0") == "", nil
}

func splitDecimal(text string) (negative bool, whole, fraction string, exponent int, ok bool) {
	const maxExponent = 9999
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		var err error
		if exponent, err = strconv.Atoi(text[at+1:]); err != nil || exponent > maxExponent || exponent < -maxExponent {
			return false, "", "", 0, false
		}
		text = text[:at]
	}
	if text, negative = strings.CutPrefix(text, "-"); !negative {
		text = strings.TrimPrefix(text, "+")
	}
	whole, fraction, _ = strings.Cut(text, ".")
	digits := whole + fraction
	return negative, whole, fraction, exponent, digits != "" && !strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' })
}

// String writes d exactly, with no trailing zeros.
func (d Decimal) String() string { return maxScale.Format(int64(d)) }

// Scale is a number of decimal places, from 0 to 6: at scale 2 the integer 150 stands for 1.5.
type Scale int

// Format writes a scaled, non-negative weight or distance exactly, with no trailing zeros.
func (s Scale) Format(scaled int64) string { return s.placePoint(strconv.FormatInt(scaled, 10)) }

// placePoint turns the digits of a scaled integer into the number that it stands for.
func (s Scale) placePoint(digits string) string {
	digits = strings.Repeat("0", max(int(s)+1-len(digits), 0)) + digits
	whole, fraction := digits[:len(digits)-int(s)], strings.TrimRight(digits[len(digits)-int(s):], "0")
	if fraction == "" {
		return whole
	}
	return whole + "." + fraction
}

// Floor returns the largest scaled integer that stands for at most d.
func (s Scale) Floor(d Decimal) int64 { return int64(d / s.unit()) }

// Decimal returns the number that a scaled weight stands for.
func (s Scale) Decimal(scaled int64) Decimal { return Decimal(scaled) * s.unit() }

// unit is what the scaled integer 1 stands for.
func (s Scale) unit() Decimal {
	unit := One
	for range s {
		unit /= 10
	}
	return unit
}

package metrics

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	dto "github.com/prometheus/client_model/go"

	"example.com/torpor/internal/wire"
)

// A router's figures are its series, as it reports them to a gateway. Each report is its number, the series that are new,
// and how the others have changed. So an idle node's takes a few dozen bytes, and fits in a meeting that is held anyway.
const (
	// millionths is the unit of a value that is not whole.
	millionths = 1e6
	// mostSeries bounds one node's, and allows for a thousand links.
	mostSeries = 1 << 14
)

// ErrGap means that a report has been lost, so that the next ones are of no use.
var ErrGap = errors.New("a report is missing")

// residentFamily is the one series of the process that a report has.
const residentFamily = "process_resident_memory_bytes"

// residentBytes is 0 where the system does not say.
func residentBytes() float64 {
	var total, resident int
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &total, &resident)
	return float64(resident * os.Getpagesize())
}

// familyCode stands for the name of a family. The gateway has the same families, and takes their help and type from its own.
func familyCode(name string) uint32 { return crc32.ChecksumIEEE([]byte(name)) }

// series is one line of the text format, less the family's name and the value.
type series struct {
	family uint32
	// tail is a suffix such as _bucket, and the labels without their closing brace.
	tail string
}

// samples lists the lines of a family.
func samples(family *dto.MetricFamily, each func(tail string, value float64)) {
	for _, metric := range family.Metric {
		labels := "{"
		for _, label := range metric.Label {
			labels += label.GetName() + "=" + quote(label.GetValue()) + ","
		}
		histogram := metric.Histogram
		if histogram == nil {
			each(labels, metric.Counter.GetValue()+metric.Gauge.GetValue())
			continue
		}
		for _, bucket := range histogram.Bucket {
			each("_bucket"+labels+`le="`+strconv.FormatFloat(bucket.GetUpperBound(), 'g', -1, 64)+`",`, float64(bucket.GetCumulativeCount()))
		}
		each("_bucket"+labels+`le="+Inf",`, float64(histogram.GetSampleCount()))
		each("_sum"+labels, histogram.GetSampleSum())
		each("_count"+labels, float64(histogram.GetSampleCount()))
	}
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func quote(value string) string { return `"` + escapes.Replace(value) + `"` }

// figure is a series' value, in two parts so that counts stay small and exact.
type figure struct{ whole, fraction int64 }

func figureOf(value float64) figure {
	whole := math.Floor(min(max(value, -math.MaxInt64/4), math.MaxInt64/4))
	return figure{int64(whole), int64(min(max(value-whole, 0), 1)*millionths + 0.5)}
}

func (f figure) value() float64 { return float64(f.whole) + float64(f.fraction)/millionths }

// Reporter writes a node's reports to one gateway.
type Reporter struct {
	metrics *Metrics
	number  int64
	index   map[series]int
	told    []figure
}

// NewReporter starts with a gateway that knows nothing.
func (m *Metrics) NewReporter() *Reporter { return &Reporter{metrics: m, index: map[series]int{}} }

// Next reads the series, and returns the report.
func (r *Reporter) Next() []byte {
	now, fresh := slices.Clone(r.told), []series{}
	note := func(s series, value float64, evenAtZero bool) {
		at, known := r.index[s]
		if !known && (value != 0 || evenAtZero) && len(now) < mostSeries {
			at, known, r.index[s], fresh, now = len(now), true, len(now), append(fresh, s), append(now, figure{})
		}
		if known {
			now[at] = figureOf(value)
		}
	}
	note(series{familyCode(residentFamily), "{"}, residentBytes(), false)
	for _, family := range r.metrics.gather() {
		// A hundred counters of runs, nearly all at zero, would be half of a node's series.
		code, evenAtZero := familyCode(family.GetName()), family.GetName() != runsFamily
		samples(family, func(tail string, value float64) { note(series{code, tail}, value, evenAtZero) })
	}
	report := appendSeries(wire.AppendCounts(nil, r.number), fresh)
	r.told = append(r.told, make([]figure, len(fresh))...)
	for at, skipped := 0, int64(0); at < len(now); at, skipped = at+1, skipped+1 {
		if f, old := now[at], r.told[at]; f != old {
			// The lowest bit says whether the fraction has changed too.
			report = binary.AppendVarint(wire.AppendCounts(report, 2*skipped+int64(oneIf(f.fraction != old.fraction))), f.whole-old.whole)
			if skipped = -1; f.fraction != old.fraction {
				report = binary.AppendVarint(report, f.fraction-old.fraction)
			}
		}
	}
	r.number, r.told = r.number+1, now
	return report
}

// appendSeries writes each tail once, since most recur.
func appendSeries(data []byte, list []series) []byte {
	data = wire.AppendCounts(data, int64(len(list)))
	tails := map[string]int64{}
	for _, s := range list {
		number, known := tails[s.tail]
		if data = binary.BigEndian.AppendUint32(data, s.family); known {
			data = wire.AppendCounts(data, number)
		} else {
			tails[s.tail] = int64(len(tails))
			data = wire.AppendText(wire.AppendCounts(data, tails[s.tail]), s.tail)
		}
	}
	return data
}

// figures is a node's series, as a gateway holds them.
type figures struct {
	next   int64
	series []series
	values []figure
}

// take changes nothing if the report is refused.
func (f *figures) take(report []byte) error {
	r := wire.Read(report)
	if r.Count() != f.next {
		return ErrGap
	}
	fresh, err := readSeries(&r, mostSeries-len(f.series))
	if err != nil {
		return err
	}
	values := append(slices.Clone(f.values), make([]figure, len(fresh))...)
	for at := int64(0); r.More(); at++ {
		step := r.Count()
		if at += step / 2; at < 0 || at >= int64(len(values)) {
			return wire.ErrMalformed
		}
		if values[at].whole += r.Signed(); step%2 == 1 {
			values[at].fraction += r.Signed()
		}
	}
	if err := r.Finish(); err != nil {
		return err
	}
	f.next, f.series, f.values = f.next+1, slices.Clip(append(f.series, fresh...)), values
	return nil
}

// tailSyntax keeps a node from spoiling the gateway's page, or from writing another's series. It lists every label in use, in their order.
var tailSyntax = func() *regexp.Regexp {
	labels := ""
	for _, name := range []string{"algorithm", "cause", "direction", "part", "peer", "period", "status", "via"} {
		labels += `(` + name + `="([^"\\\n]|\\[\\"n])*",)?`
	}
	return regexp.MustCompile(`^((_sum|_count)?\{` + labels + `|_bucket\{le="(\+Inf|\d+(\.\d+)?)",)$`)
}()

func readSeries(r *wire.Reader, most int) (list []series, err error) {
	var tails []string
	for count := r.Count(); int64(len(list)) < count; {
		family, number := r.Uint32(), r.Count()
		if number == int64(len(tails)) {
			tail := r.Text()
			if !utf8.Valid(tail) || !tailSyntax.Match(tail) {
				return nil, wire.ErrMalformed
			}
			tails = append(tails, string(tail))
		}
		if number >= int64(len(tails)) || len(list) == most {
			return nil, wire.ErrMalformed
		}
		list = append(list, series{family, tails[number]})
	}
	return list, nil
}

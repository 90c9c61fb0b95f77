package page

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"

	"example.com/torpor/internal/console/report"
)

// The plot's geometry, in pixels.
const (
	panelsPerRow            = 4
	panelWidth, panelHeight = 300.0, 290.0
	axesLeft, axesTop       = 52.0, 34.0
	axesWidth, axesHeight   = 228.0, 210.0
	headingHeight, keyPitch = 36.0, 22.0
)

// Each method has a colour that shows on white and on black, and a marker for those who cannot tell colours apart.
var (
	methodColours = []string{"#2f7fd1", "#e0701b", "#1a9e77", "#c95fb0", "#b09400", "#8a72e0", "#e0485a", "#7d8794"}
	methodMarkers = []string{
		"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z", "m0-5l4.5 8h-9z", "m0-5l5 5-5 5-5-5z", "m0 5l4.5-8h-9z", "m-4-4.5l8 4.5-8 4.5z", "m4-4.5l-8 4.5 8 4.5z",
	}
)

// canvas is an SVG in the making. It has no style sheet, so that it can stand in the page or alone.
type canvas struct{ bytes.Buffer }

func (c *canvas) text(x, y float64, attributes, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(legible(text)))
}

func (c *canvas) marker(x, y float64, method int, tip string) {
	fmt.Fprintf(c, `<path d="M%.1f %.1f%s" fill="%s"><title>%s</title></path>`+"\n",
		x, y, methodMarkers[method%len(methodMarkers)], methodColours[method%len(methodColours)], html.EscapeString(legible(tip)))
}

// legible drops what XML cannot hold.
func legible(text string) string {
	return string(slices.DeleteFunc([]rune(text), func(r rune) bool { return r < ' ' || r == 0xFFFE || r == 0xFFFF }))
}

// Plot draws growth curves as an SVG file: a panel for each measure, with logarithmic axes.
func Plot(growth report.Growth) []byte {
	methods, measures := growth.Methods(), growth.Measures()
	top := headingHeight + keyPitch*math.Ceil(float64(len(methods))/panelsPerRow)
	width, height := panelsPerRow*panelWidth, top+panelHeight*math.Ceil(float64(len(measures))/panelsPerRow)
	var c canvas
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" aria-label="Growth curves" viewBox="0 0 %g %g" `+
		`font-family="system-ui, sans-serif" font-size="12" color="#1d2430" fill="currentColor">`+"\n", width, height)
	fmt.Fprintf(&c, `<rect class="paper" width="%g" height="%g" fill="#fff"/>`+"\n", width, height)
	c.text(axesLeft, 22, `font-size="15" font-weight="600"`, growth.Problem+" on "+growth.Generator)
	for i, method := range methods {
		x, y := axesLeft+panelWidth*float64(i%panelsPerRow), headingHeight+keyPitch*float64(i/panelsPerRow)+10
		c.marker(x+5, y, i, method)
		if !slices.ContainsFunc(growth.Sizes, func(s report.Size) bool { _, finished := s.Finished(method); return finished }) {
			method += " (no result)"
		}
		c.text(x+16, y+4, `font-size="13"`, method)
	}
	for i, measure := range measures {
		fmt.Fprintf(&c, `<g transform="translate(%g %g)">`+"\n", axesLeft+panelWidth*float64(i%panelsPerRow), top+axesTop+panelHeight*float64(i/panelsPerRow))
		c.panel(growth, measure)
		c.WriteString("</g>\n")
	}
	c.WriteString("</svg>\n")
	return c.Bytes()
}

// logAxis maps a range of positive numbers onto 0..1.
type logAxis struct{ low, high float64 }

// at puts 0, which has no logarithm, where 1 is.
func (a logAxis) at(value float64) float64 {
	return math.Log(max(value, 1)/a.low) / math.Log(a.high/a.low)
}

func (c *canvas) panel(growth report.Growth, measure report.Measure) {
	const faint = `opacity="0.7" font-size="11" `
	across := logAxis{float64(growth.Sizes[0].Nodes) / 1.15, float64(growth.Sizes[len(growth.Sizes)-1].Nodes) * 1.15}
	lowest, highest := decades(growth, measure)
	up := logAxis{math.Pow10(lowest), math.Pow10(highest)}
	c.text(0, -12, `font-weight="600" font-size="13"`, measure.Title)
	for power := lowest; power <= highest; power += 1 + (highest-lowest)/9 {
		y := axesHeight * (1 - up.at(math.Pow10(power)))
		fmt.Fprintf(c, `<path d="M0 %.1fh%g" stroke="currentColor" opacity="0.15"/>`+"\n", y, axesWidth)
		c.text(-6, y+4, faint+`text-anchor="end"`, powerOfTen(power))
	}
	free := math.Inf(-1)
	for _, size := range growth.Sizes {
		label := strconv.Itoa(size.Nodes)
		if x, half := axesWidth*across.at(float64(size.Nodes)), 4*float64(len(label)); x-half >= free {
			c.text(x, axesHeight+16, faint+`text-anchor="middle"`, label)
			free = x + half
		}
	}
	c.text(axesWidth/2, axesHeight+32, faint+`text-anchor="middle"`, "nodes")
	for i, method := range growth.Methods() {
		line, pen := "", "M"
		for _, size := range growth.Sizes {
			totals, finished := size.Finished(method)
			if !finished {
				pen = "M"
				continue
			}
			x, y := axesWidth*across.at(float64(size.Nodes)), axesHeight*(1-up.at(float64(measure.Of(totals))))
			line, pen = line+fmt.Sprintf("%s%.1f %.1f", pen, x, y), "L"
			c.marker(x, y, i, fmt.Sprintf("%s on %s: %d", method, size.Graph, measure.Of(totals)))
		}
		fmt.Fprintf(c, `<path d="%s" fill="none" stroke="%s" stroke-width="1.8" pointer-events="none"/>`+"\n", line, methodColours[i%len(methodColours)])
	}
}

// decades returns the powers of ten between which a measure stays.
func decades(growth report.Growth, measure report.Measure) (lowest, highest int) {
	var powers []float64
	for _, size := range growth.Sizes {
		for _, t := range size.Results {
			if totals, finished := size.Finished(t.Algorithm); finished {
				powers = append(powers, math.Log10(max(float64(measure.Of(totals)), 1)))
			}
		}
	}
	if powers == nil {
		return 0, 1
	}
	lowest = int(slices.Min(powers))
	return lowest, max(int(math.Ceil(slices.Max(powers))), lowest+1)
}

func powerOfTen(power int) string {
	if suffixes := []string{"", "k", "M", "G", "T"}; power < 3*len(suffixes) {
		return fmt.Sprint(math.Pow10(power%3), suffixes[power/3])
	}
	return fmt.Sprintf("1e%d", power)
}

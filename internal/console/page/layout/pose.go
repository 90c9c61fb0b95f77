package layout

import (
	"math"
	"slices"
)

// level turns a picture so that its box is smallest and lies flat, with the first node towards the top left.
func level(points []Point) {
	original, turned := slices.Clone(points), make([]Point, len(points))
	best, smallest := 0.0, math.Inf(1)
	try := func(angle float64) {
		sin, cos := math.Sincos(angle)
		for i, p := range original {
			turned[i] = Point{p.X*cos - p.Y*sin, p.X*sin + p.Y*cos}
		}
		if b := around(turned); b.width() >= b.height() && (b.width()+1)*(b.height()+1) < smallest {
			best, smallest = angle, (b.width()+1)*(b.height()+1)
			copy(points, turned)
		}
	}
	const tries = 30
	for spread := math.Pi / 2; spread > 1e-4; spread /= tries {
		middle := best
		for i := -tries; i <= tries; i++ {
			try(middle + spread*float64(i)/tries)
		}
	}
	b := around(points)
	flipX, flipY := points[0].X > b.low.X+b.width()/2, points[0].Y < b.low.Y+b.height()/2
	for i := range points {
		if flipX {
			points[i].X = -points[i].X
		}
		if flipY {
			points[i].Y = -points[i].Y
		}
	}
}

// coil winds a long, thin picture into a spiral, from the outside in. Drawn straight, a path or a ladder would be a smear.
func coil(points []Point) {
	const leastLength, leastAspect, gap = 40, 12, 2
	b := around(points)
	if b.width() < leastLength || b.width() < leastAspect*b.height() {
		return
	}
	pitch := b.height() + gap
	for i, p := range points {
		// The turns outside the first cover the area of the straightened strip.
		radius := math.Sqrt(pitch*pitch + (b.high.X-p.X)*pitch/math.Pi)
		sin, cos := math.Sincos(2 * math.Pi * radius / pitch)
		radius += p.Y - b.low.Y
		points[i] = Point{radius * cos, radius * sin}
	}
}

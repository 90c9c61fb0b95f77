package layout

import (
	"math"
	"math/rand/v2"
	"slices"
)

// scale is classical scaling on the hops from a few pivots: a rough picture with no folds in it.
func scale(hops [][]int32, random *rand.Rand) []Point {
	centred := doubleCentre(hops)
	gram := make([][]float64, len(centred))
	for i, a := range centred {
		for _, b := range centred {
			gram[i] = append(gram[i], dot(a, b))
		}
	}
	first, firstValue := eigenvector(gram, make([]float64, len(gram)), random)
	second, secondValue := eigenvector(gram, first, random)
	// Projecting squares the picture's aspect ratio, which this undoes. A line has no second axis.
	var widen float64
	if secondValue > 1e-9*firstValue {
		widen = math.Pow(firstValue/secondValue, 0.25)
	}
	points := make([]Point, len(hops[0]))
	for i, row := range centred {
		for id, value := range row {
			points[id].X += value * first[i]
			points[id].Y += value * second[i] * widen
		}
	}
	stretch := float64(slices.Max(hops[1])) / max(around(points).width(), 1e-9)
	for id, p := range points {
		// Without the jitter, twins would never part.
		points[id] = Point{p.X*stretch + random.Float64()/100, p.Y*stretch + random.Float64()/100}
	}
	return points
}

// doubleCentre squares the hops, and shifts them so that each row and column sums to 0.
func doubleCentre(hops [][]int32) [][]float64 {
	centred, columnMeans := make([][]float64, len(hops)), make([]float64, len(hops[0]))
	for i, row := range hops {
		var mean float64
		for _, h := range row {
			mean += float64(h) * float64(h) / float64(len(row))
		}
		for id, h := range row {
			centred[i] = append(centred[i], float64(h)*float64(h)-mean)
			columnMeans[id] += centred[i][id] / float64(len(hops))
		}
	}
	for _, row := range centred {
		for id := range row {
			row[id] -= columnMeans[id]
		}
	}
	return centred
}

// eigenvector finds the strongest direction of a symmetric matrix that is at right angles to another.
func eigenvector(matrix [][]float64, other []float64, random *rand.Rand) (vector []float64, value float64) {
	const iterations = 60
	for range matrix {
		vector = append(vector, random.Float64()-0.5)
	}
	next := make([]float64, len(vector))
	for range iterations {
		for i, row := range matrix {
			next[i] = dot(row, vector)
		}
		overlap := dot(next, other)
		for i := range next {
			next[i] -= overlap * other[i]
		}
		if value = math.Sqrt(dot(next, next)); value == 0 {
			break
		}
		for i := range next {
			vector[i] = next[i] / value
		}
	}
	return vector, value
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

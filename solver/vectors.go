package solver

import "math"

// addScaled adds a·x to the start of y.
func addScaled(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

// setScaled sets the start of y to a·x.
func setScaled(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] = a * v
	}
}

// setDifference sets the start of d to x less the start of y.
func setDifference(d, x, y []float64) {
	d, y = d[:len(x)], y[:len(x)]
	for i, v := range x {
		d[i] = v - y[i]
	}
}

// dot multiplies x with the start of y. Two sums halve the wait for additions.
func dot(x, y []float64) float64 {
	y = y[:len(x)]
	var even, odd float64
	for i := 1; i < len(x); i += 2 {
		even += x[i-1] * y[i-1]
		odd += x[i] * y[i]
	}
	if last := len(x) - 1; last&1 == 0 {
		even += x[last] * y[last]
	}
	return even + odd
}

func norm(x []float64) float64 { return math.Sqrt(dot(x, x)) }

// clamp lets NaN through, so that it is noticed.
func clamp(v, low, high float64) float64 {
	if v < low {
		return low
	}
	if v > high {
		return high
	}
	return v
}

func finite(v float64) bool { return v*0 == 0 }

package solver

// addScaled adds a·x to the start of y.
func addScaled(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

// setScaled sets the start of y to a·x. On rows this short it also beats copy.
func setScaled(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] = a * v
	}
}

// combine sets y to a weighted sum of rows of a matrix as wide as y. Columns of
// dynamics mostly have up to three entries, which it sums in one pass.
func combine(y []float64, weights []entry, matrix []float64) {
	row := func(i int) (float64, []float64) {
		return weights[i].value, matrix[int(weights[i].row)*len(y):][:len(y)]
	}
	switch len(weights) {
	case 0:
		clear(y)
	case 1:
		a, p := row(0)
		setScaled(y, a, p)
	case 2:
		a, p := row(0)
		b, q := row(1)
		for i := range y {
			y[i] = a*p[i] + b*q[i]
		}
	default:
		a, p := row(0)
		b, q := row(1)
		c, r := row(2)
		for i := range y {
			y[i] = a*p[i] + b*q[i] + c*r[i]
		}
		for i := 3; i < len(weights); i++ {
			a, p := row(i)
			addScaled(y, a, p)
		}
	}
}

// dot multiplies x with the start of y.
func dot(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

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

package sense

import "math"

// vector and matrix are over x, y and the heading. They are arrays, so that a tick allocates nothing.
type (
	vector [3]float64
	matrix [3]vector
)

func diagonal(position, heading float64) matrix {
	return matrix{{position, 0, 0}, {0, position, 0}, {0, 0, heading}}
}

func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// plus returns v + k w.
func (v vector) plus(k float64, w vector) vector {
	return vector{v[0] + k*w[0], v[1] + k*w[1], v[2] + k*w[2]}
}

func (v vector) cross(w vector) vector {
	return vector{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

func (m matrix) times(v vector) vector { return vector{m[0].dot(v), m[1].dot(v), m[2].dot(v)} }

// plus returns m + k n.
func (m matrix) plus(k float64, n matrix) matrix {
	return matrix{m[0].plus(k, n[0]), m[1].plus(k, n[1]), m[2].plus(k, n[2])}
}

// plusOuter returns m + k v wᵀ.
func (m matrix) plusOuter(k float64, v, w vector) matrix {
	return matrix{m[0].plus(k*v[0], w), m[1].plus(k*v[1], w), m[2].plus(k*v[2], w)}
}

// inverse inverts a symmetric, positive definite matrix. Only the upper triangle counts, so
// that rounding cannot make a covariance lopsided over time.
func (m matrix) inverse() matrix {
	m[1][0], m[2][0], m[2][1] = m[0][1], m[0][2], m[1][2]
	adjugate := matrix{m[1].cross(m[2]), m[2].cross(m[0]), m[0].cross(m[1])}
	return matrix{}.plus(1/m[0].dot(adjugate[0]), adjugate)
}

// widest is a covariance's variance of position in the direction where that is largest.
func (m matrix) widest() float64 {
	half := (m[0][0] - m[1][1]) / 2
	return (m[0][0]+m[1][1])/2 + math.Sqrt(half*half+m[0][1]*m[0][1])
}

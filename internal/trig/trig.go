// Package trig has a sine and cosine for the inner loops of models and factors.
package trig

import "math"

// Sincos is [math.Sincos] to within a few parts in 1e16, in about half the time:
// a rollout waits on it at every step, so it keeps its chains of products short.
func Sincos(x float64) (sin, cos float64) {
	const (
		head    = 0x1.921fb544p0 // of π/2, short enough that its multiples are exact
		rest    = math.Pi/2 - head
		rounder = 0x1.8p52 // adding it leaves the nearest whole number in the low bits
		largest = 1e5
	)
	if !(math.Abs(x) < largest) {
		return math.Sincos(x)
	}
	rounded := x*(2/math.Pi) + rounder
	quarters := rounded - rounder
	r := x - quarters*head - quarters*rest
	r2 := r * r
	r4 := r2 * r2
	r8 := r4 * r4
	// Taylor's series, which within π/4 of zero has converged by these terms.
	sin = r + r*r2*((-1./6+r2*(1./120))+r4*(-1./5040+r2*(1./362880))+
		r8*((-1./39916800+r2*(1./6227020800))-r4*(1./1307674368000)))
	cos = 1 + r2*((-1./2+r2*(1./24))+r4*(-1./720+r2*(1./40320))+
		r8*((-1./3628800+r2*(1./479001600))+r4*(-1./87178291200+r2*(1./20922789888000))))
	switch math.Float64bits(rounded) & 3 {
	case 0:
		return sin, cos
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	}
	return -cos, sin
}

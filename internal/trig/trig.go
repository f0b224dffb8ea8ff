// Package trig has a sine and cosine for the inner loops of models and factors.
package trig

import "math"

// marks is the number of angles round the circle whose sine and cosine are stored.
const marks = 256

var circle = func() (table [marks]struct{ sin, cos float64 }) {
	for i := range marks / 4 {
		sin, cos := math.Sincos(2 * math.Pi / marks * float64(i))
		for quarter := range 4 {
			mark := &table[i+quarter*marks/4]
			mark.sin, mark.cos, sin, cos = sin, cos, cos, -sin
		}
	}
	return table
}()

// Sincos is [math.Sincos] to within a few parts in 1e16, in a fraction of the time.
// It turns the nearest stored angle by what is left over.
func Sincos(x float64) (sin, cos float64) {
	const (
		head    = 0x1.921fb544p2 / marks // of the angle between marks, short enough that its multiples are exact
		rest    = 2*math.Pi/marks - head
		rounder = 0x1.8p52 // adding it leaves the nearest whole number in the low bits
		largest = 1e4
	)
	if !(x < largest && x > -largest) {
		return math.Sincos(x)
	}
	rounded := x*(marks/(2*math.Pi)) + rounder
	mark, count := circle[math.Float64bits(rounded)%marks], rounded-rounder
	r := x - count*head - count*rest
	r2 := r * r
	// Taylor's series of sin r and of cos r − 1, which have converged by these terms.
	across := r + r*r2*(-1./6+r2*(1./120))
	along := r2*(-1./2) + r2*r2*(1./24-r2*(1./720))
	return mark.sin + (mark.sin*along + mark.cos*across), mark.cos + (mark.cos*along - mark.sin*across)
}

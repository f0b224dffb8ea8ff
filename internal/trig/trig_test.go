package trig

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSincos(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for range 100_000 {
		x := r.NormFloat64() * math.Pow(10, float64(r.IntN(10)-3))
		if sin, cos := Sincos(x); math.Abs(sin-math.Sin(x)) > 5e-16 || math.Abs(cos-math.Cos(x)) > 5e-16 {
			t.Fatalf("at %v: %v and %v, want %v and %v", x, sin, cos, math.Sin(x), math.Cos(x))
		}
	}
	if sin, cos := Sincos(math.Inf(1)); !math.IsNaN(sin) || !math.IsNaN(cos) {
		t.Errorf("at infinity: %v and %v", sin, cos)
	}
}

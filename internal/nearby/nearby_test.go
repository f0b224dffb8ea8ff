package nearby

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestWithinAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	coordinate := func() float64 { return 200*random.Float64() - 100 } // wider than the torus
	index := New[int](0.5)
	for range 3 {
		index.Clear()
		points := make([][2]float64, 2000)
		for i := range points {
			points[i] = [2]float64{coordinate(), coordinate()}
			index.Add(points[i][0], points[i][1], i)
		}
		for _, radius := range []float64{0.5, 4, 90} {
			x, y := coordinate(), coordinate()
			var got, want []int
			for i := range index.Within(x, y, radius) {
				got = append(got, i)
			}
			for i, p := range points {
				if math.Hypot(p[0]-x, p[1]-y) < radius {
					want = append(want, i)
				}
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Errorf("within %v of (%v, %v): got %v, want %v", radius, x, y, got, want)
			}
		}
	}
}

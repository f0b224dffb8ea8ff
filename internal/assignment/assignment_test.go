package assignment

import (
	"math"
	"math/rand/v2"
	"testing"
)

// byTrial is the least cost for these rows, by trying every choice of columns.
func byTrial(rows [][]float64, taken uint) float64 {
	if len(rows) == 0 {
		return 0
	}
	least := math.Inf(1)
	for j, cost := range rows[0] {
		if taken&(1<<j) == 0 {
			least = min(least, cost+byTrial(rows[1:], taken|1<<j))
		}
	}
	return least
}

func TestAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		costs, columns := make([][]float64, random.IntN(6)), random.IntN(6)
		for i := range costs {
			for range columns {
				costs[i] = append(costs[i], []float64{float64(random.IntN(20)), float64(random.IntN(5)), math.Inf(1)}[random.IntN(3)])
			}
		}
		var served [][]float64
		sum, taken := 0.0, map[int]bool{}
		for i, j := range Cheapest(costs) {
			if possible := !math.IsInf(byTrial(append(served, costs[i]), 0), 1); possible != (j != None) || taken[j] {
				t.Fatalf("%v: row %d has column %d", costs, i, j)
			} else if possible {
				served, sum, taken[j] = append(served, costs[i]), sum+costs[i][j], true
			}
		}
		if want := byTrial(served, 0); sum != want {
			t.Fatalf("%v: the sum is %g, not %g", costs, sum, want)
		}
	}
}

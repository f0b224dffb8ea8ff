package assignment

import (
	"math"
	"slices"
)

// None is the column of a row that has none.
const None = -1

// Cheapest gives each row a column of its own, for the least sum of costs; +Inf forbids a pair.
// A row that could have a column only by leaving an earlier row without gets [None].
//
// It adds the rows in turn along shortest augmenting paths (the Hungarian method), in
// O(rows² columns).
func Cheapest(costs [][]float64) []int {
	columnOf := slices.Repeat([]int{None}, len(costs))
	if len(costs) == 0 {
		return columnOf
	}
	columns := len(costs[0])
	rowOf, price := slices.Repeat([]int{None}, columns), make([]float64, columns)
	distance, before, settled := make([]float64, columns), make([]int, columns), make([]bool, columns)
	for row := range costs {
		for j := range columns {
			distance[j], before[j], settled[j] = costs[row][j]-price[j], row, false
		}
		j := nearest(distance, settled)
		for ; j != None && rowOf[j] != None; j = nearest(distance, settled) {
			settled[j] = true
			i := rowOf[j]
			base := distance[j] - (costs[i][j] - price[j])
			for k := range columns {
				if d := base + costs[i][k] - price[k]; !settled[k] && d < distance[k] {
					distance[k], before[k] = d, i
				}
			}
		}
		if j == None {
			continue
		}
		for k := range columns {
			if settled[k] {
				price[k] += distance[k] - distance[j]
			}
		}
		for j != None {
			i := before[j]
			rowOf[j], columnOf[i], j = i, j, columnOf[i]
		}
	}
	return columnOf
}

func nearest(distance []float64, settled []bool) int {
	best, least := None, math.Inf(1)
	for j, d := range distance {
		if !settled[j] && d < least {
			best, least = j, d
		}
	}
	return best
}

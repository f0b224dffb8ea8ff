package frontier

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestQueueSorts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		costs := rapid.SliceOf(rapid.Float64Range(-9, 9)).Draw(t, "costs")
		var q Queue[int]
		for i, cost := range costs {
			q.Push(i, cost)
		}
		for _, want := range slices.Sorted(slices.Values(costs)) {
			if i, cost := q.Pop(); cost != want || costs[i] != want {
				t.Fatalf("got item %d at %v, want %v", i, cost, want)
			}
		}
	})
}

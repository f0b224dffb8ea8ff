package nearby

import (
	"iter"
	"math"
)

// The buckets wrap round like a torus, so that an index needs no bounds.
const (
	across = 128
	mask   = across - 1
)

// Index holds items at points of the plane. Items are yielded in an order that
// depends only on the order in which they were added.
type Index[T any] struct {
	perMetre float64
	heads    []int32 // for each bucket, one more than the index of its newest entry
	entries  []entry[T]
}

type entry[T any] struct {
	x, y float64
	next int32
	item T
}

// New returns an empty index that is quickest for searches of about that radius.
func New[T any](radius float64) *Index[T] {
	return &Index[T]{perMetre: 1 / radius, heads: make([]int32, across*across)}
}

// Clear removes every item and keeps the memory.
func (ix *Index[T]) Clear() {
	for _, e := range ix.entries {
		ix.heads[bucket(ix.cell(e.x), ix.cell(e.y))] = 0
	}
	ix.entries = ix.entries[:0]
}

// Len is the number of items.
func (ix *Index[T]) Len() int { return len(ix.entries) }

// Add puts an item at (x, y).
func (ix *Index[T]) Add(x, y float64, item T) {
	head := &ix.heads[bucket(ix.cell(x), ix.cell(y))]
	ix.entries = append(ix.entries, entry[T]{x, y, *head, item})
	*head = int32(len(ix.entries))
}

// Within yields each item less than radius from (x, y), with its squared distance.
func (ix *Index[T]) Within(x, y, radius float64) iter.Seq2[T, float64] {
	return func(yield func(T, float64) bool) {
		left, bottom := ix.cell(x-radius), ix.cell(y-radius)
		right, top := min(ix.cell(x+radius), left+mask), min(ix.cell(y+radius), bottom+mask)
		for row := bottom; row <= top; row++ {
			for column := left; column <= right; column++ {
				for at := ix.heads[bucket(column, row)]; at != 0; {
					e := &ix.entries[at-1]
					if d := (e.x-x)*(e.x-x) + (e.y-y)*(e.y-y); d < radius*radius && !yield(e.item, d) {
						return
					}
					at = e.next
				}
			}
		}
	}
}

// Distance returns how far the nearest item is from (x, y), or radius if none is nearer.
func (ix *Index[T]) Distance(x, y, radius float64) float64 {
	if len(ix.entries) == 0 {
		return radius
	}
	least := radius * radius
	for _, d := range ix.Within(x, y, radius) {
		least = min(least, d)
	}
	return math.Sqrt(least)
}

func (ix *Index[T]) cell(v float64) int { return int(math.Floor(v * ix.perMetre)) }

func bucket(column, row int) int { return (row&mask)*across + column&mask }

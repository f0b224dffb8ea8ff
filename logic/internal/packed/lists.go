package packed

import "slices"

// Lists is one list of numbers for each index: list i is Items[Starts[i]:Starts[i+1]].
type Lists struct{ Starts, Items []int32 }

// NewLists returns no lists, with room for so many lists and items. To add a
// list, append to Items and call [Lists.End].
func NewLists(lists, items int) Lists {
	return Lists{make([]int32, 1, lists+1), make([]int32, 0, items)}
}

// End makes a list of the items appended since the last one.
func (l *Lists) End() { l.Starts = append(l.Starts, int32(len(l.Items))) }

// At is list i.
func (l Lists) At(i int32) []int32 { return l.Items[l.Starts[i]:l.Starts[i+1]] }

// Len is the number of lists.
func (l Lists) Len() int32 { return int32(len(l.Starts) - 1) }

// Transposed has n ascending lists, and i in list j wherever l has j in list i.
func (l Lists) Transposed(n int) Lists {
	t, free := roomFor(l.Items, n)
	for i := range l.Len() {
		for _, j := range l.At(i) {
			t.Items[free[j]] = i
			free[j]++
		}
	}
	return t
}

// IndexBy lists, for each of n keys, the indexes at which keys holds it, ascending.
func IndexBy(keys []int32, n int) Lists {
	t, free := roomFor(keys, n)
	for i, key := range keys {
		t.Items[free[key]] = int32(i)
		free[key]++
	}
	return t
}

// roomFor makes n lists, each as long as its index is frequent in keys, and
// says where each begins.
func roomFor(keys []int32, n int) (l Lists, free []int32) {
	l = Lists{make([]int32, n+1), make([]int32, len(keys))}
	for _, key := range keys {
		l.Starts[key+1]++
	}
	for i := range n {
		l.Starts[i+1] += l.Starts[i]
	}
	return l, slices.Clone(l.Starts)
}

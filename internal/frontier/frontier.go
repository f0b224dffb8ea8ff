package frontier

// Queue yields items by rising cost. The zero value is empty.
type Queue[T any] struct {
	heap []entry[T]
}

type entry[T any] struct {
	cost float64
	item T
}

// Len is the number of items waiting.
func (q *Queue[T]) Len() int { return len(q.heap) }

// Clear empties the queue and keeps its memory.
func (q *Queue[T]) Clear() { q.heap = q.heap[:0] }

// Push adds an item.
func (q *Queue[T]) Push(item T, cost float64) {
	q.heap = append(q.heap, entry[T]{})
	at := len(q.heap) - 1
	for parent := (at - 1) / 2; at > 0 && q.heap[parent].cost > cost; parent = (at - 1) / 2 {
		q.heap[at], at = q.heap[parent], parent
	}
	q.heap[at] = entry[T]{cost, item}
}

// Pop removes the cheapest item. The queue must not be empty.
func (q *Queue[T]) Pop() (item T, cost float64) {
	top, last := q.heap[0], q.heap[len(q.heap)-1]
	heap := q.heap[:len(q.heap)-1]
	q.heap = heap
	at := 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].cost < heap[child].cost {
			child++
		}
		if heap[child].cost >= last.cost {
			break
		}
		heap[at], at = heap[child], child
	}
	if len(heap) > 0 {
		heap[at] = last
	}
	return top.item, top.cost
}

package broker

import "github.com/hedgefleet/hedge/events"

// ageing keeps an export whole when the broker drops its oldest ticks before they are read. The
// batches are numbered without a hole, and each robot's first after a drop counts it as lost ticks.
type ageing struct {
	read, numbered uint64 // They are the last batch's numbers in the store and in the export.
	drops          int
	latest         map[events.Source]latestBatch
}

type latestBatch struct {
	event events.Event
	drops int // How many there had been by then.
}

func (a *ageing) pass(e events.Event) events.Event {
	if e.Seq != a.read+1 {
		a.drops++
	}
	a.read, a.numbered = e.Seq, a.numbered+1
	e.Seq = a.numbered
	before := a.latest[e.Source]
	if before.drops != a.drops {
		if batch, ok := ticksIn(e); ok {
			next := int64(0)
			if earlier, ok := ticksIn(before.event); ok && earlier.Boot == batch.Boot {
				next = earlier.First + int64(len(earlier.Ticks))
			}
			batch.Lost = max(batch.Lost, batch.First-next)
			e.Data = batch
		}
	}
	a.latest[e.Source] = latestBatch{e, a.drops}
	return e
}

func ticksIn(e events.Event) (events.Ticks, bool) {
	e, _ = e.Decoded() // What cannot be read stays as it is.
	batch, ok := e.Data.(events.Ticks)
	return batch, ok
}

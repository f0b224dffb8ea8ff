package replay

import (
	"encoding/json"
	"slices"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

const (
	mostClocksOwed = 2  // that a service may store before what it has already derived
	mostFloors     = 16 // kept for robots that have yet to hear of a newer configuration
)

// derivation runs the fold again, and pairs what it derives with what the log says that it did.
type derivation struct {
	fold      fold.Fold
	owed      []owed // derived here and not yet met in the log, which has them in this order
	clocks    int
	inherited bool // the log's next derived facts may be from before its snapshot
	floors    []configuration
}

type owed struct {
	events.Event
	clocks int // read before it was derived
}

type configuration struct {
	id    uuid.UUID
	floor *floor.Floor
}

// pair is a derived fact as the log has it and as the replay does. One may lack it.
type pair struct {
	logged, replayed *events.Event
	inherited        bool // its cause is before the log's start
}

func (p pair) agrees(tolerant bool) bool {
	return p.logged != nil && p.replayed != nil && agree(unstored(*p.logged), unstored(*p.replayed), tolerant)
}

// unstored is an event's JSON without what the broker or a later schema would give it.
func unstored(e events.Event) json.RawMessage {
	e.Seq, e.Version = 0, 0
	return encode(e)
}

func (d *derivation) open(snapshot *events.Snapshot) error {
	d.inherited = snapshot != nil && snapshot.After > 0
	err := restore(&d.fold, snapshot)
	d.keepFloor()
	return err
}

// read takes the next fact, and returns the pairs that it settles.
func (d *derivation) read(e events.Event) ([]pair, error) {
	var pairs []pair
	if e.Derived() {
		pairs = d.meet(e)
	} else if isClock(e) {
		d.clocks++
		d.inherited = d.inherited && d.clocks <= mostClocksOwed
		pairs = d.overdue()
	}
	derived, err := apply(&d.fold, e)
	for _, consequence := range derived {
		d.owed = append(d.owed, owed{consequence, d.clocks})
	}
	d.keepFloor()
	return pairs, err
}

func (d *derivation) meet(e events.Event) []pair {
	i := slices.IndexFunc(d.owed, func(o owed) bool { return o.ID == e.ID })
	if i < 0 {
		return []pair{{logged: &e, inherited: d.inherited}}
	}
	pairs := d.take(i + 1)
	pairs[i].logged, d.inherited = &e, false
	return pairs
}

// overdue gives up on the facts that should have been stored by now. A log may be taken at
// any moment, so the last moment's consequences may be absent.
func (d *derivation) overdue() []pair {
	n := 0
	for n < len(d.owed) && d.clocks-d.owed[n].clocks > mostClocksOwed {
		n++
	}
	return d.take(n)
}

func (d *derivation) take(n int) []pair {
	pairs := make([]pair, n)
	for i := range pairs {
		pairs[i].replayed = &d.owed[i].Event
	}
	d.owed = d.owed[n:]
	return pairs
}

func (d *derivation) keepFloor() {
	id, f := d.fold.Configured().ID, d.fold.Floor()
	if f != nil && (len(d.floors) == 0 || d.floors[0] != configuration{id, f}) {
		d.floors = slices.Insert(d.floors[:min(len(d.floors), mostFloors-1)], 0, configuration{id, f})
	}
}

// floor returns the configuration that an event brought, or nil.
func (d *derivation) floor(id uuid.UUID) *floor.Floor {
	for _, c := range d.floors {
		if c.id == id {
			return c.floor
		}
	}
	return nil
}

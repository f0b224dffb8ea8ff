package travel

import (
	"math"

	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// mostFields bounds the memory of a map, at some 100 kB a field.
const mostFields = 1024

// Place is where a robot is or will be. It belongs to the map that made it.
type Place struct {
	at    site.Point
	cell  int32
	level int
}

// field holds the quickest ways from every cell to one region.
type field struct {
	region  site.Region
	ways    []way   // by cell
	entries []Place // where ways end
}

type way struct {
	seconds float32 // from the cell's middle
	via     int32   // the next cell, or none in the last
	entry   int32
}

// Locate returns the place of a robot that stands at a point.
func (m *Map) Locate(p site.Point) Place {
	if n := m.space.Roadmap.Nearest(p); n != roadmap.None {
		return Place{p, m.cellOf[n], m.level}
	}
	return Place{p, none, m.level}
}

// Drive returns the seconds from a place to a region, or +Inf if no way leads there, and where in
// the region the drive ends.
func (m *Map) Drive(from Place, region string) (seconds float64, to Place) {
	shape, known := m.space.Site.Region(region)
	return m.drive(from, m.field(region, shape, known))
}

func (m *Map) drive(from Place, f *field) (seconds float64, to Place) {
	if from.cell == none || f.ways[from.cell].entry == none {
		return math.Inf(1), from
	}
	w, pace := f.ways[from.cell], m.cells[from.cell].pace
	to = f.entries[w.entry]
	switch {
	case w.via != none:
		return from.at.Dist(m.cells[w.via].middle)*pace + float64(f.ways[w.via].seconds), to
	case f.region.Contains(from.at):
		return 0, from
	}
	return from.at.Dist(to.at) * pace, to
}

func (m *Map) field(name string, region site.Region, known bool) *field {
	if f := m.fields[name]; f != nil {
		return f
	}
	if len(m.fields) == mostFields {
		clear(m.fields)
	}
	f := &field{ways: make([]way, len(m.cells))}
	for c := range f.ways {
		f.ways[c] = way{float32(math.Inf(1)), none, none}
	}
	if known {
		f.region = region
		m.findEntries(f)
		m.spread(f)
	}
	m.fields[name] = f
	return f
}

// findEntries gives each cell that touches the region its nearest node in it.
func (m *Map) findEntries(f *field) {
	lattice := m.space.Roadmap
	for n := range lattice.Within(f.region.Bounds()) {
		p, c := lattice.Point(n), m.cellOf[n]
		w, seconds := &f.ways[c], float32(p.Dist(m.cells[c].middle)*m.cells[c].pace)
		if m.cells[c].shunned || seconds >= w.seconds || !f.region.Contains(p) {
			continue
		}
		if w.entry == none {
			w.entry, f.entries = int32(len(f.entries)), append(f.entries, Place{})
		}
		w.seconds, f.entries[w.entry] = seconds, Place{p, c, m.level}
	}
}

// spread is Dijkstra's search, backwards from the entries.
func (m *Map) spread(f *field) {
	var open frontier.Queue[int32]
	for _, entry := range f.entries {
		open.Push(entry.cell, float64(f.ways[entry.cell].seconds))
	}
	for open.Len() > 0 {
		c, cost := open.Pop()
		here := f.ways[c]
		if float32(cost) > here.seconds {
			continue
		}
		for _, in := range m.cells[c].ins {
			there := &f.ways[in.from]
			if seconds := here.seconds + in.seconds; seconds < there.seconds && (there.entry == none || there.via != none) {
				*there = way{seconds, c, here.entry}
				open.Push(in.from, float64(seconds))
			}
		}
	}
}

package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

// mostVisitorRows is how many visitors get a row each. In a crowd, those of a name share one.
const mostVisitorRows = 8

// Recording is what the panels show of a run. Call Add for the start and after each step,
// give Decided to the simulation's options, and call Finish at the end.
type Recording struct {
	fleet  *fleet.Fleet
	levels []*site.Site // lowest first
	now    float64
	result sim.Result

	tracks  []track // the robots', then one for each visitor's path
	rows    []row
	beliefs []*belief
	held    map[beliefKey]*belief
}

// track is where one agent went.
type track struct {
	name    string
	visitor bool
	radius  float64 // It is in metres.
	row     int
	points  []moment // the last is the latest, and the others are some way apart
}

type moment struct {
	t     float64
	at    site.Point
	level string
}

// row is the regions that an agent, or a crowd, was in.
type row struct {
	agent, label string
	stays        []stay
}

type stay struct {
	from, to float64
	in       []string
}

type beliefKey struct {
	robot string
	move  events.Move
}

// belief is a robot's belief in one move, for each stretch of time in which it had one.
type belief struct {
	beliefKey
	runs   [][]sample
	weight float64 // its sum over the ticks
}

type sample struct{ t, p float64 }

// NewRecording prepares to record a run of a fleet.
func NewRecording(f *fleet.Fleet) *Recording {
	r := &Recording{fleet: f, held: map[beliefKey]*belief{}}
	for _, robot := range f.Robots {
		r.rows = append(r.rows, row{agent: robot.Name, label: robot.Name})
	}
	slices.SortFunc(r.rows, func(a, b row) int { return compareNumbered(a.label, b.label) })
	rowOf := func(label string) int { return slices.IndexFunc(r.rows, func(r row) bool { return r.label == label }) }
	for _, robot := range f.Robots {
		r.tracks = append(r.tracks, track{name: robot.Name, radius: f.Body(robot.Model).Radius, row: rowOf(robot.Name)})
	}
	total, seen := map[string]int{}, map[string]int{}
	for _, path := range f.Simulation.Paths {
		total[path.Visitor]++
	}
	for _, path := range f.Simulation.Paths {
		name := path.Visitor
		if seen[name]++; total[name] > 1 && !r.crowded() {
			name = fmt.Sprintf("%s %d", name, seen[name])
		}
		i := rowOf(name)
		if i < 0 {
			i, r.rows = len(r.rows), append(r.rows, row{agent: path.Visitor, label: name})
		}
		kind, _ := f.Visitor(path.Visitor)
		r.tracks = append(r.tracks, track{name: name, visitor: true, radius: kind.Radius, row: i})
	}
	return r
}

// compareNumbered puts r2 before r10.
func compareNumbered(a, b string) int {
	const digits = "0123456789"
	return cmp.Or(cmp.Compare(strings.TrimRight(a, digits), strings.TrimRight(b, digits)), cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

func (r *Recording) site(level string) *site.Site { return r.levels[r.fleet.LevelIndex(level)] }

// places lists every level's regions, and then the cabins.
func (r *Recording) places() (all []site.Region) {
	for _, level := range r.levels {
		all = append(all, level.Regions()...)
	}
	for _, lift := range r.fleet.Building.Lifts {
		all = append(all, cabin(lift))
	}
	return all
}

// regionsBelow counts the regions of the levels under one, so that a region has one colour in every panel.
func (r *Recording) regionsBelow(level string) (n int) {
	for _, lower := range r.levels[:r.fleet.LevelIndex(level)] {
		n += len(lower.Regions())
	}
	return n
}

func (r *Recording) crowded() bool { return len(r.fleet.Simulation.Paths) > mostVisitorRows }

// Add notes where everyone is now.
func (r *Recording) Add(w *world.World) {
	r.levels, r.now = r.levels[:0], w.Time()
	for _, level := range r.fleet.LevelNames() {
		r.levels = append(r.levels, w.Level(level))
	}
	in := make([][]string, len(r.rows))
	place := func(t *track, level string, at site.Point) {
		t.add(moment{r.now, at, level})
		in[t.row] = append(in[t.row], w.Level(level).RegionsAt(at)...)
		for _, lift := range w.Lifts {
			if slices.Contains(lift.Levels, level) && lift.Cabin.Contains(at) {
				in[t.row] = append(in[t.row], lift.Name)
			}
		}
	}
	for i, robot := range w.Robots {
		place(&r.tracks[i], robot.Level, robot.Pose.Point())
	}
	for _, v := range w.Visitors {
		place(&r.tracks[len(w.Robots)+v.Track], v.Level, v.At)
	}
	for i, regions := range in {
		slices.Sort(regions)
		r.rows[i].add(r.now, slices.Compact(regions))
	}
}

func (t *track) add(m moment) {
	const apart = 0.04 // metres
	if n := len(t.points); n >= 2 && m.level == t.points[n-2].level && t.points[n-1].at.Dist(t.points[n-2].at) < apart {
		t.points = t.points[:n-1]
	}
	t.points = append(t.points, m)
}

// during returns the part of a track that covers a stretch of time.
func (t *track) during(from, to float64) []moment {
	first, last := 0, len(t.points)
	for first+1 < last && t.points[first+1].t <= from {
		first++
	}
	for last-1 > first && t.points[last-2].t >= to {
		last--
	}
	return t.points[first:last]
}

func (r *row) add(now float64, in []string) {
	if n := len(r.stays); n > 0 {
		if r.stays[n-1].to = now; slices.Equal(r.stays[n-1].in, in) {
			return
		}
	}
	r.stays = append(r.stays, stay{now, now, in})
}

// Decided notes a robot's beliefs. It suits [sim.Options].
func (r *Recording) Decided(robot string, d events.Decision) {
	const step = 0.005 // the least change worth a point
	for _, b := range d.Beliefs {
		key := beliefKey{robot, b.Move}
		held := r.held[key]
		if held == nil {
			held = &belief{beliefKey: key}
			r.held[key], r.beliefs = held, append(r.beliefs, held)
		}
		held.weight += b.P
		if n := len(held.runs); n == 0 || r.now-held.runs[n-1][len(held.runs[n-1])-1].t > 1.5*events.Period.Seconds() {
			held.runs = append(held.runs, nil)
		}
		run := &held.runs[len(held.runs)-1]
		if n := len(*run); n >= 2 && math.Abs((*run)[n-1].p-(*run)[n-2].p) < step && math.Abs(b.P-(*run)[n-2].p) < step {
			*run = (*run)[:n-1]
		}
		*run = append(*run, sample{r.now, b.P})
	}
}

// Finish notes the broken rules and the collisions.
func (r *Recording) Finish(result sim.Result) { r.result = result }

// involves reports whether an agent's own rule was broken, or it broke another's.
func involves(b sim.Breach, agent string) bool {
	return slices.Contains(b.By, agent) || b.Robot == agent && !b.Assumption
}

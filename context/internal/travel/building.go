package travel

import (
	"fmt"
	"math"
	"sync"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// BoardingTakes is the seconds that a ride needs beside the cabin's travel and the drive to it:
// for its doors, for turning round, and for the change of map.
const BoardingTakes = 10

// Building is a [Map] for each level, joined by the lifts that the robot fits in. It is not safe for concurrent use.
type Building struct {
	floor    *floor.Floor
	levels   []func() *Map
	landings []landing
	journeys map[string][]onward // by region, with the usual waits
}

// landing is a lift's cabin on one level.
type landing struct {
	lift  *fleet.Lift
	level int
	name  string // of the level
	berth site.Circle
}

// onward is the quickest way to a goal for a robot that rides from a landing.
type onward struct {
	seconds float64
	exit    int // the landing that it rides to
	end     Place
}

// NewBuilding joins a robot's spaces, which are by level. Each is visited when it is first needed.
func NewBuilding(f *floor.Floor, spaces []*space.Space, shunned []site.Area) *Building {
	b := &Building{floor: f, journeys: map[string][]onward{}}
	for level, s := range spaces {
		b.levels = append(b.levels, sync.OnceValue(func() *Map {
			m := New(s, shunned)
			m.level = level
			return m
		}))
		for i, lift := range f.Config.Building.Lifts {
			if berth, ok := s.Berth(lift); ok {
				b.landings = append(b.landings, landing{&f.Config.Building.Lifts[i], level, s.Level, berth})
			}
		}
	}
	return b
}

// Locate returns the place of a robot that stands at a point of a level.
func (b *Building) Locate(level string, p site.Point) Place {
	return b.levels[b.floor.Config.LevelIndex(level)]().Locate(p)
}

// Drive is [Map.Drive] for a region on any level. It allows for calling each lift, and for no queue.
func (b *Building) Drive(from Place, region string) (seconds float64, to Place) {
	if seconds, to = b.levels[from.level]().Drive(from, region); !math.IsInf(seconds, 1) || len(b.landings) == 0 {
		return seconds, to
	}
	usual := func(l fleet.Lift) float64 {
		return b.floor.Config.RideTakes(l, l.Levels[0], l.Levels[len(l.Levels)-1]) / 2
	}
	if b.journeys[region] == nil {
		if len(b.journeys) == mostFields {
			clear(b.journeys)
		}
		goal, _ := b.floor.Region(region)
		b.journeys[region] = b.solve(goal.Level, func(m *Map, p Place) (float64, Place) { return m.Drive(p, region) }, usual)
	}
	ways := b.journeys[region]
	if first, seconds := b.first(from, ways, usual); first >= 0 {
		return seconds, ways[first].end
	}
	return seconds, from
}

// Leg is how a journey begins.
type Leg struct {
	Lift, To string  // They are empty if the robot can drive all the way.
	Seconds  float64 // It is the drive to the cabin.
}

// Journey returns the first leg of the quickest way to a point. wait gives the seconds until a
// lift could be had, or +Inf. A robot that needs no lift takes none.
func (b *Building) Journey(from Place, level string, goal site.Point, wait func(fleet.Lift) float64) (leg Leg, ok bool) {
	arrive := func(m *Map, p Place) (float64, Place) {
		return m.driveTo(p, site.Circle{Centre: goal, Radius: roadmap.Step})
	}
	if b.floor.Config.LevelIndex(level) == from.level {
		if seconds, _ := arrive(b.levels[from.level](), from); !math.IsInf(seconds, 1) {
			return Leg{}, true
		}
	}
	ways := b.solve(level, arrive, wait)
	first, _ := b.first(from, ways, wait)
	if first < 0 {
		return Leg{}, false
	}
	return Leg{b.landings[first].lift.Name, b.landings[ways[first].exit].name, b.reach(from, first)}, true
}

// reach is the seconds of driving from a place to a landing.
func (b *Building) reach(from Place, i int) float64 {
	l := b.landings[i]
	if l.level != from.level {
		return math.Inf(1)
	}
	seconds, _ := b.levels[l.level]().driveTo(from, l.berth)
	return seconds
}

// first picks the landing to make for, or -1. A lift comes while the robot drives to it.
func (b *Building) first(from Place, ways []onward, wait func(fleet.Lift) float64) (best int, least float64) {
	const preferNear = 0.1 // So of two lifts that come equally late, the nearer is taken.
	best, least = -1, math.Inf(1)
	for i, l := range b.landings {
		if drive := b.reach(from, i); !math.IsInf(drive, 1) {
			if seconds := drive + (1-preferNear)*max(0, wait(*l.lift)-drive) + ways[i].seconds; seconds < least {
				best, least = i, seconds
			}
		}
	}
	return best, least
}

// solve finds the way on from each landing, by Dijkstra's search backwards from a goal.
func (b *Building) solve(level string, arrive func(*Map, Place) (float64, Place), wait func(fleet.Lift) float64) []onward {
	const never = math.MaxFloat64
	// leaving is for a robot that has just arrived at a landing, and riding for one that is about to set off.
	leaving, riding, settled := make([]onward, len(b.landings)), make([]onward, len(b.landings)), make([]bool, len(b.landings))
	cabin := func(l landing) Place { return b.levels[l.level]().Locate(l.berth.Centre) }
	for i, l := range b.landings {
		if leaving[i].seconds, riding[i].seconds = math.Inf(1), math.Inf(1); l.level == b.floor.Config.LevelIndex(level) {
			leaving[i].seconds, leaving[i].end = arrive(b.levels[l.level](), cabin(l))
		}
	}
	for {
		exit, least := -1, never
		for i, way := range leaving {
			if !settled[i] && way.seconds < least {
				exit, least = i, way.seconds
			}
		}
		if exit < 0 {
			return riding
		}
		settled[exit] = true
		if at := cabin(b.landings[exit]); b.levels[at.level]().cells[at.cell].shunned {
			continue // To ride there is to enter it.
		}
		for i, entry := range b.landings {
			seconds := least + BoardingTakes + b.floor.Config.RideTakes(*entry.lift, entry.name, b.landings[exit].name)
			if entry.lift != b.landings[exit].lift || i == exit || seconds >= riding[i].seconds {
				continue
			}
			riding[i] = onward{seconds, exit, leaving[exit].end}
			for j, before := range b.landings {
				if before.level != entry.level || j == i {
					continue
				}
				if changing := b.reach(cabin(before), i) + max(0, wait(*entry.lift)) + seconds; changing < leaving[j].seconds {
					leaving[j] = onward{seconds: changing, end: riding[i].end}
				}
			}
		}
	}
}

// driveTo is [Map.Drive] for a disc.
func (m *Map) driveTo(from Place, disc site.Circle) (float64, Place) {
	return m.drive(from, m.field(fmt.Sprint("\n", disc), site.Region{Shape: site.Shape{Circle: &disc}}, true)) // No region's name has a new line.
}

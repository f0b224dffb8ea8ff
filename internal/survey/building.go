package survey

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// Landings lists where robots come onto a level by lift: the middles of the cabins that serve it.
func Landings(c fleet.Config, level string) (all []site.Point) {
	for _, lift := range c.Building.Lifts {
		if slices.Contains(lift.Levels, level) {
			all = append(all, lift.Centre())
		}
	}
	return all
}

// nearFixture reports whether a robot that stood at a point of a level would be in the way at a door or a lift.
func nearFixture(c fleet.Config, level string, p site.Point) bool {
	const fromDoor, fromLift = 1.25, 2.5 // metres
	return slices.ContainsFunc(c.Building.Doors, func(d fleet.Door) bool { return c.Level(d.Level) == level && d.Distance(p) < fromDoor }) ||
		slices.ContainsFunc(c.Building.Lifts, func(l fleet.Lift) bool { return slices.Contains(l.Levels, level) && l.Cabin.Distance(p) < fromLift })
}

// LiftsFrom names the lifts whose cabins a body can drive into from a point on a level.
func LiftsFrom(c fleet.Config, level string, s *space.Space, from site.Point) (names []string) {
	if len(c.Building.Lifts) == 0 {
		return nil
	}
	cover := Cover(s, []site.Point{from})
	for _, lift := range c.Building.Lifts {
		cell := lift.Centre().Sub(cover.Origin.Point()).Scale(1 / cover.Resolution)
		if slices.Contains(lift.Levels, level) && cover.At(int(cell.X), int(cell.Y)) == Open {
			names = append(names, lift.Name)
		}
	}
	return names
}

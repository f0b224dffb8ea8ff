package fold

import (
	"cmp"
	"reflect"

	"github.com/hedgefleet/hedge/context/internal/traffic"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/turns"
)

// building is what the fold remembers of doors, lifts and fire alarms.
type building struct {
	Doors map[string]*door `json:",omitempty"`
	Lifts map[string]*lift `json:",omitempty"`
	Fires []events.Fire    `json:",omitempty"` // They are on, one for each who raised it.
}

// restoreLevels sets up each level's traffic, and puts the robots on their levels.
func (f *Fold) restoreLevels(s snapshot, before *floor.Floor) {
	config := f.floor.Config
	changed := before != nil && (!reflect.DeepEqual(before.Config.Site, config.Site) || !reflect.DeepEqual(before.Config.Building, config.Building))
	for i, level := range config.LevelNames() {
		saved := s.Upper[level]
		if i == 0 {
			saved = s.Traffic
		}
		if changed {
			saved = saved.Bodies() // Routes were for the old floor, and robots claim again.
		}
		spaces := map[string]*space.Space{}
		for _, r := range f.robots {
			spaces[r.name] = f.floor.Space(r.name, level)
		}
		f.traffic = append(f.traffic, traffic.New(spaces, turns.Zones(config, f.floor.Level(level)), saved))
	}
	for _, r := range f.robots {
		robot, _ := config.Robot(r.name)
		if r.Report != nil && f.floor.Level(r.Report.Level) != nil {
			robot.Level = r.Report.Level
		}
		f.setLevel(r, robot.Level)
		if r.Ride != nil && !f.offers(r.Ride) {
			r.rider = rider{}
		}
	}
	f.state.Doors = keep(s.Doors, config.Building.Doors, func(d fleet.Door) string { return d.Name })
	f.state.Lifts = keep(s.Lifts, config.Building.Lifts, func(l fleet.Lift) string { return l.Name })
	if f.showVisitors(); before != nil {
		for _, t := range f.traffic {
			t.Mend()
		}
	}
}

// keep returns an entry for each item, with what was remembered under its name.
func keep[State, Item any](saved map[string]*State, items []Item, name func(Item) string) map[string]*State {
	kept := map[string]*State{}
	for _, item := range items {
		kept[name(item)] = cmp.Or(saved[name(item)], new(State))
	}
	return kept
}

func (f *Fold) saveLevels(s *snapshot) {
	for i, t := range f.traffic {
		if i == 0 {
			s.Traffic, s.Upper = t.State(), map[string]traffic.State{}
		} else {
			s.Upper[f.floor.Config.LevelNames()[i]] = t.State()
		}
	}
}

func (r *robot) level() string { return r.space.Level }

// setLevel puts a robot on a level, and takes it off any other.
func (f *Fold) setLevel(r *robot, level string) {
	r.space, r.traffic = f.floor.Space(r.name, level), f.traffic[f.floor.Config.LevelIndex(level)]
	for _, t := range f.traffic {
		if t != r.traffic {
			t.Remove(r.name)
		}
	}
}

// followLevel believes a robot that says that it is on another level.
func (f *Fold) followLevel(r *robot) {
	if f.floor.Config.Level(r.Report.Level) == r.level() {
		return
	}
	f.setLevel(r, r.Report.Level)
	r.Grant, r.Refuge, r.Shut = nil, nil, shutGoals{}
	switch {
	case r.Ride.Aboard() && r.Ride.To == r.level():
		f.reach(r, events.RideLeaving)
	case r.Ride != nil:
		f.endRide(r) // It has been carried.
	}
	r.reconsider()
	f.notify(r.name)
}

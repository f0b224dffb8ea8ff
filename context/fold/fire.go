package fold

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// FireNews puts a fire signal into the form that the log keeps, and reports whether it changes
// anything. One that names only levels of some other building is no alarm here.
func (f *Fold) FireNews(fire events.Fire) (events.Fire, bool) {
	var own []string
	for _, level := range f.floor.Config.Building.Levels {
		if slices.Contains(fire.Levels, level.Name) {
			own = append(own, level.Name)
		}
	}
	if fire.On = fire.On && (len(fire.Levels) == 0 || len(own) > 0); !fire.On {
		own = nil
	}
	fire.Levels = own
	i := slices.IndexFunc(f.state.Fires, func(known events.Fire) bool { return known.By == fire.By })
	return fire, fire.On != (i >= 0) || i >= 0 && !slices.Equal(own, f.state.Fires[i].Levels)
}

func (f *Fold) fire(source events.Source, signal events.Fire) {
	operator := source.Role == events.RoleOperator
	if operator {
		signal.By = fleet.Operator
	}
	fire, _ := f.FireNews(signal)
	if signal.On && (!fire.On || operator && len(fire.Levels) < len(signal.Levels)) {
		f.reject("the fleet has no such level, or one is named twice; the fire alarm is raised for all")
		fire.On, fire.Levels = true, nil
	}
	f.state.Fires = slices.DeleteFunc(slices.Clone(f.state.Fires), func(known events.Fire) bool { return known.By == fire.By || operator && !fire.On })
	if fire.On {
		f.state.Fires = append(f.state.Fires, fire)
	}
	var texts []string
	for _, on := range f.state.Fires {
		texts = append(texts, "fire alarm from "+on.By+" for "+cmp.Or(strings.Join(on.Levels, ", "), "the whole site"))
	}
	text := strings.Join(texts, "; ")
	if text != "" {
		text += "; robots there leave lifts and doorways, and park"
	}
	f.setAlarm(events.AlarmFire, text)
	for _, r := range f.robots {
		if !f.burns(r.level()) {
			r.Refuge, r.Blocked = nil, nil
		}
		r.reconsider()
	}
}

// burns reports whether a fire alarm is on for a level.
func (f *Fold) burns(level string) bool {
	config := &f.floor.Config
	return slices.ContainsFunc(f.state.Fires, func(fire events.Fire) bool {
		return len(fire.Levels) == 0 || slices.ContainsFunc(fire.Levels, func(name string) bool { return config.LevelIndex(name) == config.LevelIndex(level) })
	})
}

// refuge is where a robot parks during a fire: in a parking region near by or else wherever it
// is in nobody's way, and on this side of any door if it can.
func (f *Fold) refuge(r *robot) *site.Point {
	const reach = 15 // metres
	parking := func(p site.Point) bool {
		return slices.ContainsFunc(r.space.Site.RegionsAt(p), func(name string) bool { return slices.Contains(f.parking, name) })
	}
	from, anywhere := r.Report.Pose.Point(), func(site.Point) bool { return true }
	doors := func() []fleet.Door { return f.doorsOn(r.level(), func(*door) bool { return true }) }
	if r.Refuge == nil && len(f.parking) > 0 {
		r.Refuge = f.findSpot(r, from, reach, doors(), parking)
	}
	if r.Refuge == nil {
		r.Refuge = f.findSpot(r, from, reach, doors(), anywhere)
	}
	if r.Refuge == nil {
		r.Refuge = cmp.Or(f.findSpot(r, from, reach, nil, anywhere), &from)
	}
	return r.Refuge
}

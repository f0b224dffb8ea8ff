package fold

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// trackers names those that have said that they watch for a visitor.
type trackers struct {
	Alive, Silent []string `json:",omitempty"`
}

// Trackers lists those that the log takes to watch for a visitor, and those that did and have fallen silent.
func (f *Fold) Trackers(visitor string) (alive, silent []string) {
	return f.state.Trackers[visitor].Alive, f.state.Trackers[visitor].Silent
}

func (f *Fold) sighted(s events.Sighted) bool {
	if _, known := f.floor.Config.Visitor(s.Visitor); !known {
		return false
	}
	f.state.Visitors[s.Visitor] = s.In
	f.changeTrackers(func(all map[string]trackers) {
		if all[s.Visitor] = (trackers{s.Trackers, s.Silent}); len(s.Trackers)+len(s.Silent) == 0 {
			delete(all, s.Visitor)
		}
	})
	f.showVisitor(s.Visitor)
	f.notify(s.Visitor)
	return true
}

// changeTrackers changes who watches for visitors, and raises, rewords or clears the alarm about them.
func (f *Fold) changeTrackers(change func(map[string]trackers)) {
	if f.state.Trackers == nil {
		f.state.Trackers = map[string]trackers{}
	}
	before := f.trackerAlarms()
	change(f.state.Trackers)
	if after := f.trackerAlarms(); len(after) > 0 && !slices.Equal(after, before) {
		f.emit(after[0])
	} else if len(after) < len(before) {
		before[0].Cleared = true
		f.emit(before[0])
	}
}

// trackerAlarms is the fleet's one alarm about silent trackers, if there are any.
func (f *Fold) trackerAlarms() []events.Alarm {
	var silent, unseen []string
	for _, visitor := range slices.Sorted(maps.Keys(f.state.Trackers)) {
		if f.unseen(visitor) {
			silent, unseen = append(silent, f.state.Trackers[visitor].Silent...), append(unseen, visitor)
		}
	}
	if len(silent) == 0 {
		return nil
	}
	const mostNamed = 10
	slices.Sort(silent)
	list := func(names []string) string { return strings.Join(names[:min(len(names), mostNamed)], ", ") }
	text := fmt.Sprintf("tracker %s is not heard, so robots act as if %s could be anywhere", list(slices.Compact(silent)), list(unseen))
	return []events.Alarm{{Kind: events.AlarmTracker, Text: text}}
}

func (f *Fold) unseen(visitor string) bool { return len(f.state.Trackers[visitor].Silent) > 0 }

// mayHold lists the regions that may hold a visitor. With a tracker silent that is all of them,
// and at once: someone who was never sighted may be about to walk in.
func (f *Fold) mayHold(visitor string) []string {
	if !f.unseen(visitor) {
		return f.state.Visitors[visitor]
	}
	var all []string
	for _, region := range f.floor.Config.Site.Regions {
		all = append(all, region.Name)
	}
	return all
}

// presumes is [Fold.holds] for a robot's game. A visitor who may be anywhere is wherever a
// guarantee could suffer by it, and nowhere that one would need them, as an escort is needed.
// Breaches are judged without this, by what was seen.
func (f *Fold) presumes(r *robot, atom ltl.Atom) bool {
	if visitor, _, placed := f.floor.Config.At(atom, r.name); !placed || !f.unseen(visitor) {
		return f.holds(r, atom)
	}
	config, _ := f.floor.Config.Robot(r.name)
	needed := false
	for _, rule := range config.Guarantee {
		formula, _ := rule.Formula() // The configuration is valid.
		if formula.Negates(atom) {
			return true
		}
		needed = needed || ltl.Not(formula).Negates(atom)
	}
	return !needed && f.holds(r, atom)
}

// showVisitors tells a new traffic where the configuration's visitors are.
func (f *Fold) showVisitors() {
	for _, visitor := range f.floor.Config.Visitors {
		f.showVisitor(visitor.Name)
	}
}

func (f *Fold) showVisitor(name string) {
	for _, t := range f.traffic {
		t.Sighted(name, f.mayHold(name))
	}
}

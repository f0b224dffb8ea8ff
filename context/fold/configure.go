package fold

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/context/internal/traffic"
	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/monitor"
)

// configure puts a configuration in force. Robots, orders and routes carry over
// wherever they still make sense, so robots can join and leave a running fleet.
func (f *Fold) configure(e events.Event) bool {
	before, next := f.floor, f.snapshot()
	next.Config = e
	var fresh Fold
	if err := fresh.restore(next, before); err != nil {
		f.reject("the new configuration cannot be used: %v", err)
		return false
	}
	fresh.cause = f.cause
	*f = fresh
	for _, r := range f.robots {
		r.reconsider()
	}
	f.state.AssignAt = 0
	f.dropLeftovers(before)
	f.reviewOrders()
	return true
}

// dropLeftovers forgets visitors that a new configuration does not have, and turns off the
// signals that have gone, have changed hands, or are no longer in their robot's rules.
func (f *Fold) dropLeftovers(before *floor.Floor) {
	config := f.floor.Config
	maps.DeleteFunc(f.state.Visitors, func(name string, _ []string) bool {
		_, known := config.Visitor(name)
		return !known
	})
	f.changeTrackers(func(all map[string]trackers) {
		maps.DeleteFunc(all, func(name string, _ trackers) bool {
			_, known := config.Visitor(name)
			return !known
		})
	})
	for _, name := range slices.Sorted(maps.Keys(f.state.Signals)) {
		was, _ := before.Config.Signal(name)
		now, _ := config.Signal(name)
		if r := f.state.Robots[now.By]; now.By != was.By || r != nil && !r.player.Sets(name) {
			f.setSignal(name, false, was.By)
			delete(f.state.Signals, name)
		}
	}
}

// snapshot is a Fold's stored form.
type snapshot struct {
	state
	Players  map[string]game.Memory
	Monitors map[string]monitor.Memory
	Traffic  traffic.State            // of the lowest level
	Upper    map[string]traffic.State `json:",omitempty"` // of the others
}

func (f *Fold) snapshot() snapshot {
	s := snapshot{state: f.state, Players: map[string]game.Memory{}, Monitors: map[string]monitor.Memory{}}
	for _, r := range f.robots {
		s.Players[r.name], s.Monitors[r.name] = r.player.Memory(), r.monitor.Memory()
	}
	f.saveLevels(&s)
	return s
}

// MarshalJSON takes a snapshot, from which a Fold goes on exactly as this one would.
// The fold must have been configured. Event stores keep snapshots, so every later
// release must read this form.
func (f *Fold) MarshalJSON() ([]byte, error) { return json.Marshal(f.snapshot()) }

// UnmarshalJSON replaces the fold with a snapshot.
func (f *Fold) UnmarshalJSON(data []byte) error {
	var s snapshot
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	var fresh Fold
	if err := fresh.restore(s, nil); err != nil {
		return err
	}
	*f = fresh
	return nil
}

// restore fills an empty fold from a snapshot, which was taken on the floor before if
// that is not nil. It changes nothing that the snapshot shares until it cannot fail.
func (f *Fold) restore(s snapshot, before *floor.Floor) error {
	configured, _ := s.Config.Data.(events.Configured)
	var err error
	if f.floor, err = floor.Decode(configured.Fleet); err != nil {
		return err
	}
	f.state = s.state
	f.state.Robots, f.watchers = map[string]*robot{}, map[string][]*robot{}
	if before == nil && s.Facts != nil || before != nil && len(before.Domain.Facts) > 0 {
		f.domainState, _ = f.floor.Domain.Find(s.Facts) // or else the problem has changed, and starts afresh
	}
	f.state.Facts = append([]string{}, f.floor.Domain.States[f.domainState].Facts...)
	f.atlas = atlas{}
	for _, config := range f.floor.Config.Robots {
		r := &robot{}
		if old := s.Robots[config.Name]; old != nil {
			*r = *old
		}
		r.space = f.floor.Space(config.Name, config.Level)
		rules, err := game.Compile(f.floor, r.space, config)
		if err == nil {
			err = rules.Fits()
		}
		if err == nil {
			r.monitor, err = monitor.New(f.floor.Config, config, s.Monitors[config.Name])
		}
		if err != nil {
			return fmt.Errorf("the rules of %s: %w", config.Name, err)
		}
		r.name, r.model, r.player = config.Name, config.Model, game.NewPlayer(rules, s.Players[config.Name])
		r.power, r.start = newPower(f.floor.Config, config, r.power), config.Start.Point()
		r.travel = sync.OnceValue(func() *travel.Building { return f.atlas.building(f.floor, r.space.Body, shunned(rules)) })
		r.startsIn = r.space.Site.RegionsAt(config.Start.Point())
		f.robots, f.state.Robots[r.name] = append(f.robots, r), r
		for _, party := range r.monitor.Parties() {
			f.watchers[party] = append(f.watchers[party], r)
		}
	}

	f.restoreLevels(s, before)
	if f.state.Visitors == nil {
		f.state.Visitors, f.state.Signals = map[string][]string{}, map[string]bool{}
	}
	f.survey()
	f.restoreOrders()
	f.requests = make(map[uuid.UUID]bool, len(f.state.Requests))
	for _, id := range f.state.Requests {
		f.requests[id] = true
	}
	return nil
}

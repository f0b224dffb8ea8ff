package standin

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// Resume puts the robots where the fleet last heard of them. Call it before serving them.
func (s *Fleet) Resume(status events.Status) {
	for _, r := range status.Robots {
		if r.Pose != nil && s.robots[r.Name] != nil {
			s.resumeLevel(r.Name, r.Level)
			s.place(r.Name, *r.Pose, r.Power.Docked)
		}
	}
}

func (s *Fleet) resumeLevel(name, level string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if r := s.robots[name]; slices.Contains(r.levels, level) {
		r.body.Level, r.loadedMap = level, level
	}
}

// Play acts as the site's tracker and operator until the context ends. The scenario's time
// starts once every robot is ready; its orders and signals are given only to a fleet that
// has never had an order. Faults of the broker, the service and the agents are for the lockstep simulator.
func (s *Fleet) Play(ctx context.Context, tracker, operator *broker.Conn) error {
	plan, err := floor.New(s.scenario.Config)
	if err != nil {
		return err
	}
	tracked := make(chan struct{})
	go func() {
		defer close(tracked)
		if !s.options.People {
			s.track(ctx, tracker, plan.TileSide())
		}
	}()
	s.operate(ctx, operator)
	if s.options.Repeat {
		s.repeat(ctx)
	}
	<-tracked
	return nil
}

// until tries something every tick until it works or the context ends.
func until(ctx context.Context, works func() bool) {
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for ; ctx.Err() == nil; <-ticker.C {
		if works() {
			return
		}
	}
}

func (s *Fleet) track(ctx context.Context, conn *broker.Conn, tileSide float64) {
	var watching events.Watching
	for _, v := range s.scenario.Visitors {
		watching.Visitors = append(watching.Visitors, v.Name)
	}
	alive, _ := json.Marshal(watching) // Names cannot fail.
	tracker := conn.Source().Name
	// What is published while the broker is away is lost.
	until(ctx, func() bool {
		s.mu.Lock()
		visitors, playing, down := slices.Clone(s.world.Visitors), s.playing, s.world.TrackerDown
		s.mu.Unlock()
		if down {
			return false
		}
		for _, v := range visitors {
			sighting := events.Sighting{Visitor: v.Name, Track: v.Track, Level: v.Level, At: v.At.Round(0.001)}
			if playing {
				sighting.Velocity = v.Velocity.Round(0.001)
			}
			if data, err := json.Marshal(sighting); err == nil && !v.Untracked {
				_ = conn.NATS().Publish(events.TileAt(v.At, tileSide).SightingSubject(tracker), data)
			}
		}
		_ = conn.NATS().Publish(events.WatchingSubject(tracker), alive)
		return false
	})
}

func (s *Fleet) operate(ctx context.Context, conn *broker.Conn) {
	var status events.Status
	until(ctx, func() bool {
		var err error
		status, err = conn.Status(ctx)
		return err == nil && !slices.ContainsFunc(status.Robots, func(r events.RobotStatus) bool {
			return r.Doing == events.Absent || r.Doing == events.Silent || r.Doing == events.Stopped
		})
	})
	s.mu.Lock()
	s.playing = true
	s.mu.Unlock()
	if len(status.Orders) > 0 {
		return
	}
	for _, r := range requests(s.scenario.Simulation) {
		until(ctx, func() bool {
			s.mu.Lock()
			defer s.mu.Unlock()
			return s.world.Time() >= r.at
		})
		fact := events.New(conn.Source(), time.Now(), r.data)
		until(ctx, func() bool {
			_, err := conn.Append(ctx, fact)
			return err == nil
		})
	}
}

// repeat starts the visitors' paths again whenever the last has ended.
func (s *Fleet) repeat(ctx context.Context) {
	var end float64
	for _, path := range s.scenario.Simulation.Paths {
		end = max(end, path.Points[len(path.Points)-1].T)
	}
	until(ctx, func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.world.Time() >= end {
			s.world.Ticks = 0
		}
		return false
	})
}

type request struct {
	at   float64
	data events.Payload
}

func requests(scenario fleet.Simulation) (all []request) {
	for _, change := range scenario.Signals {
		all = append(all, request{change.At, events.Switch{Signal: change.Signal, On: change.On}})
	}
	for _, o := range scenario.Orders {
		all = append(all, request{o.At, o.Request()})
	}
	slices.SortStableFunc(all, func(a, b request) int { return cmp.Compare(a.at, b.at) })
	return all
}

package sense

import (
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// A person stands who has been slow for a moment, or has stayed in one place for longer.
const (
	slowBelow = 0.08 // m/s
	slowFor   = 1500 // milliseconds
	swayUpTo  = 0.25 // metres from where they have been of late
	swayFor   = 3000 // milliseconds
	ofLate    = 2.0  // seconds

	mostStanding = 64 // So many are remembered out of sight.
)

// Person is a visitor, or something that only the lidar sees, at one moment.
type Person struct {
	Name         string
	Track        int
	At, Velocity site.Point
	Radius       float64
	Unreported   bool // No tracker tells of them.
}

// Spot is where a person has been of late. If they stand, it outlasts hearing of them.
type Spot struct {
	Name       string
	Track      int
	Unreported bool `json:",omitempty"`
	Body
	Since, FastAt, SeenAt int64
	Stands                bool        `json:",omitempty"`
	Claimed               *site.Point `json:",omitempty"` // The robot's route was planned round them there.
	FacedAt               int64       `json:",omitempty"` // The robot has stood in a passage beside them since then.
}

// Watch takes in the people of a tick. Any that a tracker reports within some metres of the
// robot are among them.
func (s *Surroundings) Watch(people []Person, robot site.Point, complete, seconds float64, now int64) {
	for _, p := range people {
		spot := s.spot(p.Name, p.Track)
		if spot == nil {
			s.Spots = append(s.Spots, Spot{Name: p.Name, Track: p.Track, Unreported: p.Unreported, Body: Body{p.At, p.Radius}, Since: now, FastAt: now})
			spot = &s.Spots[len(s.Spots)-1]
		}
		spot.follow(p, seconds, now)
		if spot.Claimed != nil && (!spot.Stands || spot.Claimed.Dist(spot.At) > swayUpTo/2) {
			spot.Claimed, s.Vanished = nil, true
		}
	}
	excess := len(s.Spots) - len(people) - mostStanding
	s.dropSpots(func(spot *Spot) bool {
		if spot.SeenAt == now {
			return false
		}
		excess--
		replaced := slices.ContainsFunc(people, func(p Person) bool { return p.At.Dist(spot.At) < spot.Radius })
		return !spot.Stands || excess >= 0 || replaced || now-spot.SeenAt > forgetAfter || !spot.Unreported && spot.At.Dist(robot) < complete
	})
}

func (s *Spot) follow(p Person, seconds float64, now int64) {
	if s.SeenAt = now; p.Velocity.Len() > slowBelow {
		s.FastAt = now
	}
	slow := now-s.FastAt >= slowFor
	if p.At.Dist(s.At) > swayUpTo {
		s.At, s.Since, s.Stands = p.At, now, false
	} else if !s.Stands && slow {
		s.At, s.Stands = p.At, true
	}
	s.At = s.At.Lerp(p.At, min(1, max(0, seconds)/ofLate)).Round(1e-4)
	s.Stands = s.Stands || now-s.Since >= swayFor
}

func (s *Surroundings) spot(name string, track int) *Spot {
	for i := range s.Spots {
		if spot := &s.Spots[i]; spot.Track == track && spot.Name == name {
			return spot
		}
	}
	return nil
}

// Stands reports whether a person is to be routed round like furniture.
func (s *Surroundings) Stands(name string, track int) bool {
	spot := s.spot(name, track)
	return spot != nil && spot.Stands
}

func (s *Surroundings) dropSpots(gone func(*Spot) bool) {
	s.Spots = slices.DeleteFunc(s.Spots, func(spot Spot) bool {
		drop := gone(&spot)
		s.Vanished = s.Vanished || drop && spot.Claimed != nil
		return drop
	})
}

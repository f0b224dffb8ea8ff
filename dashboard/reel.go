package dashboard

import (
	"encoding/json"
	"slices"
	"sort"

	"github.com/klauspost/compress/s2"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// thoughtEvery is the most milliseconds between the thoughts that a reel keeps.
const thoughtEvery = 250

// reel is what is worth showing of one robot's ticks, in order of time.
type reel []clip

// clip comes from one [events.Ticks], and is never empty.
type clip struct {
	poses    []sample
	thoughts []byte // compressed JSON: they are most of a log, and needed for one robot at a time
}

type sample struct {
	time  int64
	pose  site.Pose
	speed float64
}

func newClip(ticks []events.Tick) (clip, error) {
	c := clip{poses: make([]sample, len(ticks))}
	var thoughts []thought
	for i, tick := range ticks {
		at, d := tick.Saw.Time, tick.Decided
		c.poses[i] = sample{at, tick.Saw.Pose, d.State.Speed}
		if i == 0 || d.Game != nil || at-thoughts[len(thoughts)-1].Time >= thoughtEvery {
			thoughts = append(thoughts, thought{Time: at, Beliefs: d.Beliefs, Limited: d.Limited, Solve: d.Solve, Game: d.Game})
		}
	}
	text, err := json.Marshal(thoughts)
	c.thoughts = slices.Clone(s2.EncodeBetter(nil, text))
	return c, err
}

func (c clip) bytes() int { return len(c.thoughts) + 40*len(c.poses) }

// upTo returns the clips that have begun by a time.
func (r reel) upTo(at int64) reel {
	return r[:sort.Search(len(r), func(i int) bool { return r[i].poses[0].time > at })]
}

func (r reel) with(c clip) reel { return slices.Insert(r, len(r.upTo(c.poses[0].time)), c) }

// sample returns the last pose up to a time.
func (r reel) sample(at int64) (last sample, ok bool) {
	if r = r.upTo(at); len(r) == 0 {
		return sample{}, false
	}
	for _, s := range r[len(r)-1].poses {
		if s.time <= at {
			last = s
		}
	}
	return last, true
}

// thoughts returns at least those of the [pastShown] before a time.
func (r reel) thoughts(at int64) ([]thought, error) {
	var all []thought
	for _, c := range r.upTo(at)[max(0, len(r.upTo(at-pastShown.Milliseconds()))-1):] {
		var some []thought
		text, err := s2.Decode(nil, c.thoughts)
		if err == nil {
			err = json.Unmarshal(text, &some)
		}
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}

// Milliseconds: how often a visitor's place is kept, and how long it is shown for.
const (
	glimpseEvery = 100
	glimpseLife  = 300
)

// glimpses is where robots saw visitors, by slot of time. A log has no other record of that.
type glimpses map[int64][]glimpse

type glimpse struct {
	events.Sighting
	time int64
}

func (g glimpse) same(other glimpse) bool {
	return g.Visitor == other.Visitor && g.Track == other.Track
}

// add keeps what a robot saw in a tick, and returns roughly the bytes that this took.
func (g glimpses) add(saw events.Inputs, visitors map[string]bool) (bytes int) {
	for _, o := range saw.Others {
		seen := glimpse{events.Sighting{Visitor: o.Name, Track: o.Track, Level: saw.Level, At: o.At, Velocity: o.Velocity}, saw.Time - int64(o.Age*1000)}
		if slot := seen.time / glimpseEvery; visitors[o.Name] && !slices.ContainsFunc(g[slot], seen.same) {
			g[slot], bytes = append(g[slot], seen), bytes+128
		}
	}
	return bytes
}

func (g glimpses) at(time int64) []events.Sighting {
	var found []glimpse
	visitors := []events.Sighting{}
	for slot := time / glimpseEvery; slot >= (time-glimpseLife)/glimpseEvery; slot-- {
		for _, seen := range g[slot] {
			if seen.time <= time && !slices.ContainsFunc(found, seen.same) {
				seen.At = seen.At.Add(seen.Velocity.Scale(float64(time-seen.time) / 1000)).Round(0.001)
				found, visitors = append(found, seen), append(visitors, seen.Sighting)
			}
		}
	}
	sortVisitors(visitors)
	return visitors
}

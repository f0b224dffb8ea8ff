package tally

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	mostApproaches = 10
	oldestNews     = 0.3              // Seconds after which where another was says too little of where it is.
	lateTicks      = 10 * time.Minute // A lost link may hold ticks up for so long.
)

// Approach is the nearest that a robot came to another robot or to a visitor, as it knew both places.
type Approach struct {
	Gap   float64    `json:"gap"` // metres between their bodies
	At    float64    `json:"at"`
	Robot string     `json:"robot"`
	Other string     `json:"other"`
	Place site.Point `json:"place"`
	Level string     `json:"level,omitempty"`
}

// approaches keeps the nearest few, one for each pair, the nearest first.
type approaches []Approach

func (list approaches) admits(gap float64) bool {
	return len(list) < mostApproaches || gap < list[len(list)-1].Gap
}

func (list approaches) with(a Approach) approaches {
	i := slices.IndexFunc(list, func(b Approach) bool {
		return a.Robot == b.Robot && a.Other == b.Other || a.Robot == b.Other && a.Other == b.Robot
	})
	switch {
	case i < 0:
		list = append(list, a)
	case a.Gap < list[i].Gap:
		list[i] = a
	default:
		return list
	}
	slices.SortStableFunc(list, func(a, b Approach) int { return cmp.Compare(a.Gap, b.Gap) })
	return list[:min(len(list), mostApproaches)]
}

// A glimpse is where a robot was in one tick, and where it had another to be.
type glimpse struct {
	time    int64
	own, at site.Point
	other   []byte
	level   string
	age     float64
}

func (t *Tally) addTicks(e events.Event) error {
	r := t.robots[e.Source.Name]
	if r == nil || t.config.Site.Road != nil { // Cars are no discs.
		return nil
	}
	see := func(g glimpse) {
		radius, known := t.radii[string(g.other)]
		gap := tidy(g.own.Dist(g.at) - r.body.Radius - radius)
		if at := time.UnixMilli(g.time); known && g.age <= oldestNews && gap*0 == 0 && t.closest.admits(gap) && t.within(at) {
			t.closest = t.closest.with(Approach{gap, at.Sub(t.began).Seconds(), r.name, string(g.other), g.own, g.level})
		}
	}
	if raw, ok := e.Data.(events.Unknown); ok && skim(raw.JSON, see) {
		return nil
	}
	e, err := e.Decoded()
	batch, _ := e.Data.(events.Ticks)
	for _, tick := range batch.Ticks {
		for _, o := range tick.Saw.Others {
			see(glimpse{tick.Saw.Time, tick.Saw.Pose.Point(), o.At, []byte(o.Name), tick.Saw.Level, o.Age})
		}
	}
	return err
}

// skim picks glimpses out of a batch of ticks as hedge writes them, and reports
// false if they are written otherwise. Ticks are most of a log, and to decode
// them would make a report some twenty times slower. A key in quotes cannot be
// mistaken for a user's text, in which quotes are escaped.
func skim(text []byte, see func(glimpse)) bool {
	_, text, found := bytes.Cut(text, []byte(`"ticks":[{"saw":`))
	for found {
		var saw []byte
		if saw, text, found = bytes.Cut(text, []byte(`},"decided":`)); !found || !skimInputs(saw, see) {
			return false
		}
		if _, text, found = bytes.Cut(text, []byte(`{"saw":`)); !found {
			return true
		}
	}
	return false
}

func skimInputs(text []byte, see func(glimpse)) bool {
	text, timed := bytes.CutPrefix(text, []byte(`{"time":`))
	digits, text, posed := bytes.Cut(text, []byte(`,"pose":[`))
	if !timed || !posed {
		return false
	}
	_, others, found := bytes.Cut(text, []byte(`"others":[{"name":"`))
	if !found {
		return true
	}
	millis, err := strconv.ParseInt(string(digits), 10, 64)
	own, ok := skimPoint(text)
	_, level, _ := bytes.Cut(text, []byte(`"level":"`))
	level, _, _ = bytes.Cut(level, []byte(`"`))
	for ok = ok && err == nil && bytes.IndexByte(level, '\\') < 0; ok && found; {
		var other []byte
		other, others, found = bytes.Cut(others, []byte(`},{"name":"`))
		g := glimpse{time: millis, own: own, level: string(level)}
		if ok = g.skimOther(other); ok {
			see(g)
		}
	}
	return ok
}

func (g *glimpse) skimOther(text []byte) (ok bool) {
	g.other, text, _ = bytes.Cut(text, []byte(`"`))
	_, text, _ = bytes.Cut(text, []byte(`"at":[`))
	if g.at, ok = skimPoint(text); !ok || bytes.IndexByte(g.other, '\\') >= 0 {
		return false
	}
	if _, text, aged := bytes.Cut(text, []byte(`"age":`)); aged {
		g.age, _, ok = skimNumber(text)
	}
	return ok
}

func skimPoint(text []byte) (p site.Point, ok bool) {
	if p.X, text, ok = skimNumber(text); ok {
		p.Y, _, ok = skimNumber(text)
	}
	return p, ok
}

func skimNumber(text []byte) (v float64, rest []byte, ok bool) {
	end := 0
	for end < len(text) && text[end] != ',' && text[end] != ']' && text[end] != '}' {
		end++
	}
	v, err := strconv.ParseFloat(string(text[:end]), 64)
	return v, text[min(end+1, len(text)):], err == nil
}

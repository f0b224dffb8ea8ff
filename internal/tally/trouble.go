package tally

import (
	"math"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// WaitCell is the side, in metres, of the squares in which waiting is added up.
const WaitCell = 0.5

type cell struct {
	level string
	x, y  int
}

func (c cell) centre() site.Point {
	return site.Point{X: (float64(c.x) + 0.5) * WaitCell, Y: (float64(c.y) + 0.5) * WaitCell}
}

func (t *Tally) addWait(why reason, s events.RobotStatus, passed time.Duration) {
	if pose, level := s.Pose, t.level(s.Level); why.Cause.Waiting() && passed > 0 && pose != nil && level.Site.Bounds().Contains(pose.Point()) {
		t.waits[cell{level.Name, int(math.Floor(pose.X / WaitCell)), int(math.Floor(pose.Y / WaitCell))}] += passed
	}
}

type ruleKey struct {
	robot, rule string
	assumption  bool
}

type rule struct {
	times  int
	broken bool
	since  time.Duration // on the counted time, so that what lies outside the range is left out
	lasted time.Duration
}

func (t *Tally) addBreach(b events.Breach) {
	r := t.ruleOf(b)
	if r.set(!b.Over, t.counted); r.broken && t.counting() {
		r.times++
	}
}

// resumeBreaches goes on from those that a status has. They began earlier, so only their time is counted.
func (t *Tally) resumeBreaches(standing []events.Breach) {
	for _, r := range t.rules {
		r.set(false, t.counted)
	}
	for _, b := range standing {
		t.ruleOf(b).set(true, t.counted)
	}
}

func (t *Tally) ruleOf(b events.Breach) *rule {
	key := ruleKey{b.Robot, b.Rule, b.Assumption}
	if t.rules[key] == nil {
		t.rules[key] = &rule{}
	}
	return t.rules[key]
}

func (r *rule) set(broken bool, counted time.Duration) {
	r.lasted, r.broken, r.since = r.total(counted), broken, counted
}

func (r *rule) total(counted time.Duration) time.Duration {
	if r.broken {
		return r.lasted + counted - r.since
	}
	return r.lasted
}

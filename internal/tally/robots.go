package tally

import (
	"cmp"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// restNoise is how far, in metres, the pose of a robot at rest may wander without counting as distance.
const restNoise = 0.25

type robot struct {
	name  string
	body  fleet.Body
	order *order

	why, whom string // the last account of a wait, and whom it names

	spent       map[Cause]time.Duration
	busy        time.Duration
	done        int
	metres      float64
	charges     int
	charging    bool
	leastCharge int

	heard   bool
	last    events.Report
	anchor  site.Point // where distance was last counted to
	heardAt time.Duration
}

func newRobot(name string) *robot { return &robot{name: name, spent: map[Cause]time.Duration{}} }

func (r *robot) serving() events.Progress {
	if r.order == nil {
		return events.Progress{}
	}
	return r.order.Progress
}

func (r *robot) spend(why reason, passed time.Duration) {
	if why.Cause == Charging && !r.charging {
		r.charges++
	}
	if why.Cause != Outage {
		r.charging = why.Cause == Charging
	}
	if r.spent[why.Cause] += passed; r.order != nil {
		r.busy += passed
	}
}

func (r *robot) addReport(report events.Report, now time.Duration, counting bool) {
	at := report.Pose.Point()
	step := at.Dist(r.anchor)
	// A step that the robot cannot have driven is a correction of its pose, or it was carried.
	driven := r.heard && step <= r.body.Speed*((now-r.heardAt).Seconds()+1)+restNoise
	if moving(report) || moving(r.last) || step > restNoise || !driven {
		if r.anchor = at; driven && counting {
			r.metres += step
		}
	}
	if percent := report.Power.Percent; counting && percent > 0 {
		r.leastCharge = min(cmp.Or(r.leastCharge, percent), percent)
	}
	r.heard, r.last, r.heardAt = true, report, now
}

func moving(r events.Report) bool { return r.Doing == events.Driving || r.Doing == events.Escaping }

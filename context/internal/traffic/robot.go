package traffic

import (
	"math"

	"github.com/hedgefleet/hedge/context/internal/mapf"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const millimetre = 0.001

var forever = math.Inf(1)

// robot is one robot's claim and route.
type robot struct {
	Name     string
	ground   *ground
	Claim    events.Claim
	Pose     site.Pose // as last reported
	Priority int
	Since    float64 // when it first claimed its present goal
	Held     bool
	Stay     float64 `json:",omitempty"` // It will stay at its goal for these seconds.

	Steps   []step  // from the last one reached; never empty
	Passed  int     // steps dropped from the front
	Granted int     // index of the last step granted
	Arrives bool    // the route ends at the goal
	Detour  float64 // seconds by which the route was longer than on an empty floor

	Seats  map[string]int `json:",omitempty"` // It has this seat in each zone that holds several, by region.
	Beside []string       `json:",omitempty"` // It has claimed a place that conflicts with what these had been granted.

	Firm      int     `json:",omitempty"` // The route up to this step, counted from its start, is a puzzle's and is not replaced.
	ArrivesAt float64 `json:",omitempty"` // It is when the robot was last expected at its goal.
	DueAt     float64 `json:",omitempty"` // It has waited for its turn at a search since then.
	pursuit

	Charted  bool `json:",omitempty"` // The course has been paid for.
	course   *mapf.Course
	OffGraph bool       `json:",omitempty"` // The course has no way to the goal, so only the lattice can help.
	Guide    mapf.Guide `json:",omitempty"` // Its times count from State.Advanced.
	GuidedAt float64    `json:",omitempty"`

	RetryAt, ApproachAt, ReviewAt float64
	Tried                         int // State.Changes at the last failure to route it

	On, Why         string  // why the route is not one to its goal
	Shut            bool    `json:",omitempty"` // What keeps it from its goal will not make way.
	ToldOn, ToldWhy string  // as last granted
	ToldLimit       float64 `json:",omitempty"`
	Revised         bool    // the route has changed since

	tie    float64 // It is a trifle of rank, which sets apart robots that have waited equally long.
	timed  int     // It is the last step that has its times, while the timetable is worked out.
	timing bool    // The next is being timed.
}

// pursuit is how a robot is getting on with its goal. It lasts through claims for the same.
type pursuit struct {
	Crowded            bool    `json:",omitempty"` // It is given a move at a time, not a whole route.
	Nearest, NearestAt float64 `json:",omitempty"` // It has been this near in seconds, and first was then.

	Jammed   bool    `json:",omitempty"` // Sending others aside has failed, so it needs a puzzle.
	Hopeless bool    `json:",omitempty"` // So has the puzzle.
	Attempts int     `json:",omitempty"` // So many puzzles in a row have failed.
	PuzzleAt float64 `json:",omitempty"` // No puzzle is set for it before then,
	Puzzled  int     `json:",omitempty"` // nor while State.Changes is this.
}

type step struct {
	At     site.Point
	Along  float64 // metres from the route's start
	Takes  float64 `json:",omitempty"` // seconds from the step before
	Corner bool    `json:",omitempty"`
	After  []wait  `json:",omitempty"`

	// When the robot sets off for this step and when it gets there, in seconds from now.
	enter, arrive float64
}

// wait holds a step back until another robot has got beyond one of its own.
type wait struct {
	Robot string
	Step  int // counted from the start of that robot's route
}

// stepRef is a step of some robot's route.
type stepRef struct {
	robot *robot
	index int
}

func (s stepRef) at() site.Point { return s.robot.Steps[s.index].At }

// parked reports whether the robot may stay at this step for good.
func (s stepRef) parked() bool { return s.index == s.robot.last() || s.robot.Held }

// span is the time for which nobody else may have a conflicting step.
func (s stepRef) span() (from, until float64) {
	from, until = -forever, forever
	if s.index > s.robot.Granted {
		from = s.robot.Steps[s.index].enter
	}
	if !s.parked() {
		until = s.robot.Steps[s.index+1].arrive + handover
	}
	return from, until
}

// gap is the metres that r keeps between its centre and another robot's.
func (r *robot) gap(other *robot) float64 { return r.ground.Gap(&other.ground.Profile) }

// tooNear reports whether another robot, found within r's widest gap at this squared distance, is within its own.
func (r *robot) tooNear(squared float64, other *robot) bool {
	gap := r.gap(other)
	return gap >= r.ground.widestGap || squared < gap*gap
}

func (r *robot) last() int { return len(r.Steps) - 1 }

func (r *robot) end() site.Point { return r.Steps[r.last()].At }

// wantsRoute reports whether the robot has a goal and no route to it.
func (r *robot) wantsRoute() bool { return r.Claim.Plan.Goal != nil && !r.Arrives && !r.Held }

// movable reports whether the robot can be sent out of another's way. One with a
// route to its goal cannot, so it is sure to get there and to finish its stay, unless that is for good.
func (r *robot) movable() bool { return !r.Held && (!r.Arrives || r.parked()) }

// parked reports whether the robot has been granted all of its way to a goal where it stays for good.
func (r *robot) parked() bool { return r.Arrives && r.Claim.Plan.Park && r.Granted == r.last() }

// kept is the index of the last step that a better route may not replace.
func (r *robot) kept() int { return min(max(r.Granted, r.Firm-r.Passed), r.last()) }

// arrive notes that the route now ends at the goal.
func (r *robot) arrive(now float64) {
	r.Arrives, r.Revised, r.On, r.Why, r.Shut = true, true, "", "", false
	r.ArrivesAt, r.ReviewAt, r.Detour, r.pursuit = now+r.Steps[r.last()].arrive, now+1, 0, pursuit{Crowded: r.Crowded}
}

// stay is the seconds for which the robot will stand at its goal.
func (r *robot) stay() float64 {
	const forGood = 3600
	if r.Claim.Plan.Park {
		return forGood
	}
	return r.Stay
}

// heading is the direction in which the robot comes to a step.
func (r *robot) heading(index int) site.Point {
	if index > 0 {
		return direction(r.Steps[index-1].At, r.Steps[index].At)
	}
	return site.Polar(1, r.Pose.Yaw)
}

func direction(from, to site.Point) site.Point {
	way := to.Sub(from)
	return way.Scale(1 / max(way.Len(), 1e-9))
}

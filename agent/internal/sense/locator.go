package sense

import (
	"math"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// What is expected of a localiser that does not say how good it is: about as much as of
// Nav2's in a room. Its error lasts, so hearing it again soon tells little.
const (
	usualPosition = 0.05 // metres of deviation on each axis
	usualHeading  = 0.04 // radians
	errorLife     = 15.0 // seconds
)

// What is expected of odometry, as the variance that it gains.
const (
	slipAlong = 1.5e-3 // m² a metre
	slipAside = 1e-4   // m² a metre
	slipVeer  = 4e-4   // rad² a metre
	slipTurn  = 1e-3   // rad² a radian
	slipIdle  = 1e-6   // m² and rad² a second
)

const (
	// A localiser is taken at its word while wheels and scans agree with it this closely, in
	// metres or radians. Scans are then matched less often.
	agreesWithin = 0.015
	// One that is further off than this, in metres or radians, has not drifted. Either the robot
	// has been moved or the localiser has gone wrong, and the scan decides which.
	apartBeyond = 0.5

	checkEach   = 4 // A pose that needs no correction is still checked once in so many scans.
	refutations = 3 // So many checks in a row must fail before the robot gives its pose up.

	slowFrom, lostFrom = 0.2, 0.5 // metres of doubt
	slowest            = 0.25     // It is the share of its top speed that a doubtful robot keeps.
)

// Locator weighs a localiser's pose against the wheels and against scans matched with the map.
type Locator struct {
	Estimate   site.Pose
	Covariance matrix
	Said       site.Pose  // It is the localiser's pose, less its noise.
	Erred      [2]float64 // It is the variance of the localiser's position and heading, as scans have shown it.
	Differed   float64    // It is the mean square of their difference of late, in metres or radians.
	Disputed   bool       `json:",omitempty"` // The scan has shown the localiser to be wrong.
	Proven     bool       `json:",omitempty"` // A scan has fitted the map, so its walls are real ones.
	Refuted    int        `json:",omitempty"` // It counts the checks that have failed in a row.
	Scans      int
}

// Fix is what a tick knows of the robot's place.
type Fix struct {
	Said      site.Pose
	Deviation float64 // The localiser claims these metres on each axis; zero if it does not say.
	Moved     events.Command
	Seconds   float64
	Scan      *events.Scan // It is nil unless a new one is to be matched.
	Blind     bool         // No scans are coming.
	Docked    bool
}

// Update takes in a tick.
func (l *Locator) Update(floor *site.Site, f Fix) {
	// A blind robot that jumps may have been carried and given its pose. But the fleet holds floor and doors
	// for it where it was, so it gives up a pose that scans bore out only on a dock, where its lidar may rest for hours.
	unfounded := f.Docked || l.Scans == 0 || l.Refuted > 0
	if l.Covariance == (matrix{}) || f.Blind && unfounded && !l.Disputed && apart(l.Estimate, f.Said, l.tolerance(f)) {
		l.adopt(f)
	} else {
		l.predict(f.Moved, f.Seconds)
	}
	if apart(l.Said, f.Said, apartBeyond/2) {
		l.Disputed = false // The localiser has changed its mind, and gets a new hearing.
	}
	l.Said = f.Said
	if f.Scan != nil {
		l.look(floor, f)
	}
	if !apart(l.Estimate, f.Said, l.tolerance(f)) {
		l.Disputed = false
		l.listen(f)
	}
}

func apart(p, q site.Pose, by float64) bool {
	return p.Point().Dist(q.Point()) > by || math.Abs(site.Wrap(p.Yaw-q.Yaw)) > by
}

func (l *Locator) tolerance(f Fix) float64 { return max(apartBeyond, 3*f.Deviation) }

// expected returns the variances of the localiser's position and heading.
func (l *Locator) expected(f Fix) (position, heading float64) {
	// A particle filter that has just been given a pose claims half a metre until the robot has moved.
	const freshlyPlaced, mayStart = 0.6, 0.2
	claimed := f.Deviation
	if claimed < freshlyPlaced {
		claimed = min(claimed, mayStart)
	}
	return max(usualPosition*usualPosition, claimed*claimed, l.Erred[0]), max(usualHeading*usualHeading, l.Erred[1])
}

func (l *Locator) adopt(f Fix) {
	l.Estimate, l.Covariance, l.Disputed, l.Scans = f.Said, diagonal(l.expected(f)), false, 0
}

func (l *Locator) predict(moved events.Command, seconds float64) {
	before := l.Estimate
	l.Estimate = track.Move(before, moved, seconds)
	l.Estimate.Yaw = site.Wrap(l.Estimate.Yaw)
	// An error of heading swings the step aside.
	swing, byHeading := vector{before.Y - l.Estimate.Y, l.Estimate.X - before.X, 0}, l.Covariance[2]
	c := l.Covariance.plusOuter(1, swing, byHeading).plusOuter(1, byHeading, swing).plusOuter(byHeading[2], swing, swing)
	metres, radians, heading := math.Abs(moved.Speed*seconds), math.Abs(moved.Turn*seconds), site.Polar(1, before.Yaw)
	along, idle := vector{heading.X, heading.Y, 0}, slipIdle*math.Abs(seconds)
	l.Covariance = c.plusOuter(slipAlong*metres, along, along).plus(1, diagonal(slipAside*metres+idle, slipVeer*metres+slipTurn*radians+idle))
	if seconds > longestTick {
		l.Covariance = l.Covariance.plus(1, diagonal(metres*metres, radians*radians))
	}
}

// listen draws the estimate towards the localiser's, and learns how far off that tends to be.
func (l *Locator) listen(f Fix) {
	const noticeIn, ofLate = 3.0, 30.0 // seconds
	off := vector{f.Said.X - l.Estimate.X, f.Said.Y - l.Estimate.Y, site.Wrap(f.Said.Yaw - l.Estimate.Yaw)}
	seconds, squares := max(f.Seconds, 0), [...]float64{(off[0]*off[0] + off[1]*off[1]) / 2, off[2] * off[2]}
	if squared := max(squares[0], squares[1]); squared > l.Differed {
		l.Differed += (squared - l.Differed) * seconds / noticeIn
	} else {
		l.Differed += (squared - l.Differed) * seconds / ofLate
	}
	// Without walls to go by, the difference may as well be the wheels' error.
	if l.Covariance.widest() < surfaceError*surfaceError {
		for i, squared := range squares {
			l.Erred[i] += (squared - l.Erred[i]) * seconds / ofLate
		}
	}
	// The estimate never gets worse than the localiser alone: it takes what more it needs for that.
	position, heading := l.expected(f)
	fresh := seconds / (2 * errorLife)
	news := diagonal(max(fresh/position, 1/position-1/l.Covariance.widest()), max(fresh/heading, 1/heading-1/l.Covariance[2][2]))
	l.Covariance = l.Covariance.inverse().plus(1, news).inverse()
	l.Estimate = shifted(l.Estimate, l.Covariance.times(news.times(off)))
}

// look corrects the estimate by a scan, and checks it.
func (l *Locator) look(floor *site.Site, f Fix) {
	contested := apart(l.Estimate, f.Said, l.tolerance(f))
	check := l.Scans%checkEach == 0
	if l.Scans++; !check && !contested && l.trusts() {
		return
	}
	var room [mostSamples]site.Point
	samples := sample(*f.Scan, &room)
	if contested {
		e := gather(*f.Scan, samples)
		own, said := e.at(floor, l.Estimate), e.at(floor, f.Said)
		if l.Disputed = e.prefers(own, said) || l.Disputed && !e.prefers(said, own); !l.Disputed {
			l.adopt(f)
		}
	}
	best := match(floor, samples, l.Estimate, l.Covariance)
	if best.buried >= leastSamples { // The wheels have slipped, or it took furniture for a wall.
		const slipped = 4 // times the localiser's variance
		wide := match(floor, samples, l.Estimate, l.Covariance.plus(slipped, diagonal(l.expected(f))))
		if wide.matched >= best.matched && 2*wide.buried < best.buried {
			best = wide
		}
	}
	l.Estimate, l.Covariance = best.pose, best.covariance
	switch {
	case len(samples)-best.matched < leastSamples:
		l.Refuted, l.Proven = 0, l.Proven || best.matched > mostSamples/2
	case !check:
	case gather(*f.Scan, samples).refutes(floor, l.Estimate, l.Proven || floor.Layout().Grid != nil):
		l.Refuted = min(l.Refuted+1, refutations)
	default:
		l.Refuted = 0
	}
}

// trusts reports whether the localiser is as good as the estimate.
func (l *Locator) trusts() bool {
	return l.Differed < agreesWithin*agreesWithin/2 && !apart(l.Estimate, l.Said, 2*agreesWithin)
}

// Best returns the pose to drive by and how far off its position may be, in metres: two
// deviations, or zero if the localiser has proved exact.
func (l *Locator) Best() (pose site.Pose, doubt float64) {
	doubt = 2 * math.Sqrt(l.Covariance.widest())
	if l.trusts() && doubt < slowFrom {
		return l.Said, 0
	}
	return l.Estimate, doubt
}

// HeadingDoubt is the radians by which the best pose's heading may be off.
func (l *Locator) HeadingDoubt() float64 {
	if l.trusts() {
		return 0
	}
	return 2 * math.Sqrt(l.Covariance[2][2])
}

// Lost says why the robot cannot tell where it is, if it cannot.
func (l *Locator) Lost() string {
	switch _, doubt := l.Best(); {
	case l.Refuted >= refutations:
		return "it cannot tell where it is: its scan does not fit the map there; give its localiser its pose"
	case doubt > lostFrom:
		return "it cannot tell where it is: its localiser is unsure and it sees no wall; give its localiser its pose"
	}
	return ""
}

// Pace is the share of its top speed at which the robot may drive, for all its doubt.
func (l *Locator) Pace() float64 {
	if l.Refuted > 0 {
		return slowest
	}
	_, doubt := l.Best()
	return min(1, max(slowest, (lostFrom-doubt)/(lostFrom-slowFrom)))
}

package standin

import (
	"encoding/json"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// usualDrift is the error of Nav2's localiser in a room, for a scenario that gives none.
var usualDrift = fleet.Drift{Position: 0.12, Heading: 0.04}

// claimedCovariance is what the localiser says of itself, whatever its error: 7 cm and 0.05 rad.
var claimedCovariance = `"covariance":[0.005` + strings.Repeat(",0.0", 6) + ",0.005" + strings.Repeat(",0.0", 27) + ",0.0025]"

// localiser is AMCL. It says nothing until it is given a pose, and corrects only after the
// robot has moved some way.
type localiser struct {
	started   bool
	given     site.Pose // This much of the error in the pose that it was given is left.
	origin    site.Pose // of the odom frame, on the map
	estimate  site.Pose
	corrected site.Pose // the odometry at the last correction
	fresh     bool      // The estimate has not been published.
	doubt     bool      // It corrects at the next sweep.
	starts    int       // It has been given this many poses.
}

// initialise takes a message on initialpose, which AMCL ignores unless it is well formed.
func (r *robot) initialise(text json.RawMessage) {
	var msg struct {
		Header messageHeader
		Pose   struct {
			Pose struct {
				Position    struct{ X, Y, Z float64 }
				Orientation struct{ X, Y, Z, W float64 }
			}
			Covariance []float64
		}
	}
	if !exactly(text, &msg) || msg.Header.Frame != "map" || len(msg.Pose.Covariance) != 36 {
		return
	}
	at, q, truth := msg.Pose.Pose.Position, msg.Pose.Pose.Orientation, r.body.Pose
	if math.Abs(q.X*q.X+q.Y*q.Y+q.Z*q.Z+q.W*q.W-1) > 1e-4 {
		return
	}
	off := site.Pose{X: at.X - truth.X, Y: at.Y - truth.Y, Yaw: site.Wrap(2*math.Atan2(q.Z, q.W) - truth.Yaw)}
	r.localiser = localiser{started: true, given: off, doubt: true, starts: r.localiser.starts + 1}
}

// loadMap plays the map server, which has LEVEL.yaml in any folder, and answers with the whole map.
func (r *robot) loadMap(file string) (values string) {
	const cellsASquareMetre, mostCells = 400, 1 << 22
	level, isMap := strings.CutSuffix(path.Base(file), ".yaml")
	if !isMap || !slices.Contains(r.levels, level) {
		return `{"map":{"data":[]},"result":1}`
	}
	r.loadedMap = level
	bounds := r.world.Level(level).Bounds()
	size := bounds.Max.Sub(bounds.Min)
	return fmt.Sprintf(`{"map":{"data":[0%s]},"result":0}`, strings.Repeat(", 0", min(int(size.X*size.Y*cellsASquareMetre), mostCells)))
}

func (r *robot) localise() {
	l := &r.localiser
	if r.loadedMap != r.body.Level { // On another level's map each correction leads it further astray.
		const astray = 0.2 // metres
		l.given.X += astray
	}
	found, off := r.body.Localised(), r.trouble.Mislocated.Add(l.given.Point())
	estimate := site.Pose{X: found.X + off.X, Y: found.Y + off.Y, Yaw: found.Yaw + l.given.Yaw}
	turn := estimate.Yaw - r.odometry.Yaw
	origin := estimate.Point().Sub(site.Polar(r.odometry.Point().Len(), r.odometry.Point().Angle()+turn))
	l.origin, l.estimate, l.corrected = site.Pose{X: origin.X, Y: origin.Y, Yaw: site.Wrap(turn)}, estimate, r.odometry
	l.fresh, l.doubt = true, false

	// The filter finds its way from a pose that was nearly right, and never from another.
	const nearMetres, nearRadians, keep = 0.5, 0.5, 0.7
	if r.loadedMap == r.body.Level && l.given.Point().Len() < nearMetres && math.Abs(l.given.Yaw) < nearRadians {
		l.given = site.Pose{X: keep * l.given.X, Y: keep * l.given.Y, Yaw: keep * l.given.Yaw}
	}
}

// reportLocaliser publishes what is due, given whether a sweep has just come.
func (r *robot) reportLocaliser(swept bool, now time.Time) {
	const correctAfterMetres, correctAfterRadians = 0.25, 0.2
	l := &r.localiser
	if swept && l.started {
		if l.doubt || l.corrected.Point().Dist(r.odometry.Point()) > correctAfterMetres || math.Abs(site.Wrap(l.corrected.Yaw-r.odometry.Yaw)) > correctAfterRadians {
			r.localise()
		}
		r.publish("tf", transforms(transform(now.Add(time.Second), "map", r.frame("odom"), l.origin)))
	}
	if l.fresh {
		l.fresh = false
		r.publish("amcl_pose", fmt.Sprintf(`{%s,"pose":{"pose":%s,%s}}`, header(now, "map"), placement("position", "orientation", l.estimate), claimedCovariance))
	}
}

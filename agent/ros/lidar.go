package ros

import (
	"fmt"
	"math"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	sectors      = 180
	sector       = 2 * math.Pi / sectors // radians
	fewestEchoes = 10                    // in a sweep; with fewer the lidar is covered or broken
	longestSweep = 0.3                   // seconds
)

// mounts are those of the two TurtleBot4s.
var mounts = map[string]site.Pose{
	"standard": {X: -0.04, Yaw: math.Pi / 2},
	"lite":     {X: 0.004, Yaw: math.Pi / 2},
}

// lidar is the last sweep, and what is known of the device.
type lidar struct {
	mount *site.Pose // It is nil unless the configuration gives it.
	reach float64    // Scans for the node cover this many metres.

	frame            string
	echoes           []site.Point // in the odom frame
	facing, halfSpan float64      // The sweep covers these radians each side of that direction in the odom frame.
	farthest         float64      // The device sees these metres.
	unseen           bool         // Nobody has taken them yet.
	blind            bool
	unplaced         bool // Nothing says where its frame is on the body.
	unanswered       int  // This many sweeps have come since the localiser's last transform.
}

// parseMount reads where a lidar sits in the body's frame. It returns nil for no text.
func parseMount(text string) (*site.Pose, error) {
	if text == "" {
		return nil, nil
	}
	p, known := mounts[text]
	if known {
		return &p, nil
	}
	if _, err := fmt.Sscanf(text+"\n", "%g,%g,%g\n", &p.X, &p.Y, &p.Yaw); err == nil && p.Point().Len() < 1 && math.Abs(p.Yaw) <= 2*math.Pi {
		return &p, nil
	}
	return nil, fmt.Errorf("%q is not a lidar's mounting; write X,Y,YAW in metres and radians, or a TurtleBot4's standard or lite", text)
}

// mounting returns the transform from the lidar's frame to the body's.
func (r *readings) mounting() (transform, bool) {
	if r.lidar.mount != nil {
		return transformOf(*r.lidar.mount), true
	}
	if published, joined := r.frames.between(r.lidar.frame, r.baseFrame); joined {
		return published, true
	}
	usual, has := mounts[r.layout.lidar]
	return transformOf(usual), has
}

// staleScan is how old a sweep may be. A fast robot would drive too far on an old one.
func (r *readings) staleScan() time.Duration {
	const blindMetres = 0.3
	return time.Duration(min(max(blindMetres/r.body.Speed, 0.35), 0.6) * float64(time.Second))
}

// hearScan fixes a sweep's echoes in the odom frame, from where the lidar was half-way
// through it. Otherwise the walls would swing as the robot turns.
func (r *readings) hearScan(msg laserScan, now time.Time) {
	if !within(msg.AngleMin, 2*math.Pi) || !within(msg.AngleIncrement, 2*math.Pi) || msg.AngleIncrement == 0 {
		return
	}
	l := &r.lidar
	l.frame = frameName(msg.Header.Frame)
	middle := now
	if msg.ScanTime > 0 && msg.ScanTime <= longestSweep {
		middle = now.Add(-time.Duration(float64(msg.ScanTime) / 2 * float64(time.Second)))
	}
	centre := r.odometryAt(middle)
	mount, placed := r.mounting()
	toOdom := transformOf(centre).after(mount)
	l.echoes = l.echoes[:0]
	for i, metres := range msg.Ranges {
		if metres > 0 && metres >= msg.RangeMin && metres <= msg.RangeMax { // and so not NaN
			beam := site.Polar(float64(metres), float64(msg.AngleMin)+float64(i)*float64(msg.AngleIncrement))
			// Anything nearer is part of the robot.
			if echo := toOdom.onFloor([3]float64{beam.X, beam.Y}); echo.Dist(centre.Point()) > r.body.Radius {
				l.echoes = append(l.echoes, echo)
			}
		}
	}
	span := float64(len(msg.Ranges)) * float64(msg.AngleIncrement)
	centreBeam := site.Polar(1, float64(msg.AngleMin)+span/2)
	l.facing = toOdom.onFloor([3]float64{centreBeam.X, centreBeam.Y}).Sub(toOdom.onFloor([3]float64{})).Angle()
	l.halfSpan, l.farthest = math.Abs(span)/2, float64(msg.RangeMax)
	if l.halfSpan < math.Pi-sector {
		// From the centre, the blind part of a lidar that sits elsewhere can look wider by this much.
		l.halfSpan -= math.Atan2(mount.onFloor([3]float64{}).Len(), r.body.Radius)
	}
	l.blind, l.unplaced = len(l.echoes) < fewestEchoes, !placed
	l.unseen = r.seeing(now)
	l.unanswered++
	r.note(scanTopic, now)
}

// seeing reports whether the last sweep's echoes are of any use.
func (r *readings) seeing(now time.Time) bool {
	return !r.lidar.blind && !r.lidar.unplaced && r.age(odomTopic, now) <= staleOdometry
}

// view returns the last sweep's echoes in the body's frame, as it is at a time.
func (r *readings) view(now time.Time) []site.Point {
	toBody := transformOf(invert(r.odometryAt(now)))
	echoes := make([]site.Point, len(r.lidar.echoes))
	for i, echo := range r.lidar.echoes {
		echoes[i] = toBody.onFloor([3]float64{echo.X, echo.Y})
	}
	return echoes
}

// takeScan returns the last sweep, seen from where the robot is now, or
// nil if there has been no sweep since the last call.
func (r *readings) takeScan(now time.Time) *events.Scan {
	if !r.lidar.unseen || r.age(scanTopic, now) > r.staleScan() {
		return nil
	}
	r.lidar.unseen = false
	reach := min(r.lidar.reach, r.lidar.farthest)
	scan := &events.Scan{Ranges: inSectors(r.view(now), reach)}
	if reach != events.ScanRange {
		scan.Reach = reach
	}
	facing := r.lidar.facing - r.odometryAt(now).Yaw
	for i, centimetres := range scan.Ranges {
		if centimetres == 0 && math.Abs(site.Wrap(float64(i)*sector-facing)) > r.lidar.halfSpan+sector {
			scan.Ranges[i] = -1
		}
	}
	return scan
}

// inSectors returns the centimetres to the nearest echo in each sector, or zero. Where a sector's
// echoes lie on one surface it takes the middle one, as the nearest would draw a slanting wall closer.
func inSectors(echoes []site.Point, reach float64) []int {
	const oneSurface = 1.04 // Its echoes' ranges are within this ratio.
	var seen [sectors]struct{ nearest, middle, offMiddle float64 }
	for _, echo := range echoes {
		metres, place := echo.Len(), echo.Angle()/sector
		s, off := &seen[(int(math.Round(place))+sectors)%sectors], math.Abs(place-math.Round(place))
		if s.middle == 0 || off < s.offMiddle {
			s.middle, s.offMiddle = metres, off
		}
		if s.nearest == 0 || metres < s.nearest {
			s.nearest = metres
		}
	}
	ranges := make([]int, sectors)
	for i, s := range seen {
		if s.middle <= oneSurface*s.nearest {
			s.nearest = s.middle
		}
		if s.nearest < reach {
			ranges[i] = int(math.Round(100 * s.nearest))
		}
	}
	return ranges
}

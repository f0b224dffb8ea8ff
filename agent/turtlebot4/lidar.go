package turtlebot4

import (
	"fmt"
	"math"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	sectors      = 180
	fewestEchoes = 10  // in a sweep; with fewer the lidar is covered or broken
	longestSweep = 0.3 // seconds
)

var mounts = map[string]site.Pose{
	"standard": {X: -0.04, Yaw: math.Pi / 2},
	"lite":     {X: 0.004, Yaw: math.Pi / 2},
}

// parseMount reads where a lidar sits in the body's frame.
func parseMount(text string) (site.Pose, error) {
	p, known := mounts[text]
	if known {
		return p, nil
	}
	if _, err := fmt.Sscanf(text+"\n", "%g,%g,%g\n", &p.X, &p.Y, &p.Yaw); err == nil && p.Point().Len() < 1 && math.Abs(p.Yaw) <= 2*math.Pi {
		return p, nil
	}
	return p, fmt.Errorf("%q is not a lidar's mounting; write standard, lite, or X,Y,YAW in metres and radians", text)
}

// hearScan fixes a sweep's echoes in the odom frame, from where the lidar was half-way
// through it. Otherwise the walls would swing as the robot turns.
func (r *readings) hearScan(msg laserScan, now time.Time) {
	if !within(msg.AngleMin, 2*math.Pi) || !within(msg.AngleIncrement, 2*math.Pi) || msg.AngleIncrement == 0 {
		return
	}
	middle := now
	if msg.ScanTime > 0 && msg.ScanTime <= longestSweep {
		middle = now.Add(-time.Duration(float64(msg.ScanTime) / 2 * float64(time.Second)))
	}
	centre := r.odometryAt(middle)
	lidar := compose(centre, r.lidar)
	r.echoes = r.echoes[:0]
	for i, metres := range msg.Ranges {
		if metres >= msg.RangeMin && metres <= msg.RangeMax { // and so not NaN
			angle := lidar.Yaw + float64(msg.AngleMin) + float64(i)*float64(msg.AngleIncrement)
			// Anything nearer is the robot's own tower.
			if echo := lidar.Point().Add(site.Polar(float64(metres), angle)); echo.Dist(centre.Point()) > body.Radius {
				r.echoes = append(r.echoes, echo)
			}
		}
	}
	r.blind = len(r.echoes) < fewestEchoes
	r.unseen = !r.blind && r.age(odomTopic, now) <= staleOdometry
	r.note(scanTopic, now)
}

// takeScan returns the nearest echo in each sector, seen from where the robot is now, or
// nil if there has been no sweep since the last call.
func (r *readings) takeScan(now time.Time) *events.Scan {
	if !r.unseen || r.age(scanTopic, now) > staleScan {
		return nil
	}
	r.unseen = false
	centre, ranges := r.odometryAt(now), make([]int, sectors)
	for _, echo := range r.echoes {
		way := echo.Sub(centre.Point())
		if way.Len() >= events.ScanRange {
			continue
		}
		i := (int(math.Round(site.Wrap(way.Angle()-centre.Yaw)/(2*math.Pi)*sectors)) + sectors) % sectors
		if centimetres := max(1, int(math.Round(100*way.Len()))); ranges[i] == 0 || centimetres < ranges[i] {
			ranges[i] = centimetres
		}
	}
	return &events.Scan{Ranges: ranges}
}

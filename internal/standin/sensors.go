package standin

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/site"
)

const (
	scanPeriod  = 0.13 // seconds
	lidarBehind = 0.04 // metres from the centre
	nearest     = 0.15
	farthest    = 12.0
	firstBeam   = -3.1241 // radians
)

// sensors remembers what the robot has published.
type sensors struct {
	scanDue float64
	sweep   string // taken in the last step; a sweep takes time
	docked  bool
	percent int
}

// localiser is AMCL, which corrects only after the robot has moved some way.
type localiser struct {
	origin    site.Pose // of the odom frame, on the map
	estimate  site.Pose
	corrected site.Pose // the odometry at the last correction
	fresh     bool      // the estimate has not been published
	doubt     bool      // correct now
}

func (r *robot) localise() {
	const metres, radians = 0.008, 0.004
	truth, off := r.body.Pose, r.trouble.Mislocated
	estimate := site.Pose{X: truth.X + off.X + metres*r.noise.NormFloat64(), Y: truth.Y + off.Y + metres*r.noise.NormFloat64(), Yaw: truth.Yaw + radians*r.noise.NormFloat64()}
	turn := estimate.Yaw - r.odometry.Yaw
	origin := estimate.Point().Sub(site.Polar(r.odometry.Point().Len(), r.odometry.Point().Angle()+turn))
	r.localiser = localiser{origin: site.Pose{X: origin.X, Y: origin.Y, Yaw: site.Wrap(turn)}, estimate: estimate, corrected: r.odometry, fresh: true}
}

// report publishes all that is due.
func (r *robot) report(now time.Time) {
	if r.battery >= emptyBelow {
		r.reportBase(now.Add(r.options.Skew))
		r.reportLidar(now)
	}
	for c := range r.clients {
		c.flush(r.ticks)
	}
}

func (r *robot) reportBase(now time.Time) {
	const second, batteryPeriod = 20, 200 // ticks
	r.publish("odom", fmt.Sprintf(`{%s,"child_frame_id":"base_link","pose":%s,"twist":{"twist":{"linear":{"x":%g,"y":0.0,"z":0.0},"angular":{"x":0.0,"y":0.0,"z":%g}},%s}}`,
		header(now, "odom"), poseWithCovariance(r.odometry), r.speed(), r.body.Moving.Turn, covariance))
	r.publish("tf", transforms(transform(now, "base_link", "left_wheel", site.Pose{Y: 0.1165}), transform(now, "odom", "base_link", r.odometry)))

	stamped := header(now, "base_link")
	r.publish("wheel_status", fmt.Sprintf(`{%s,"current_ma_left":0,"current_ma_right":0,"pwm_left":0,"pwm_right":0,"wheels_enabled":%t}`, stamped, !r.braked))
	if r.ticks%second == 1 || r.docked != r.sensors.docked {
		r.sensors.docked = r.docked
		r.publish("dock_status", fmt.Sprintf(`{%s,"dock_visible":%t,"is_docked":%t}`, stamped, r.dockVisible(), r.docked))
	}
	if percent := int(100 * r.battery); r.ticks%batteryPeriod == 1 || percent != r.sensors.percent {
		r.sensors.percent = percent
		r.publish("battery_state", fmt.Sprintf(`{%s,"voltage":14.9,"temperature":null,"current":-0.7,"charge":null,"capacity":1.8,"design_capacity":null,"percentage":%g,`+
			`"power_supply_status":0,"power_supply_health":0,"power_supply_technology":0,"present":true,"cell_voltage":[],"cell_temperature":[],"location":"","serial_number":""}`, stamped, r.battery))
	}
	var detections []string
	detect := func(kind int, present bool) {
		if present {
			detections = append(detections, fmt.Sprintf(`{%s,"type":%d}`, stamped, kind))
		}
	}
	detect(backupLimit, r.credit <= 0)
	detect(bump, r.ticks <= r.bumpedUntil)
	detect(r.trouble.Hazard, r.trouble.Hazard > 0)
	r.publish("hazard_detection", fmt.Sprintf(`{%s,"detections":[%s]}`, stamped, strings.Join(detections, ",")))
}

func (r *robot) reportLidar(now time.Time) {
	const correctAfterMetres, correctAfterRadians = 0.25, 0.2
	l := &r.localiser
	if r.sensors.sweep != "" {
		r.publish("scan", r.sensors.sweep)
		r.sensors.sweep = ""
		if l.doubt || l.corrected.Point().Dist(r.odometry.Point()) > correctAfterMetres || math.Abs(site.Wrap(l.corrected.Yaw-r.odometry.Yaw)) > correctAfterRadians {
			r.localise()
		}
		r.publish("tf", transforms(transform(now.Add(time.Second), "map", "odom", l.origin)))
	}
	if l.fresh {
		l.fresh = false
		r.publish("amcl_pose", fmt.Sprintf(`{%s,"pose":%s}`, header(now, "map"), poseWithCovariance(l.estimate)))
	}
	if t := float64(r.ticks) * tick; t >= r.sensors.scanDue && !r.docked {
		r.sensors.scanDue, r.sensors.sweep = max(r.sensors.scanDue, t-tick)+scanPeriod, r.sweep(now)
	}
}

func (r *robot) sweep(now time.Time) string {
	const deviation, lost = 0.004, 0.02 // metres; the share of beams
	beams := 700 + r.noise.IntN(40)
	mount := advance(r.body.Pose, -lidarBehind, 0)
	mount.Yaw += math.Pi/2 + firstBeam
	var ranges []byte
	for _, metres := range r.world.Sweep(r.body, mount, beams, farthest) {
		if math.IsInf(metres, 1) || r.trouble.Blind || r.noise.Float64() < lost {
			ranges = append(ranges, ",null"...)
		} else {
			ranges = strconv.AppendFloat(append(ranges, ','), float64(float32(metres+deviation*r.noise.NormFloat64())), 'g', -1, 64)
		}
	}
	step := 2 * math.Pi / float64(beams)
	return fmt.Sprintf(`{%s,"angle_min":%g,"angle_max":%g,"angle_increment":%g,"time_increment":%g,"scan_time":%g,"range_min":%g,"range_max":%g,"ranges":[%s],"intensities":[47.0%s]}`,
		header(now, "rplidar_link"), firstBeam, firstBeam+step*float64(beams-1), step, scanPeriod/float64(beams), scanPeriod, nearest, farthest, ranges[1:], strings.Repeat(",47.0", beams-1))
}

// Messages are written as text, because what rosbridge sends is not always JSON.

var covariance = `"covariance":[NaN,Infinity,-Infinity` + strings.Repeat(",0.0", 33) + "]"

func header(t time.Time, frame string) string {
	return fmt.Sprintf(`"header":{"stamp":{"sec":%d,"nanosec":%d},"frame_id":%q}`, t.Unix(), t.Nanosecond(), frame)
}

func placement(position, orientation string, p site.Pose) string {
	return fmt.Sprintf(`{%q:{"x":%g,"y":%g,"z":0.0},%q:{"x":0.0,"y":0.0,"z":%g,"w":%g}}`, position, p.X, p.Y, orientation, math.Sin(p.Yaw/2), math.Cos(p.Yaw/2))
}

func poseWithCovariance(p site.Pose) string {
	return fmt.Sprintf(`{"pose":%s,%s}`, placement("position", "orientation", p), covariance)
}

func transform(t time.Time, parent, child string, p site.Pose) string {
	return fmt.Sprintf(`{%s,"child_frame_id":%q,"transform":%s}`, header(t, parent), child, placement("translation", "rotation", p))
}

func transforms(list ...string) string { return `{"transforms":[` + strings.Join(list, ",") + `]}` }

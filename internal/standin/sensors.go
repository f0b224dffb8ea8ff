package standin

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/site"
)

const second = 20 // ticks

// sensors remembers what the robot has published.
type sensors struct {
	scanDue float64
	sweep   string // It was taken in the last step.
	docked  bool
	percent int
	hazards string
}

// frame is the full name of one of the robot's frames.
func (r *robot) frame(name string) string {
	if r.prefixed && r.prefix != "" {
		return r.prefix[1:] + "/" + name
	}
	return name
}

// report publishes all that is due.
func (r *robot) report(now time.Time) {
	if !r.off() {
		base := now.Add(r.options.Skew)
		r.reportOdometry(base)
		r.reportBase(base)
		r.reportLocaliser(r.reportLidar(now), now)
	}
	for c := range r.clients {
		c.flush(r.ticks)
	}
}

// reportOdometry sends a tick's share of the messages at once.
func (r *robot) reportOdometry(now time.Time) {
	odom, base := r.frame("odom"), r.frame(r.baseFrame)
	for i := range r.ticks*r.odomHertz/second - (r.ticks-1)*r.odomHertz/second {
		now := now.Add(time.Duration(i) * time.Microsecond)
		r.publish("odom", fmt.Sprintf(`{%s,"child_frame_id":%q,"pose":%s,"twist":{"twist":{"linear":{"x":%g,"y":0.0,"z":0.0},"angular":{"x":0.0,"y":0.0,"z":%g}},%s}}`,
			header(now, odom), base, poseWithCovariance(r.odometry), r.speed(), r.body.Moving.Turn, covariance))
		r.publish("tf", transforms(transform(now, base, r.frame("left_wheel"), site.Pose{Y: r.body.Body.HalfTrack}), transform(now, odom, base, r.odometry)))
	}
}

// reportBase offers every make's topics; a robot publishes only those that it has.
func (r *robot) reportBase(now time.Time) {
	stamped := header(now, r.frame(r.baseFrame))
	r.publish("wheel_status", fmt.Sprintf(`{%s,"current_ma_left":0,"current_ma_right":0,"pwm_left":0,"pwm_right":0,"wheels_enabled":%t}`, stamped, !r.stopped()))
	r.publish("sensor_state", fmt.Sprintf(`{%s,"bumper":0,"cliff":0.0,"button":0,"torque":%t,"left_encoder":0,"right_encoder":0,"battery":11.8}`, stamped, !r.stopped()))
	r.publish("platform/emergency_stop", fmt.Sprintf(`{"data":%t}`, r.stopped()))
	if r.ticks%second == 1 || r.docked != r.sensors.docked {
		r.sensors.docked = r.docked
		r.publish("dock_status", fmt.Sprintf(`{%s,"dock_visible":%t,"is_docked":%t}`, stamped, r.dockVisible(), r.docked))
	}
	if percent := int(100 * r.battery); r.ticks%second == 1 && (!r.create3 || r.ticks%(10*second) == 1) || percent != r.sensors.percent {
		r.sensors.percent = percent
		r.publish("battery_state", fmt.Sprintf(`{%s,"voltage":14.9,"temperature":null,"current":-0.7,"charge":null,"capacity":1.8,"design_capacity":null,"percentage":%g,`+
			`"power_supply_status":0,"power_supply_health":0,"power_supply_technology":0,"present":true,"cell_voltage":[],"cell_temperature":[],"location":"","serial_number":""}`, stamped, r.full*r.battery))
	}
	r.reportHazards(stamped)
}

// reportHazards speaks only of changes, as a Create 3 does from firmware H.2.5.
func (r *robot) reportHazards(stamped string) {
	var kinds []int
	var detections []string
	detect := func(kind int, present bool) {
		if present {
			kinds, detections = append(kinds, kind), append(detections, fmt.Sprintf(`{%s,"type":%d}`, stamped, kind))
		}
	}
	detect(backupLimit, r.credit <= 0)
	detect(bump, r.ticks <= r.bumpedUntil && r.bumps > 0)
	detect(r.trouble.Hazard, r.trouble.Hazard > 0)
	if now := fmt.Sprint(kinds); now != r.sensors.hazards {
		r.sensors.hazards = now
		r.publish("hazard_detection", fmt.Sprintf(`{%s,"detections":[%s]}`, stamped, strings.Join(detections, ",")))
	}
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

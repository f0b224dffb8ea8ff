package standin

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/site"
)

// reportLidar publishes the sweep of the last step, as a sweep takes time, and begins the next if it is due.
func (r *robot) reportLidar(now time.Time) (swept bool) {
	if swept = r.sensors.sweep != ""; swept {
		r.publish("scan", r.sensors.sweep)
		r.sensors.sweep = ""
	}
	if t := float64(r.ticks) * tick; t >= r.sensors.scanDue && !r.docked && !r.body.Blind() {
		r.sensors.scanDue, r.sensors.sweep = max(r.sensors.scanDue, t-tick)+r.lidar.period, r.sweep(now)
		if r.options.People {
			r.reportPeople(now)
		}
	}
	return swept
}

// lidarPose is where the lidar is on the map.
func (r *robot) lidarPose() site.Pose {
	body, mount := r.body.Pose, r.lidar.mount
	at := body.Point().Add(site.Polar(mount.X, body.Yaw)).Add(site.Polar(mount.Y, body.Yaw+math.Pi/2))
	return site.Pose{X: at.X, Y: at.Y, Yaw: body.Yaw + mount.Yaw}
}

// handedness is -1 for a lidar whose angles run clockwise, as seen from above, and 1 otherwise.
func (l lidar) handedness() int {
	if l.upsideDown {
		return -1
	}
	return 1
}

func (r *robot) sweep(now time.Time) string {
	const deviation, lost = 0.004, 0.02 // metres; the share of beams
	l := r.lidar
	beams := l.beams + r.noise.IntN(l.extra+1)
	step, round := l.span/float64(beams), int(math.Round(float64(beams)*2*math.Pi/l.span))
	first := r.lidarPose()
	first.Yaw += float64(l.handedness()) * l.first
	all := r.world.Sweep(r.body, first, round, l.farthest)
	var ranges []byte
	for i := range beams {
		ranges = append(ranges, ',')
		if metres := all[(round+l.handedness()*i)%round]; math.IsInf(metres, 1) || r.trouble.Blind || r.noise.Float64() < lost {
			ranges = append(ranges, l.noEcho...)
		} else {
			ranges = strconv.AppendFloat(ranges, float64(float32(metres+deviation*r.noise.NormFloat64())), 'g', -1, 64)
		}
	}
	return fmt.Sprintf(`{%s,"angle_min":%g,"angle_max":%g,"angle_increment":%g,"time_increment":%g,"scan_time":%g,"range_min":%g,"range_max":%g,"ranges":[%s],"intensities":[47.0%s]}`,
		header(now, r.frame(l.frame)), l.first, l.first+step*float64(beams-1), step, l.period/float64(beams), l.period, l.nearest, l.farthest, ranges[1:], strings.Repeat(",47.0", beams-1))
}

// reportPeople plays a detector, which lists the visitors in sight in the lidar's frame.
func (r *robot) reportPeople(now time.Time) {
	const reach, deviation = 5, 0.02 // metres
	from := r.lidarPose()
	var people []string
	for _, v := range r.world.Visitors {
		way := v.At.Sub(from.Point())
		if v.Untracked || v.Level != r.body.Level || way.Len() > reach || r.world.Level(v.Level).Cast(from.Point(), site.Polar(1, way.Angle()), way.Len()) < way.Len() {
			continue
		}
		at := site.Polar(way.Len()+deviation*r.noise.NormFloat64(), float64(r.lidar.handedness())*(way.Angle()-from.Yaw))
		people = append(people, fmt.Sprintf(`{"name":"%d","position":{"x":%g,"y":%g,"z":0.0},"velocity":{"x":0.0,"y":0.0,"z":0.0},"reliability":0.9,"tagnames":[],"tags":[]}`, v.Track, at.X, at.Y))
	}
	r.publish("people", fmt.Sprintf(`{%s,"people":[%s]}`, header(now, r.frame(r.lidar.frame)), strings.Join(people, ",")))
}

// staticTransforms are the messages kept on tf_static. The way to the lidar is split between two publishers.
func (r *robot) staticTransforms() []string {
	mount, bracket := r.lidar.mount, r.frame("lidar_bracket")
	sin, cos := math.Sincos(mount.Yaw / 2)
	rotation := fmt.Sprintf(`{"x":0.0,"y":0.0,"z":%g,"w":%g}`, sin, cos)
	if r.lidar.upsideDown {
		rotation = fmt.Sprintf(`{"x":%g,"y":%g,"z":0.0,"w":0.0}`, cos, sin)
	}
	return []string{
		transforms(transform(time.Unix(0, 0), r.frame(r.baseFrame), bracket, site.Pose{X: mount.X, Y: mount.Y})),
		transforms(fmt.Sprintf(`{%s,"child_frame_id":%q,"transform":{"translation":{"x":0.0,"y":0.0,"z":0.15},"rotation":%s}}`,
			header(time.Unix(0, 0), bracket), r.frame(r.lidar.frame), rotation)),
	}
}

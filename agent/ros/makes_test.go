package ros

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

func TestTopicsAreFoundOrAskedFor(t *testing.T) {
	const other = "std_msgs/msg/Bool"
	for _, c := range []struct {
		config Config
		graph  graph
		want   string
	}{
		{Config{}, graph{"/dock_status": other}, "turtlebot4 /odom /scan"},
		{Config{Namespace: "/j"}, graph{"/j/platform/odom/filtered": odometryType, "/dock_status": other}, "jackal /j/platform/odom/filtered /j/sensors/lidar2d_0/scan"},
		{Config{Namespace: "/t", Topics: Topics{Scan: "/laser"}}, graph{"/t/sensor_state": other}, "turtlebot3 /t/odom /laser"},
		{Config{}, graph{"/odom": odometryType, "/odometry/filtered": odometryType, "/front": scanType}, "generic /odometry/filtered /front"},
		{Config{Namespace: "/a"}, graph{"/a/wheels": odometryType, "/ab/scan": scanType}, "no topic of sensor_msgs/msg/LaserScan"},
		{Config{}, graph{"/odom": odometryType, "/front": scanType, "/rear": scanType}, "/front, /rear; choose one with --scan-topic"},
	} {
		l, err := c.config.layOut(c.config.recognise(c.graph), c.graph)
		got := fmt.Sprint(l.name, " ", l.nameOf(odomTopic), " ", l.nameOf(scanTopic))
		if err != nil {
			got = err.Error()
		}
		if !strings.HasSuffix(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.graph, got, c.want)
		}
	}
}

func TestARobotOfAnotherModelThanTheFleetsIsHeld(t *testing.T) {
	for _, c := range []struct {
		found      *preset
		set, model string
		held       bool
	}{
		{turtleBot4, "", "", false},
		{turtleBot3, "", fleet.TurtleBot3Waffle, false},
		{jackal, "", "slow-jackal", false},
		{generic, "generic", fleet.Jackal, false},
		{jackal, "", fleet.TurtleBot4, true},
		{generic, "", fleet.TurtleBot4, true},
		{generic, "generic", fleet.Car, true},
	} {
		d := Driver{config: Config{Preset: c.set}, listening: true, readings: readings{layout: layout{preset: c.found}}}
		d.setup = node.Setup{Robot: fleet.Robot{Model: c.model}, Site: new(site.Site)}
		if got := d.fault(time.Unix(0, 0)); strings.Contains(got, "`model:`") != c.held {
			t.Errorf("a %s as a %q: the fault is %q", c.found.name, c.model, got)
		}
	}
}

// The transform between two frames of a tree takes a point where the quaternions, applied one by one, take it.
func TestFramesComposeAsQuaternionsDo(t *testing.T) {
	type hop struct {
		at [3]float64
		q  [4]float64
	}
	cross := func(a, b [3]float64) [3]float64 {
		return [3]float64{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
	}
	up := func(p [3]float64, hops []hop) [3]float64 {
		for _, h := range hops {
			u := [3]float64(h.q[:3])
			once := cross(u, p)
			twice := cross(u, once)
			for i := range p {
				p[i] += 2*h.q[3]*once[i] + 2*twice[i] + h.at[i]
			}
		}
		return p
	}
	rapid.Check(t, func(t *rapid.T) {
		b := newBench(generic)
		number := func() float64 { return rapid.Float64Range(-2, 2).Draw(t, "x") }
		branch := func(name string) (hops []hop) {
			for _, names := range [][2]string{{name + "1", name}, {"root", name + "1"}} {
				h := hop{[3]float64{number(), number(), number()}, [4]float64{number(), number(), number(), 0.1 + math.Abs(number())}}
				length := math.Hypot(math.Hypot(h.q[0], h.q[1]), math.Hypot(h.q[2], h.q[3]))
				for i := range h.q {
					h.q[i] /= length
				}
				b.hear(staticTopic, `{"transforms":[{"header":{"frame_id":%q},"child_frame_id":%q,"transform":{"translation":{"x":%g,"y":%g,"z":%g},"rotation":{"x":%g,"y":%g,"z":%g,"w":%g}}}]}`,
					names[0], names[1], h.at[0], h.at[1], h.at[2], h.q[0], h.q[1], h.q[2], h.q[3])
				hops = append(hops, h)
			}
			return hops
		}
		from, to, p := branch("a"), branch("b"), [3]float64{number(), number(), number()}
		across, joined := b.frames.between("a", "b")
		got, want := up(across.apply(p), to), up(p, from)
		if !joined || math.Abs(got[0]-want[0])+math.Abs(got[1]-want[1])+math.Abs(got[2]-want[2]) > 1e-9 {
			t.Fatalf("joined: %v; got %v, want %v", joined, got, want)
		}
	})
}

func TestALidarIsPlacedBySettingThenByTransformThenByPreset(t *testing.T) {
	const ahead = `{"header":{"frame_id":"laser"},"angle_min":0,"angle_increment":0.001,"range_max":12,"ranges":[1,1,1,1,1,1,1,1,1,1]}`
	seen := func(b *bench) string {
		b.wait(time.Second, scanTopic)
		if b.hear(scanTopic, ahead); b.lidar.unplaced {
			return b.fault(b.now)
		}
		return fmt.Sprint(b.view(b.now)[0].Round(0.01).Add(site.Point{}))
	}
	placed, set, looped := newBench(turtleBot4), newBench(turtleBot4), newBench(jackal)
	placed.tf("base_link", "laser", 0.1, 0, 0)
	set.tf("base_link", "laser", 0.1, 0, 0)
	set.lidar.mount = new(site.Pose{X: 0.2})
	looped.tf("mast", "laser", 0, 0, 0)
	looped.tf("laser", "mast", 0, 0, 0)
	for b, want := range map[*bench]any{
		newBench(turtleBot4): site.Point{X: -0.04, Y: 1}, placed: site.Point{X: 1.1}, set: site.Point{X: 1.2},
		newBench(jackal): "nothing says where its lidar sits", looped: "nothing says where its lidar sits",
	} {
		if got := seen(b); got != fmt.Sprint(want) {
			t.Errorf("got %s, want %v", got, want)
		}
	}
}

func TestAnotherRobotsFramesOnTheSharedTopicAreIgnored(t *testing.T) {
	b := newBench(turtleBot3)
	b.layout.topics = append(transformTopics("", "r1/"), b.layout.topics[0])
	b.wait(time.Second)
	if b.has(mapToOdom) || len(b.frames) > 0 {
		t.Errorf("it took %v", b.frames)
	}
}

func TestATurtleBot3sBatteryRunsToAHundred(t *testing.T) {
	for said, want := range map[float64]int{0.9: 1, 42: 42, 111: 100} {
		b := newBench(turtleBot3)
		if b.hear(batteryTopic, `{"percentage":%g}`, said); b.percent != want {
			t.Errorf("%g is read as %d%%", said, b.percent)
		}
	}
}

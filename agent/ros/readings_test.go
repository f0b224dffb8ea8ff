package ros

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// bench feeds readings by hand, on a clock of its own.
type bench struct {
	readings
	now   time.Time
	delay time.Duration // of odometry on its way
}

func (b *bench) hear(name role, format string, args ...any) {
	for _, t := range b.layout.topics {
		if t.role == name {
			t.hear(&b.readings, json.RawMessage(fmt.Sprintf(format, args...)), b.now)
		}
	}
}

func (b *bench) odom(x, y, turn float64) {
	sent := b.now.Add(time.Hour - b.delay) // the base has its own clock
	b.hear(odomTopic, `{"header":{"stamp":{"sec":%d,"nanosec":%d},"frame_id":"odom"},"child_frame_id":"base_link","pose":{"pose":{"position":{"x":%g,"y":%g},"orientation":{"w":1}}},"twist":{"twist":{"angular":{"z":%g}}}}`,
		sent.Unix(), sent.Nanosecond(), x, y, turn)
}

func (b *bench) tf(parent, child string, x, y, yaw float64) {
	b.hear(tfTopic, `{"transforms":[{"header":{"frame_id":%q},"child_frame_id":%q,"transform":{"translation":{"x":%g,"y":%g},"rotation":{"z":%g,"w":%g}}}]}`,
		parent, child, x, y, math.Sin(yaw/2), math.Cos(yaw/2))
}

// scan has a beam at each quarter turn from -π, and others that are too far to matter.
func (b *bench) scan(quarters string, seconds float64) {
	b.hear(scanTopic, `{"angle_min":%g,"angle_increment":%g,"scan_time":%g,"range_min":0.15,"range_max":12,"ranges":[%s%s]}`, -math.Pi, math.Pi/2, seconds, quarters, strings.Repeat(",9", 12))
}

// wait lets time pass with the robot at rest, and all its topics flowing but one.
func (b *bench) wait(d time.Duration, quiet ...role) {
	for end := b.now.Add(d); b.now.Before(end); {
		b.now = b.now.Add(events.Period)
		for name, publish := range map[role]func(){
			odomTopic: func() { b.odom(1, 0, 0) },
			tfTopic:   func() { b.tf("map", "odom", 2, 3, math.Pi/2) },
			scanTopic: func() { b.scan("9,9,9,9", 0) },
		} {
			if !slices.Contains(quiet, name) {
				publish()
			}
		}
	}
}

func newBench(p *preset) *bench {
	b := &bench{readings: newReadings("map", nil), now: time.Unix(0, 0)}
	b.layout, _ = Config{}.layOut(p, nil)
	return b
}

func ready() *bench {
	b := newBench(turtleBot4)
	b.hear(dockTopic, `{"is_docked":false}`)
	b.wait(3 * time.Second)
	return b
}

func TestPoseIsOdometryUnderTheLocalisersTransform(t *testing.T) {
	b := ready()
	b.tf("odom", "base_link", 50, 50, 1)
	b.hear(tfTopic, `{"transforms":[{"header":{"frame_id":"map"},"child_frame_id":"odom","transform":{"translation":{"x":null},"rotation":{"w":1}}}]}`)
	if p, ok := b.pose(b.now); !ok || p.Point().Dist(site.Point{X: 2, Y: 4}) > 1e-9 || math.Abs(p.Yaw-math.Pi/2) > 1e-9 {
		t.Errorf("the pose is %v, %v", p, ok)
	}
}

func TestARobotWhoseOdometryStartsAgainIsWhereItWas(t *testing.T) {
	for _, away := range []time.Duration{events.Period, time.Minute} {
		b := ready()
		b.now = b.now.Add(away)
		b.odom(0, 0, 0)
		if p, ok := b.pose(b.now); !ok || p.Point().Dist(site.Point{X: 2, Y: 4}) > 1e-9 {
			t.Errorf("after %v the pose is %v, %v", away, p, ok)
		}
	}
}

func TestOnlyALocaliserThatIgnoresSweepsIsGivenAPose(t *testing.T) {
	for quiet, want := range map[role]bool{amclTopic: false, mapToOdom: true, tfTopic: false, scanTopic: false} {
		b := ready()
		for range 2 * unansweredSweeps {
			if b.wait(events.Period, quiet, tfTopic); quiet != tfTopic {
				b.tf("odom", "base_link", 1, 0, 0)
			}
			if quiet == amclTopic {
				b.tf("map", "odom", 2, 3, math.Pi/2)
			}
		}
		if got := b.unlocalised(b.now); got != want {
			t.Errorf("without the topic in role %d: %v", quiet, got)
		}
	}
}

func TestNoPoseWithoutALocaliserOrFromAKeptMessage(t *testing.T) {
	b := newBench(turtleBot4)
	b.wait(time.Second, tfTopic)
	if _, ok := b.pose(b.now); ok {
		t.Error("located without a transform")
	}
	b = newBench(turtleBot4)
	b.odom(1, 1, 0)
	b.tf("map", "odom", 0, 0, 0)
	b.odom(1, 1, 0)
	if _, ok := b.pose(b.now); ok {
		t.Error("located by one message, heard twice")
	}
}

func TestScanIsSeenFromTheCentreAsItIsNow(t *testing.T) {
	seen := func(b *bench) string {
		var echoes []string
		for i, centimetres := range b.takeScan(b.now).Ranges {
			if centimetres > 0 {
				echoes = append(echoes, fmt.Sprintf("%d°:%d", 2*i, centimetres))
			}
		}
		return strings.Join(echoes, " ")
	}
	b := ready()
	b.scan("null,1,0.1,2", 0) // right, ahead, left, behind
	if got, want := seen(b), "0°:96 180°:204"; got != want {
		t.Errorf("at rest: %s, want %s", got, want)
	}
	if b.takeScan(b.now) != nil {
		t.Error("one sweep was handed over twice")
	}
	b.now = b.now.Add(events.Period)
	b.odom(1, 0, 100*math.Pi/180)
	b.scan("null,1,null,null", 0.2)
	if got, want := seen(b), "350°:96"; got != want {
		t.Errorf("turning left: %s, want %s", got, want)
	}
}

func TestFaults(t *testing.T) {
	hazard := func(b *bench, kind int) { b.hear(hazardTopic, `{"detections":[{"type":0},{"type":%d}]}`, kind) }
	edges := func(b *bench) {
		for range mostHazards {
			hazard(b, 2)
			hazard(b, 0)
			b.wait(10 * time.Second)
		}
	}
	slip := func(b *bench, ticks int, each time.Duration) {
		for range ticks {
			b.delay += each
			b.wait(events.Period)
		}
	}
	for name, c := range map[string]struct {
		happen func(*bench)
		want   string
	}{
		"nothing":           {func(*bench) {}, ""},
		"odometry stops":    {func(b *bench) { b.wait(350*time.Millisecond, odomTopic) }, "no odometry"},
		"a backlog grows":   {func(b *bench) { slip(b, 100, 4*time.Millisecond) }, "comes late"},
		"and stays":         {func(b *bench) { slip(b, 100, 10*time.Millisecond); b.wait(10 * time.Second) }, "comes late"},
		"and is cleared":    {func(b *bench) { slip(b, 100, 10*time.Millisecond); slip(b, 20, -50*time.Millisecond) }, ""},
		"a slow clock":      {func(b *bench) { slip(b, 8000, events.Period/1000) }, ""},
		"clock set forward": {func(b *bench) { slip(b, 1, -time.Hour) }, ""},
		"scans stop":        {func(b *bench) { b.wait(650*time.Millisecond, scanTopic) }, "no lidar scan"},
		"transform stops":   {func(b *bench) { b.wait(1050*time.Millisecond, tfTopic) }, "localiser"},
		"all ranges null": {func(b *bench) {
			b.hear(scanTopic, `{"angle_increment":1,"range_max":12,"ranges":[null%s]}`, strings.Repeat(",null", 99))
		}, "sees nothing"},
		"small correction":    {func(b *bench) { b.tf("map", "odom", 2.1, 3, math.Pi/2) }, ""},
		"large correction":    {func(b *bench) { b.tf("map", "odom", 2.4, 3, math.Pi/2) }, "jumped"},
		"turned far away":     {func(b *bench) { b.tf("map", "odom", 2, 3, math.Pi/2+0.3) }, "jumped"},
		"odometry reset":      {func(b *bench) { b.now = b.now.Add(events.Period); b.odom(0, 0, 0) }, "jumped"},
		"settled again":       {func(b *bench) { b.tf("map", "odom", 9, 9, 0); b.wait(3 * time.Second) }, ""},
		"something near":      {func(b *bench) { hazard(b, 5) }, ""},
		"bump":                {func(b *bench) { hazard(b, 1); hazard(b, 0); b.wait(time.Second) }, "bumped"},
		"an edge that stands": {func(b *bench) { hazard(b, 2); b.wait(5 * time.Minute) }, "at an edge"},
		"and has just gone":   {func(b *bench) { hazard(b, 2); b.wait(time.Minute); hazard(b, 0); b.wait(time.Second) }, "at an edge"},
		"and outlasts a stop": {func(b *bench) {
			hazard(b, 2)
			b.hear(brakeTopic, `{"wheels_enabled":false}`)
			b.hear(brakeTopic, `{"wheels_enabled":true}`)
		}, "at an edge"},
		"bump long ago":   {func(b *bench) { hazard(b, 1); hazard(b, 0); b.wait(3 * time.Second) }, ""},
		"edge after edge": {edges, "again and again"},
		"edges cleared": {func(b *bench) {
			edges(b)
			b.hear(brakeTopic, `{"wheels_enabled":false}`)
			b.hear(brakeTopic, `{"wheels_enabled":true}`)
		}, ""},
		"emergency stop": {func(b *bench) { b.hear(brakeTopic, `{"wheels_enabled":false}`) }, "emergency stop"},
		"docked":         {func(b *bench) { b.hear(dockTopic, `{"is_docked":true}`) }, "on the dock"},
	} {
		b := ready()
		c.happen(b)
		if got := b.fault(b.now); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: the fault is %q, want %q", name, got, c.want)
		}
	}
}

func TestANullBatteryIsNotAnEmptyOne(t *testing.T) {
	b := ready()
	b.hear(batteryTopic, `{"percentage":0.42}`)
	b.hear(batteryTopic, `{"percentage":null}`)
	if got := b.power(b.now).Percent; got != 42 {
		t.Errorf("got %d%%", got)
	}
	if got := b.power(b.now.Add(time.Hour)).Percent; got != 0 {
		t.Errorf("after an hour's silence, got %d%%", got)
	}
}

func TestCommandsStayWithinTheWheels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := rapid.OneOf(rapid.Float64Range(-3, 3), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1)}))
		c := feasible(builtIn(""), events.Command{Speed: number.Draw(t, "speed"), Turn: number.Draw(t, "turn")})
		if within := c.Speed >= 0 && c.Speed+0.1165*math.Abs(c.Turn) <= 0.306+1e-9 && math.Abs(c.Turn) <= 1.9+1e-9; !within {
			t.Fatalf("%+v", c)
		}
	})
}

func TestBerthWaitsOutABriefWishAndAFailure(t *testing.T) {
	var b berth
	now := time.Unix(0, 0)
	wish := func(wanted bool, d time.Duration) (begun string) { // of a docked robot
		for end := now.Add(d); now.Before(end) && begun == ""; now = now.Add(events.Period) {
			b.wish(wanted, now)
			m, _ := b.begin(true, true, now)
			begun = m.action
		}
		return begun
	}
	if got := wish(false, time.Second) + wish(true, time.Second) + wish(false, 1500*time.Millisecond); got != "" {
		t.Fatalf("a passing wish began %s", got)
	}
	if got := wish(false, time.Second); got != "undock" {
		t.Fatalf("a lasting wish began %q", got)
	}
	b.end(undocking, true, now)
	if early, late := wish(false, 9*time.Second), wish(false, 2*time.Second); early != "" || late != "undock" {
		t.Errorf("after a failure it began %q, then %q", early, late)
	}
}

func TestAFailureToUndockIsToldOfOnTheDock(t *testing.T) {
	b := ready()
	b.hear(dockTopic, `{"is_docked":true}`)
	d := Driver{readings: b.readings, listening: true, steering: true}
	d.berth.end(undocking, true, b.now)
	for wanted, want := range map[bool]string{false: "undocking failed; it will try again", true: "on the dock"} {
		d.berth.wish(wanted, b.now)
		if got := d.fault(b.now); got != want {
			t.Errorf("wanted on the dock: %v; the fault is %q, want %q", wanted, got, want)
		}
	}
}

func TestBadConfigurations(t *testing.T) {
	for _, c := range []Config{{URL: "robot:9090"}, {URL: "http://robot"}, {URL: DefaultURL, Namespace: "r-1"}, {URL: DefaultURL, Namespace: "/1r"}, {URL: DefaultURL, Preset: "x"}} {
		if _, err := New(c); err == nil {
			t.Errorf("%+v was taken", c)
		}
	}
	for _, text := range []string{"pro", "0,0", "0,0,1,2", "NaN,0,0", "0,0,90"} {
		if _, err := parseMount(text); err == nil {
			t.Errorf("the mounting %q was taken", text)
		}
	}
	if p, err := parseMount("0.1,-0.2,3"); err != nil || *p != (site.Pose{X: 0.1, Y: -0.2, Yaw: 3}) {
		t.Error(p, err)
	}
}

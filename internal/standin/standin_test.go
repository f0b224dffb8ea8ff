package standin

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

// session is one client of a robot whose time the test steps.
type session struct {
	*Fleet
	t      *testing.T
	robot  *robot
	client *client
}

func newSession(t *testing.T, options Options) session {
	f, err := fleetfile.Parse("fleet.yaml", []byte("version: 1\nsite: {size: [3, 3]}\nregions: {home: {circle: [1, 1.5, 0.3]}}\nrobots: {r1: {start: [1, 1, 0], dock: home}}"))
	if err != nil {
		t.Fatal(err)
	}
	return sessionOf(t, f, options)
}

func sessionOf(t *testing.T, f *fleet.Fleet, options Options) session {
	robots, err := New(f, options)
	if err != nil {
		t.Fatal(err)
	}
	c := &client{out: make(chan string, mostBacklog), advertised: map[string]bool{}, subscriptions: map[string]*subscription{}}
	robots.robots["r1"].clients[c] = true
	return session{robots, t, robots.robots["r1"], c}
}

// run sends some frames before each of a number of ticks, and returns what came back.
func (s session) run(ticks int, frames ...string) (heard []string) {
	for range ticks {
		for _, frame := range frames {
			var op operation
			if err := json.Unmarshal([]byte(frame), &op); err != nil {
				s.t.Fatal(err)
			}
			s.robot.handle(s.client, op)
		}
		s.step(time.Unix(0, 0))
	}
	for range len(s.client.out) {
		heard = append(heard, <-s.client.out)
	}
	return heard
}

const advertise = `{"op":"advertise","topic":"/cmd_vel","type":"geometry_msgs/msg/TwistStamped"}`

func command(twist string) string {
	return `{"op":"publish","topic":"/cmd_vel","msg":{"twist":` + twist + `}}`
}

func TestMistakesMeetSilenceAndNoMotion(t *testing.T) {
	forward := command(`{"linear":{"x":0.2}}`)
	for name, frames := range map[string][]string{
		"not advertised":  {forward},
		"Humble's type":   {strings.Replace(advertise, "Stamped", "", 1), forward},
		"Humble's fields": {advertise, `{"op":"publish","topic":"/cmd_vel","msg":{"linear":{"x":0.2}}}`},
		"a null":          {advertise, command(`{"linear":{"x":0.2,"y":null}}`)},
		"no credit":       {advertise, command(`{"linear":{"x":-0.1},"angular":{"z":1}}`)},
		"no hazards":      {`{"op":"subscribe","topic":"/hazard_detection","type":"irobot_create_msgs/msg/HazardDetectionVector"}`},
		"no type":         {`{"op":"subscribe","topic":"/odom"}`},
	} {
		s := newSession(t, Options{})
		before := s.Truth()["r1"].Pose
		if heard := s.run(10, frames...); len(heard) > 0 || s.Truth()["r1"].Pose != before {
			t.Errorf("%s: heard %v, and the robot is at %v", name, heard, s.Truth()["r1"].Pose)
		}
	}
}

func TestTheBaseCoastsReversesALittleAndBumps(t *testing.T) {
	s := newSession(t, Options{})
	travel := func(ticks int, frames ...string) float64 {
		before := s.Truth()["r1"].Pose.X
		s.run(ticks, frames...)
		return s.Truth()["r1"].Pose.X - before
	}
	flatOut := command(`{"linear":{"x":5}}`)
	s.run(20, advertise, flatOut)
	if got := travel(40); math.Abs(got-0.19) > 0.02 {
		t.Errorf("in silence it went %.3f m", got)
	}
	if got := travel(60, command(`{"linear":{"x":-0.1}}`)); math.Abs(got+mostCredit) > 0.01 {
		t.Errorf("in reverse it went %.3f m", got)
	}
	s.run(200, flatOut)
	if truth := s.Truth()["r1"]; truth.Bumps != 1 || truth.Pose.X > 3-0.171 {
		t.Errorf("after driving at a wall: %+v", truth)
	}
}

func TestThrottlingAndTheLidarAsleepOnTheDock(t *testing.T) {
	s := newSession(t, Options{Endurance: time.Minute})
	s.run(1, `{"op":"subscribe","topic":"/scan","type":"sensor_msgs/msg/LaserScan"}`)
	if got := len(s.run(200)); got < 76 || got > 78 {
		t.Errorf("%d scans in 10 s", got)
	}
	s.run(1, `{"op":"subscribe","topic":"/scan","type":"sensor_msgs/msg/LaserScan","throttle_rate":1000,"queue_length":1}`)
	if got := len(s.run(100)); got != 5 {
		t.Errorf("%d throttled scans in 5 s", got)
	}
	dock := `{"op":"send_action_goal","id":"g","action":"/dock","action_type":"irobot_create_msgs/action/Dock","args":{}}`
	s.run(1, dock)
	if heard := strings.Join(s.run(120, advertise, command(`{}`)), ""); !strings.Contains(heard, `"values":{"is_docked":true},"status":4`) {
		t.Fatalf("it did not dock: %+v", s.Truth())
	}
	before := s.Truth()["r1"].Battery
	if heard := s.run(60); len(heard) > 0 || s.Truth()["r1"].Battery <= before {
		t.Errorf("on the dock: %d frames, %+v", len(heard), s.Truth())
	}
	if heard := s.run(1, dock); len(heard) != 1 || !strings.Contains(heard[0], `"result":false`) {
		t.Errorf("docking again gave %v", heard)
	}
}

func TestATurtleBot4SwitchesOffAMinuteAfterTwelvePerCent(t *testing.T) {
	s := newSession(t, Options{})
	s.robot.lidar.beams, s.robot.lidar.extra = 1, 0
	s.Charge("r1", 0.115)
	s.run(59*second, `{"op":"subscribe","topic":"/wheel_status","type":"irobot_create_msgs/msg/WheelStatus"}`)
	if before, after := s.run(2*second), s.run(second); len(before) == 0 || len(after) > 0 {
		t.Errorf("%d frames in its last second, and %d after", len(before), len(after))
	}
}

func TestAGoalCancelledAtOnceRunsOn(t *testing.T) {
	s := newSession(t, Options{})
	heard := s.run(1, `{"op":"send_action_goal","id":"g","action":"/dock","action_type":"irobot_create_msgs/action/Dock","args":{}}`, `{"op":"cancel_action_goal","id":"g","action":"/dock"}`)
	if s.run(120); len(heard) != 1 || !strings.Contains(heard[0], `"status":5`) || !s.Truth()["r1"].Docked {
		t.Errorf("heard %v; %+v", heard, s.Truth())
	}
}

func TestTheScenariosRoughnessIsPlayed(t *testing.T) {
	f, err := fleetfile.Parse("fleet.yaml", []byte(`version: 1
site: {size: [4, 4]}
visitors: {person: {radius: 0.2, speed: 1}}
robots: {r1: {start: [1, 1, 0], model: jackal}}
simulation:
  drift: {position: 0.5, heading: 0.1}
  paths: [{visitor: person, points: [[0, 3, 1], [9, 3, 1]]}, {visitor: person, tracked: false, points: [[0, 3, 3], [9, 3, 3]]}]
  faults: [{at: 1, blind: r1, for: 1}, {at: 3, estop: r1, for: 1}]
`))
	if err != nil {
		t.Fatal(err)
	}
	s := sessionOf(t, f, Options{People: true, Exact: true})
	s.playing = true
	if off := s.robot.localiser.estimate.Point().Dist(s.robot.body.Pose.Point()); off < 0.02 {
		t.Errorf("the localiser is off by %.3f m", off)
	}
	s.run(1, `{"op":"subscribe","topic":"/people","type":"people_msgs/msg/People"}`,
		`{"op":"subscribe","topic":"/sensors/lidar2d_0/scan","type":"sensor_msgs/msg/LaserScan"}`,
		`{"op":"subscribe","topic":"/platform/emergency_stop","type":"std_msgs/msg/Bool"}`)
	var got []string
	for range 4 {
		s.run(second / 4)
		heard := strings.Join(s.run(second/2), "")
		got = append(got, fmt.Sprint(strings.Contains(heard, "ranges"), strings.Contains(heard, `"data":true`), strings.Contains(heard, `"name":"0"`), strings.Contains(heard, `"name":"1"`)))
		s.run(second / 4)
	}
	// Each second: are there scans, a stop, the tracked person and the untracked one?
	if want := []string{"true false true false", "false false false false", "true false true false", "true true true false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

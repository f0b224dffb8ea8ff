package safety

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

var (
	body    = fleet.Config{}.Body(fleet.TurtleBot4)
	profile = space.ProfileOf(body)
	tick    = events.Period.Seconds()
)

func clearance(t *testing.T) *site.Site {
	s, err := site.New(site.Layout{
		Size: &site.Point{X: 2.5, Y: 2}, Walls: []site.Rect{{Min: site.Point{X: 1.2}, Max: site.Point{X: 1.3, Y: 0.8}}},
		Regions: []site.Region{{Name: "r", Shape: site.Shape{Circle: &site.Circle{Centre: site.Point{X: 2.5, Y: 2}, Radius: 0.7}}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// drive carries out a command one tick late, as the filter allows for.
func drive(t *testing.T, s *Scene, wanted events.Command) {
	command, _ := Filter(*s, wanted)
	wheel := math.Abs(command.Speed-s.Last.Speed) + body.HalfTrack*math.Abs(command.Turn-s.Last.Turn)
	if wheel > body.Acceleration*tick+1e-9 || command.Speed < 0 || command.Speed+body.HalfTrack*math.Abs(command.Turn) > body.Speed+1e-9 {
		t.Fatalf("no wheel can go from %+v to %+v", s.Last, command)
	}
	s.Pose, s.Last = track.Move(s.Pose, s.Last, tick), command
}

func TestRecklessRobotsTouchNothing(t *testing.T) {
	floor, leg := clearance(t), site.Point{X: 0.6, Y: 1.2}
	forbidden := floor.Barrier([]site.Area{{In: []string{"r"}}})
	for seed := range uint64(30) {
		random, driven := rand.New(rand.NewPCG(seed, 0)), 0.0
		robots := []*Scene{{Pose: site.Pose{X: 0.5, Y: 0.5}}, {Pose: site.Pose{X: 1.9, Y: 0.5}}}
		turns := make([]float64, len(robots))
		for step := range 2000 {
			for i, s := range robots {
				other := robots[1-i]
				s.Profile, s.Site, s.Returns, s.Forbidden = profile, floor, []site.Point{leg}, forbidden
				s.Agents = []Agent{{At: other.Pose.Point(), Velocity: site.Polar(other.Last.Speed, other.Pose.Yaw), Radius: body.Radius, Filtered: true, TopSpeed: body.Speed, Braking: body.Acceleration}}
				if step%20 == 0 {
					turns[i] = random.NormFloat64() * float64(random.IntN(2))
				}
				drive(t, s, events.Command{Speed: 1, Turn: turns[i]})
				at := s.Pose.Point()
				if driven += s.Last.Speed * tick; min(floor.Clearance(at), at.Dist(leg), at.Dist(other.Pose.Point())-body.Radius) < body.Radius || forbidden.Distance(at) < 0 {
					t.Fatalf("seed %d, step %d: robot %d at %v touches something", seed, step, i, at)
				}
			}
		}
		if driven < 3 { // a filter that never lets them move would touch nothing too
			t.Errorf("seed %d: the robots drove only %.1f m", seed, driven)
		}
	}
}

func TestARobotIsAtRestWhenAVisitorRunsIntoItsFront(t *testing.T) {
	floor, err := site.New(site.Layout{Size: &site.Point{X: 40, Y: 40}})
	if err != nil {
		t.Fatal(err)
	}
	for degrees := -90.0; degrees <= 90; degrees += 5 {
		s := &Scene{Profile: profile, Site: floor, Pose: site.Pose{X: 20, Y: 20}, Last: events.Command{Speed: body.Speed}}
		visitor := Agent{At: s.Pose.Point().Add(site.Polar(5, degrees*math.Pi/180)), Radius: 0.25, TopSpeed: 2.5}
		for way := s.Pose.Point().Sub(visitor.At); way.Len() > body.Radius+visitor.Radius; way = s.Pose.Point().Sub(visitor.At) {
			visitor.Velocity = way.Scale(visitor.TopSpeed / way.Len())
			s.Agents = []Agent{visitor}
			drive(t, s, events.Command{Speed: body.Speed})
			visitor.At = visitor.At.Add(visitor.Velocity.Scale(tick))
		}
		if s.Last.Speed > body.Acceleration*tick {
			t.Errorf("from %v°: met at %.3f m/s", degrees, s.Last.Speed)
		}
	}
}

func TestARobotMayLeaveAVisitorWhoTouchesIt(t *testing.T) {
	s := &Scene{Profile: profile, Site: clearance(t), Pose: site.Pose{X: 0.5, Y: 1.2}, Agents: []Agent{{At: site.Point{X: 0.1, Y: 1.2}, Radius: 0.25, TopSpeed: 2.5}}}
	for range 40 {
		drive(t, s, events.Command{Speed: body.Speed})
	}
	if s.Last.Speed < body.Speed-1e-9 {
		t.Errorf("after two seconds it does %.3f m/s", s.Last.Speed)
	}
}

func TestACommandThatIsNoNumberStopsTheRobot(t *testing.T) {
	got, cause := Filter(Scene{Profile: profile, Site: clearance(t), Pose: site.Pose{X: 0.5, Y: 1.2}}, events.Command{Speed: 0.1, Turn: math.NaN()})
	if got != (events.Command{}) || cause == "" {
		t.Errorf("got %+v because of %q", got, cause)
	}
}

func TestAFastRobotOnLateWheelsDoesNotSwerveIntoAWall(t *testing.T) {
	floor, err := site.New(site.Layout{Size: &site.Point{X: 30, Y: 3}})
	if err != nil {
		t.Fatal(err)
	}
	const late = 4 // ticks
	runner := fleet.Body{Radius: 0.15, HalfTrack: 0.1, Speed: 1, Turn: 2.5, Acceleration: 1.5}
	for _, aside := range []float64{0.2, 0.25, 0.35} {
		s := Scene{Profile: space.ProfileOf(runner), Site: floor, Pose: site.Pose{X: 1, Y: aside}, Lag: late * tick, Underway: make([]events.Command, late)}
		for k := range 80 {
			wanted := events.Command{Speed: 1}
			if k >= 30 {
				wanted.Turn = -2.5
			}
			s.Last, _ = Filter(s, wanted)
			s.Pose, s.Underway = track.Move(s.Pose, s.Underway[0], tick), append(s.Underway[1:], s.Last)
			if s.Pose.Y < runner.Radius {
				t.Fatalf("from %g m beside the wall, it is at %v", aside, s.Pose)
			}
		}
	}
}

func TestARobotSlidesPastOneThatItsRouteGrazes(t *testing.T) {
	other := Agent{Name: "b", At: site.Point{X: 0.8, Y: 1.5}, Radius: body.Radius, TopSpeed: body.Speed, Braking: body.Acceleration, Filtered: true}
	start := other.At.Sub(site.Polar(2*body.Radius+profile.Robot.Filter, 1.35))
	s := Scene{Profile: profile, Site: clearance(t), Pose: site.Pose{X: start.X, Y: start.Y}, Agents: []Agent{other}}
	way := track.Whole([]site.Point{start, start.Add(site.Point{X: 0.4})})
	for range 200 {
		drive(t, &s, way.Pursue(s.Pose, &profile, tick))
		way.Advance(s.Pose.Point())
	}
	if way.Left() > 0.1 {
		t.Errorf("it stands at %v", s.Pose)
	}
}

package agent_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

// TestScripts plays each file of testdata to the agent of robot a. A file is a fleet file, a line
// of three dashes, and commands:
//
//	goal REGION               the transition sends the robot there, for a long stay
//	intent WHO REGION [GOAL]  if WHO enters REGION it is forbidden, and the robot should make for GOAL
//	grant METRES [WIDTH]      claims are answered with so much of a straight route
//	walk WHO X Y VX VY        WHO is heard there, and goes on at that velocity
//	near WHO                  the service says that WHO must be heard
//	silence                   no more briefs come
//	for SECONDS WORDS         every tick for that long is described with those words
//	within SECONDS WORDS      some tick is, within that long; the script goes on from it
//
// At every tick the robot must touch nobody, and an agent that is restored from the last
// checkpoint must decide alike.
func TestScripts(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("there are no scripts")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			head, script, _ := strings.Cut(string(text), "---\n")
			s := newStage(t, head)
			for i, line := range strings.Split(script, "\n") {
				if line == "" || line[0] == '#' {
					continue
				}
				if err := s.do(line); err != nil {
					t.Fatalf("%s:%d: %s: at %.2f s %v", file, strings.Count(head, "\n")+2+i, line, float64(s.now)/1000, err)
				}
			}
		})
	}
}

// stage plays the world and the context service to one agent.
type stage struct {
	floor        *floor.Floor
	agent, twin  *agent.Agent
	now          int64
	pose         site.Pose
	last         events.Decision
	others       []events.Other
	brief        events.Brief
	transition   events.Transition
	claim        *events.Claim
	limit, width float64
	silent       bool
}

func newStage(t *testing.T, yaml string) *stage {
	file, err := fleetfile.Parse("script.yaml", []byte(yaml))
	if err != nil {
		t.Fatal(err)
	}
	s := &stage{brief: events.Brief{Boot: 1}}
	if s.floor, err = floor.New(file.Config); err != nil {
		t.Fatal(err)
	}
	for _, a := range []**agent.Agent{&s.agent, &s.twin} {
		if *a, err = agent.New(s.floor, "a", 1); err != nil {
			t.Fatal(err)
		}
	}
	robot, _ := file.Robot("a")
	s.pose = robot.Start
	return s
}

func (s *stage) goal(name string) *events.Goal {
	region, ok := s.floor.Region(name)
	if !ok {
		return nil
	}
	return &events.Goal{Area: site.Area{In: []string{name}}, At: region.Circle.Centre}
}

func (s *stage) do(line string) (err error) {
	verb, rest, _ := strings.Cut(line, " ")
	words := append(strings.Fields(rest), "")
	switch verb {
	case "goal":
		s.transition.Plan.Goal, s.transition.Dwell = s.goal(rest), 60
	case "intent":
		s.transition.Intents = append(slices.Clip(s.transition.Intents), events.Intent{
			Moves: []events.Move{{Agent: words[0], Region: words[1], Enters: true}},
			Plan:  events.Plan{Avoid: []site.Area{{In: []string{words[1]}}}, Goal: s.goal(words[2])},
		})
	case "grant":
		_, err = fmt.Sscan(rest+" 0", &s.limit, &s.width)
	case "walk":
		var o events.Other
		_, err = fmt.Sscan(rest, &o.Name, &o.At.X, &o.At.Y, &o.Velocity.X, &o.Velocity.Y)
		s.others = append(slices.DeleteFunc(s.others, func(p events.Other) bool { return p.Name == o.Name }), o)
	case "near":
		s.brief.Near = &[]string{rest}
	case "silence":
		s.silent = true
	case "for", "within":
		var seconds float64
		if _, err = fmt.Sscan(rest, &seconds); err == nil {
			err = s.watch(verb == "for", seconds, strings.TrimPrefix(rest, words[0]+" "))
		}
	default:
		err = fmt.Errorf("there is no command %q", verb)
	}
	return err
}

// watch looks for some phrases, with commas between, in the description of every tick or of any.
func (s *stage) watch(every bool, seconds float64, phrases string) error {
	var described string
	for range int(seconds / events.Period.Seconds()) {
		if err := s.tick(); err != nil {
			return err
		}
		described = s.describe()
		fits := !slices.ContainsFunc(strings.Split(phrases, ", "), func(phrase string) bool { return !strings.Contains(described, phrase) })
		if fits != every {
			if fits {
				return nil
			}
			return fmt.Errorf("it is: %s", described)
		}
	}
	if !every {
		return fmt.Errorf("it is still: %s", described)
	}
	return nil
}

func (s *stage) describe() string {
	d := s.last
	parts := []string{fmt.Sprint(d.Doing, " ", d.Why), map[bool]string{true: "moving", false: "at rest"}[d.Command.Speed > 0.01]}
	if d.Claim != nil {
		parts = append(parts, map[bool]string{true: "claims urgently", false: "claims a route"}[d.Claim.Urgent != nil])
	}
	if d.Solve.Status != "" {
		parts = append(parts, "solves")
	}
	for _, region := range s.floor.Site.Layout().Regions {
		parts = append(parts, map[bool]string{true: "inside ", false: "outside "}[region.Contains(s.pose.Point())]+region.Name)
	}
	return fmt.Sprintf("%s, at %.2f %.2f", strings.Join(parts, ", "), s.pose.X, s.pose.Y)
}

func (s *stage) tick() error {
	s.now += events.Period.Milliseconds()
	in := events.Inputs{Time: s.now, Pose: s.pose, Moving: s.last.Command, Others: slices.Clone(s.others), Scan: &events.Scan{Ranges: make([]int, 180)}}
	if !s.silent {
		s.brief.Transition, s.brief.Grant = new(s.transition), s.grant()
		in.Briefed, in.Brief = true, new(s.brief)
	}
	memory, err := s.agent.Checkpoint()
	if err == nil {
		err = s.twin.Restore(memory)
	}
	if err != nil {
		return err
	}
	s.last = s.agent.Tick(in)
	if restored := s.twin.Tick(in); !reflect.DeepEqual(restored, s.last) {
		return fmt.Errorf("it decides %+v, but once restored %+v", s.last, restored)
	}
	if s.last.Claim != nil {
		s.claim = s.last.Claim
	}
	return s.move()
}

func (s *stage) grant() *events.Grant {
	if s.claim == nil || s.limit == 0 {
		return nil
	}
	path := s.claim.Urgent
	if path == nil {
		if path = []site.Point{s.claim.Pose.Point()}; s.claim.Plan.Goal != nil {
			path = append(path, s.claim.Plan.Goal.At)
		}
	}
	return &events.Grant{Claim: s.claim.Number, Path: path, Limit: min(s.limit, track.Whole(path).Limit), Width: s.width, Arrives: true}
}

func (s *stage) move() error {
	s.pose = track.Move(s.pose, s.last.Command, events.Period.Seconds())
	radius := s.floor.Space("a", "").Radius
	if s.floor.Site.Clearance(s.pose.Point()) < radius {
		return fmt.Errorf("it touches a wall: %s", s.describe())
	}
	for i := range s.others {
		o := &s.others[i]
		o.At = o.At.Add(o.Velocity.Scale(events.Period.Seconds()))
		if visitor, _ := s.floor.Config.Visitor(o.Name); o.At.Dist(s.pose.Point()) < radius+visitor.Radius {
			return fmt.Errorf("it touches %s: %s", o.Name, s.describe())
		}
	}
	return nil
}

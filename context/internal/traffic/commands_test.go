package traffic

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/site"
)

// clockPeriod is the seconds between a script's clock events, as between the service's.
const clockPeriod = 0.2

// scene is a board whose tokens do as a script says. They drive their grants at top speed. One
// that has stayed at its goal for long enough claims only its place, as an agent would.
type scene struct {
	*board
	wishes   map[string]*wish
	doors    []Door
	visitors map[string][]string
	ticks    int
	printed  []string
}

// wish is what a script has asked of a token.
type wish struct {
	goal                string
	shunned             []string // It must not be in these regions: those to avoid and, without a goal, its detours.
	stay                float64
	park, frozen, there bool
	told                string // This reason was printed last.
}

func newScene(t *testing.T, drawing string) *scene {
	s := &scene{board: boardOf(t, drawnFleet(t, drawing), 1), wishes: map[string]*wish{}, visitors: map[string][]string{}}
	for _, k := range s.tokens {
		s.wishes[k.name] = &wish{}
	}
	for _, door := range s.floor.Config.Building.Doors {
		s.doors = append(s.doors, Door{Door: door})
	}
	s.remind(s.traffic)
	return s
}

// remind tells a traffic what its state does not hold.
func (s *scene) remind(t *Traffic) *Traffic {
	t.SetDoors(s.doors)
	for visitor, in := range s.visitors {
		t.Sighted(visitor, in)
	}
	return t
}

func (s *scene) printf(format string, args ...any) {
	s.printed = append(s.printed, fmt.Sprintf(format, args...))
}

// play runs some lines, and returns what they print.
func (s *scene) play(lines string) string {
	s.printed = nil
	for line := range strings.Lines(lines) {
		words := strings.Fields(line)
		s.do(words[0], words[1:])
		s.check()
	}
	return strings.Join(s.printed, "\n")
}

func (s *scene) do(command string, args []string) {
	switch command {
	case "claim": // ROBOT [REGION] [park] [priority=N] [stay=SECONDS] [avoid=REGION] [detour=REGION] [obstacle=X,Y]
		s.claimFor(s.token(args[0]), args[1:])
	case "urge": // ROBOT X,Y: it is already driving straight there.
		k := s.token(args[0])
		s.submit(k, &wish{}, events.Claim{Urgent: []site.Point{k.at, point(s.T, args[1])}}, 0)
		s.traffic.Urge(k.name)
		k.urgent = true
	case "freeze", "thaw": // ROBOT: it stops driving, and traffic is not told.
		s.wishes[args[0]].frozen = command == "freeze"
	case "hold", "release": // ROBOT: it stops driving, and traffic is told that it cannot move.
		s.wishes[args[0]].frozen = command == "hold"
		s.traffic.Hold(args[0], command == "hold")
	case "carry": // ROBOT X,Y: it is put down there, and cannot move.
		k := s.token(args[0])
		k.at, k.claim, k.along, k.grant = point(s.T, args[1]), 0, 0, events.Grant{}
		s.wishes[k.name] = &wish{frozen: true}
		s.traffic.Stand(k.name, site.Pose{X: k.at.X, Y: k.at.Y}, s.now)
	case "remove": // ROBOT
		s.tokens = slices.DeleteFunc(s.tokens, func(k *token) bool { return k.name == args[0] })
		s.traffic.Remove(args[0])
	case "open", "shut": // DOOR
		s.doors[slices.IndexFunc(s.doors, func(d Door) bool { return d.Name == args[0] })].Open = command == "open"
	case "sight": // VISITOR [REGION...]
		s.visitors[args[0]] = args[1:]
		s.remind(s.traffic)
	case "restrict": // REGION: a new configuration makes it exclusive.
		region, _ := s.floor.Site.Region(args[0])
		s.zones = append(s.zones, turns.Zone{Region: region, Capacity: 1})
		s.traffic = s.remind(s.newTraffic(s.saved()))
		s.traffic.Mend()
	case "remap": // A new configuration changes the site, so every claim is void.
		s.traffic = s.remind(s.newTraffic(s.saved().Bodies()))
		for _, k := range s.tokens {
			s.wishes[k.name].frozen = true
		}
	case "tick": // One clock event passes, and nobody drives.
		s.tick(true)
	case "run": // SECONDS: prints each new reason that a robot is given, and each arrival.
		s.run(number(s.T, args[0]), true)
	case "pass": // SECONDS: the same in silence, for crowds, whose moves no reader could judge.
		s.run(number(s.T, args[0]), false)
	case "show": // [ROBOT...]: prints where each is, and its grant.
		for _, k := range s.tokens {
			if len(args) == 0 || slices.Contains(args, k.name) {
				s.show(k)
			}
		}
	case "count": // Prints which robots traffic treats in which way.
		s.count()
	default:
		s.Fatalf("there is no command %q", command)
	}
}

func (s *scene) claimFor(k *token, args []string) {
	var claim events.Claim
	w, priority := &wish{}, 0
	for _, arg := range args {
		switch key, value, _ := strings.Cut(arg, "="); key {
		case "park":
			w.park, claim.Plan.Park = true, true
		case "priority":
			priority = int(number(s.T, value))
		case "stay":
			w.stay = number(s.T, value)
		case "avoid":
			w.shunned = append(w.shunned, value)
			claim.Plan.Avoid = append(claim.Plan.Avoid, site.Area{In: []string{value}})
		case "detour":
			if w.goal == "" {
				w.shunned = append(w.shunned, value)
			}
			claim.Plan.Detour = append(claim.Plan.Detour, site.Area{In: []string{value}})
		case "obstacle":
			claim.Obstacles = append(claim.Obstacles, point(s.T, value))
		default:
			w.goal, claim.Plan.Goal = arg, s.goal(arg)
		}
	}
	s.submit(k, w, claim, priority)
}

func (s *scene) submit(k *token, w *wish, claim events.Claim, priority int) {
	k.claim, k.along, k.urgent, s.wishes[k.name] = k.claim+1, 0, false, w
	claim.Number, claim.Pose = k.claim, site.Pose{X: k.at.X, Y: k.at.Y}
	s.traffic.Claim(k.name, claim, priority, s.now)
	s.traffic.Stay(k.name, w.stay)
}

func (s *scene) tick(withRestart bool) {
	if withRestart {
		s.deliver(s.tickBeside(s.remind(s.newTraffic(s.saved()))))
	} else {
		s.deliver(s.traffic.Tick(s.now))
	}
	s.now, s.ticks = s.now+clockPeriod, s.ticks+1
}

func (s *scene) run(seconds float64, aloud bool) {
	const ticksPerRestart = 47 // A prime, so that restarts fall at every phase of what recurs.
	before := len(s.printed)
	for range int(seconds/clockPeriod + 0.5) {
		s.tick(s.ticks%ticksPerRestart == 0)
		for _, k := range s.tokens {
			if w := s.wishes[k.name]; k.grant.Claim == k.claim && k.grant.Why != w.told && k.grant.Why != "" {
				w.told = k.grant.Why
				s.printf("%s: %s", k.name, w.told)
			}
			s.drive(k)
		}
		s.check()
	}
	if !aloud {
		s.printed = s.printed[:before]
	}
}

func (s *scene) drive(k *token) {
	w := s.wishes[k.name]
	if w.frozen || k.grant.Claim != k.claim {
		return
	}
	k.along = min(k.grant.Limit, k.along+s.floor.Space(k.name, "").Speed*clockPeriod)
	k.at = k.point(k.along)
	s.traffic.Progress(k.name, events.Report{Pose: site.Pose{X: k.at.X, Y: k.at.Y}, Claim: k.claim, Along: k.along})
	for _, name := range w.shunned {
		if region, _ := s.floor.Site.Region(name); region.Contains(k.at) {
			s.Fatalf("%s is led into %s", k.name, name)
		}
	}
	was := w.there
	if w.there = w.goal != "" && k.grant.Arrives && k.at.Dist(k.grant.Path[len(k.grant.Path)-1]) < 0.01; !w.there {
		return
	}
	if !was {
		s.printf("%s arrives in %s", k.name, w.goal)
	}
	if region, _ := s.floor.Site.Region(w.goal); !region.Contains(k.at) {
		s.Fatalf("the route of %s ends at %v, outside %s", k.name, k.at, w.goal)
	}
	if w.stay -= clockPeriod; w.stay < 0 && !w.park {
		s.submit(k, &wish{}, events.Claim{}, 0)
	}
}

func (s *scene) show(k *token) {
	text, g := fmt.Sprintf("%s at %s", k.name, spell(k.at)), k.grant
	if g.Claim == k.claim && len(g.Path) > 1 && k.at.Dist(g.Path[len(g.Path)-1]) > 0.01 {
		text += fmt.Sprintf(" has %.1f m of a route to %s", g.Limit-k.along, spell(g.Path[len(g.Path)-1]))
		if g.Arrives {
			text += ", its goal"
		}
	}
	notes := []string{text, g.Why}
	if s.traffic.ShutOut(k.name) != nil {
		notes = append(notes, "it is shut out")
	}
	for door := range s.traffic.DoorsAhead(k.name, 0) {
		notes = append(notes, "it needs "+door)
	}
	if s.traffic.GrantedShutDoor(k.name) {
		notes = append(notes, "its grant leads into a shut door")
	}
	s.printf("%s", strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), "; "))
}

func (s *scene) count() {
	names := map[string][]string{}
	for _, r := range s.traffic.state.Robots {
		var how string
		switch {
		case r.Claim.Plan.Goal == nil:
			how = "without a goal"
		case s.wishes[r.Name].there:
			how = "at the goal"
		case r.Firm > r.Passed:
			how = "driving the answer to a jam"
		case r.Crowded:
			how = "given a move at a time"
		case r.Arrives:
			how = "given a whole route"
		}
		how = cmp.Or(how, "waiting for a route")
		names[how] = append(names[how], r.Name)
	}
	for _, how := range slices.Sorted(maps.Keys(names)) {
		s.printf("%s: %s", how, strings.Join(names[how], " "))
	}
}

func spell(p site.Point) string { return fmt.Sprintf("%.1f,%.1f", p.X, p.Y) }

func point(t *testing.T, text string) site.Point {
	x, y, _ := strings.Cut(text, ",")
	return site.Point{X: number(t, x), Y: number(t, y)}
}

func number(t *testing.T, text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

package game_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// The floor is a ring of six ruleCells, with a spot inside the fifth:
//
//	r5 r4 r3
//	r0 r1 r2
const ring = `
version: 1
site: {size: [6, 4], walls: [[2, 1.9, 4, 2.1]]}
regions:
  r0: {rect: [0, 0, 2, 2]}
  r1: {rect: [2, 0, 4, 2]}
  r2: {rect: [4, 0, 6, 2]}
  r3: {rect: [4, 2, 6, 4]}
  r4: {rect: [2, 2, 4, 4]}
  r5: {rect: [0, 2, 2, 4]}
  spot: {circle: [3, 3, 0.3]}
visitors: {v: {radius: 0.2, speed: 1}}
signals: {a: {}, b: {}, ask: {by: bot}}
robots: {bot: {start: [1, 1]}}
`

var centres = []site.Point{{X: 1, Y: 1}, {X: 3, Y: 1}, {X: 5, Y: 1}, {X: 5, Y: 3}, {X: 3, Y: 3}, {X: 1, Y: 3}}

func compile(t testing.TB, assume, guarantee []string) *game.Rules {
	t.Helper()
	f, err := fleetfile.Parse("ring.yaml", []byte(ring))
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := floor.New(f.Config)
	if err != nil {
		t.Fatal(err)
	}
	robot := f.Robots[0]
	for _, text := range assume {
		robot.Assume = append(robot.Assume, fleet.Rule{Text: text})
	}
	for _, text := range guarantee {
		robot.Guarantee = append(robot.Guarantee, fleet.Rule{Text: text})
	}
	rules, err := game.Compile(prepared, prepared.Space(robot.Name, ""), robot)
	if err != nil {
		t.Fatal(err)
	}
	return rules
}

// moment is all that holds at one time.
type moment struct {
	ruleCell  int
	a, b, ask bool
}

func (m moment) view() game.View {
	return game.View{At: centres[m.ruleCell], In: []string{fmt.Sprint("r", m.ruleCell)}, Holds: func(atom ltl.Atom) bool {
		return map[string]bool{"a": m.a, "b": m.b, "ask": m.ask}[atom.Name]
	}}
}

// pattern is a rule, with a judge that knows nothing of automata. For a judge, "eventually"
// means before the run's end, and is asked only of what happens before its last stretch.
type pattern struct {
	text  string
	holds func(run []moment) bool
}

const runLength, lastStretch = 240, 120

func randomPattern(random *rand.Rand) pattern {
	x, y := random.IntN(6), random.IntN(6)
	atX, atY := func(m moment) bool { return m.ruleCell == x }, func(m moment) bool { return m.ruleCell == y }
	spell := strings.NewReplacer("@x", fmt.Sprintf("at(self, r%d)", x), "@y", fmt.Sprintf("at(self, r%d)", y)).Replace
	responds := func(trigger, response func(moment) bool) func([]moment) bool {
		return func(run []moment) bool {
			for i, m := range run[:len(run)-lastStretch] {
				if trigger(m) && !slices.ContainsFunc(run[i:], response) {
					return false
				}
			}
			return true
		}
	}
	patterns := []pattern{
		{"G F @x", responds(func(moment) bool { return true }, atX)},
		{"G (b -> F @x)", responds(func(m moment) bool { return m.b }, atX)},
		{"G (@x -> F @y)", responds(atX, atY)},
		{"G (b -> F (ask & @x))", responds(func(m moment) bool { return m.b }, func(m moment) bool { return m.ask && atX(m) })},
		{"G !@x", func(run []moment) bool { return !slices.ContainsFunc(run, atX) }},
		{"F G !@x", func(run []moment) bool { return !slices.ContainsFunc(run[len(run)-lastStretch:], atX) }},
		{"F G (@x | @y)", func(run []moment) bool {
			return !slices.ContainsFunc(run[len(run)-lastStretch:], func(m moment) bool { return !atX(m) && !atY(m) })
		}},
		{"!@x U @y", func(run []moment) bool {
			first := slices.IndexFunc(run, atY)
			return first >= 0 && !slices.ContainsFunc(run[:first], atX)
		}},
		{"F (@x & F @y)", func(run []moment) bool {
			first := slices.IndexFunc(run, atX)
			return first >= 0 && slices.ContainsFunc(run[first:], atY)
		}},
		{"G (@y -> G !@x)", func(run []moment) bool {
			first := slices.IndexFunc(run, atY)
			return first < 0 || !slices.ContainsFunc(run[first:], atX)
		}},
		{"G (a & !@x -> (!@x W !a))", func(run []moment) bool {
			for i, m := range run[1:] {
				if run[i].a && !atX(run[i]) && m.a && atX(m) {
					return false
				}
			}
			return true
		}},
	}
	p := patterns[random.IntN(len(patterns))]
	p.text = spell(p.text)
	return p
}

func inArea(area site.Area, ruleCell int) bool {
	name := fmt.Sprint("r", ruleCell)
	return !slices.Contains(area.Out, name) && (len(area.In) == 0 || slices.Equal(area.In, []string{name}))
}

// drive goes one room along the ring as the motion layer would: never through what the plan
// avoids, and round its detours if it can.
func drive(turn *game.Turn, ruleCell int) int {
	goal := turn.Plan.Goal
	if goal == nil {
		return ruleCell
	}
	target := slices.IndexFunc(centres, func(c site.Point) bool {
		return max(math.Abs(c.X-goal.At.X), math.Abs(c.Y-goal.At.Y)) <= 1.001 && inArea(goal.Area, slices.Index(centres, c))
	})
	best, least := ruleCell, 1000
	for _, way := range []int{1, 5} {
		cost := 0
		for r := ruleCell; r != target && cost < 1000; {
			r = (r + way) % 6
			within := func(area site.Area) bool { return inArea(area, r) }
			if cost++; slices.ContainsFunc(turn.Plan.Avoid, within) {
				cost += 1000
			} else if slices.ContainsFunc(turn.Plan.Detour, within) {
				cost += 10
			}
		}
		if cost > 0 && cost < least {
			best, least = (ruleCell+way)%6, cost
		}
	}
	return best
}

var sets = flag.Uint64("sets", 80, "how many sets of random rules to play")

// Whatever rules the game wins and finds unhurried, a robot that follows the player's plans
// keeps them and serves its order, though signals change while it is between ruleCells.
func TestRandomRulesAreKeptInPlay(t *testing.T) {
	played := 0
	seeds := []uint64{183, 991} // these lead the robot where a route could undo its progress
	for seed := range *sets {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		var patterns []pattern
		var texts []string
		for range 1 + random.IntN(3) {
			p := randomPattern(random)
			patterns, texts = append(patterns, p), append(texts, p.text)
		}
		rules := compile(t, []string{"G F !a"}, texts)
		proof, err := rules.Proof(game.Target{})
		start, _ := rules.Start("", centres[0])
		if err != nil {
			t.Fatal(err)
		}
		if proof.From(start) != nil || proof.Haste(start) != "" {
			continue
		}
		played++
		run, unserved := play(t, rules, random)
		for _, p := range patterns {
			if !p.holds(run) {
				t.Errorf("seed %d: of %q, %s is not kept", seed, texts, p.text)
			}
		}
		if unserved != "" {
			t.Errorf("seed %d: under %q, an order for %s was taken and not served", seed, texts, unserved)
		}
	}
	if played < 40 {
		t.Errorf("only %d sets of rules could be played", played)
	}
}

func play(t *testing.T, rules *game.Rules, random *rand.Rand) (run []moment, order string) {
	var now moment
	var turn *game.Turn
	player := game.NewPlayer(rules, game.Memory{})
	for step := range runLength {
		if goal := fmt.Sprint("r", random.IntN(6)); step == 30 && player.CanServe(goal, now.view()) == nil {
			order = goal
		}
		for range 8 {
			next, err := player.Play(order, now.view())
			if err != nil {
				t.Fatal(err)
			}
			if next == nil {
				break
			}
			if turn = next; turn.Again {
				now.ask = turn.Signals["ask"]
				run = append(run, now)
			}
		}
		run = append(run, now)
		switch n := random.IntN(12); {
		case order == now.view().In[0]:
			order = ""
		case n == 0:
			now.a = !now.a
		case n == 1:
			now.b = !now.b
		default:
			now.ruleCell = drive(turn, now.ruleCell)
		}
	}
	return run, order
}

func visited(m moment, there bool) game.View {
	view := m.view()
	view.Holds = func(atom ltl.Atom) bool { return there && atom.Name == "at" }
	return view
}

func TestAnOrderInsideASharedRoomCanBeServed(t *testing.T) {
	rules := compile(t, []string{"G F !at(v, r4)"}, []string{"G !(at(self, r4) & at(v, r4))"})
	if err := game.NewPlayer(rules, game.Memory{}).CanServe("spot", visited(moment{}, false)); err != nil {
		t.Fatal(err)
	}
}

func TestAnOrderThatIsLostDoesNotRestartTheRules(t *testing.T) {
	player := game.NewPlayer(compile(t, nil, []string{"G (at(self, r1) -> G !at(self, r2))"}), game.Memory{})
	for _, ruleCell := range []int{0, 1, 0} {
		if _, err := player.Play("", moment{ruleCell: ruleCell}.view()); err != nil {
			t.Fatal(err)
		}
	}
	if turn, err := player.Play("r2", moment{}.view()); !errors.Is(err, game.ErrGiveUp) || !errors.Is(err, game.ErrForbidden) {
		t.Fatalf("got %+v, %v", turn, err)
	}
}

func TestWhatIsDoneWhileAnAssumptionIsBrokenStillCounts(t *testing.T) {
	player := game.NewPlayer(compile(t, []string{"G !a"}, []string{"!at(self, r2) U at(self, r1)"}), game.Memory{})
	for _, m := range []moment{{}, {a: true}, {ruleCell: 1, a: true}, {a: true}} {
		if _, err := player.Play("", m.view()); err != nil {
			t.Fatal(err)
		}
	}
	if turn, err := player.Play("", moment{}.view()); err != nil || len(turn.Plan.Avoid) > 0 || turn.Plan.Goal != nil {
		t.Fatalf("it has been to r1, yet %+v, %v", turn, err)
	}
}

func TestARobotThatFindsItselfInAForbiddenRoomLeaves(t *testing.T) {
	player := game.NewPlayer(compile(t, nil, []string{"G !at(self, r3)"}), game.Memory{})
	turn, err := player.Play("", moment{ruleCell: 3}.view())
	if err != nil || drive(turn, 3) == 3 || !slices.ContainsFunc(turn.Plan.Avoid, func(a site.Area) bool { return inArea(a, 3) }) {
		t.Fatalf("got %+v, %v", turn, err)
	}
}

func TestARobotDoesNotWaitForWhatItDoesNotNeed(t *testing.T) {
	rules := compile(t, []string{"G F !a"}, []string{"F G at(self, r1)"})
	turn, err := game.NewPlayer(rules, game.Memory{}).Play("r3", moment{ruleCell: 1, a: true}.view())
	if err != nil || turn.Waiting != "" || drive(turn, 1) != 2 {
		t.Fatalf("got %+v, %v", turn, err)
	}
}

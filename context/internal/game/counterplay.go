package game

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/logic/parity"
)

// Counterplay tells, step by step, how the environment beats a robot that starts in a
// losing cell and does its best. region is that of the proof's order.
func (p *Proof) Counterplay(start int, region string) ([]string, error) {
	const mostRounds = 200
	g := p.game
	dual, err := parity.Solve(context.Background(), g.graph.Dual())
	if err != nil {
		return nil, err
	}
	t := &teller{Game: g, dual: dual, region: region, turns: map[int]int{}, at: stance{p.first(start), g.rules.own.Start()}}
	t.tell("%s starts in %s", g.rules.robot, g.place(start))
	told := map[string]int{} // the steps told when the play stood so
	for range mostRounds {
		standing := fmt.Sprint(t.at, t.world, t.signals, t.turns)
		if steps, again := told[standing]; again {
			t.conclude(steps)
			return t.steps, nil
		}
		told[standing] = len(t.steps)
		if t.environment(); !t.robot() {
			return t.steps, nil
		}
	}
	return append(t.steps, "and so on"), nil
}

// teller plays the environment's winning template against the robot.
type teller struct {
	*Game
	dual    *parity.Template
	region  string
	turns   map[int]int // by vertex: the live group that is next
	at      stance
	world   int
	signals ltl.Letter
	steps   []string
}

func (t *teller) tell(format string, args ...any) {
	t.steps = append(t.steps, fmt.Sprintf(format, args...))
}

// winning returns a test for the environment's moves from a vertex that follow its template now.
func (t *teller) winning(from int) func(to int) bool {
	var group []int
	if groups := t.dual.LiveFrom(from); len(groups) > 0 {
		group = groups[t.turns[from]]
		if t.turns[from] = (t.turns[from] + 1) % len(groups); t.turns[from] == 0 {
			delete(t.turns, from)
		}
	}
	return func(to int) bool {
		return !t.dual.Unsafe(from, to) && !t.dual.Colive(from, to) && (group == nil || slices.Contains(group, to))
	}
}

// environment makes the winning move that changes least.
func (t *teller) environment() {
	r, was, before := t.rules, t.at.position, t.rules.worlds[t.world]
	winning, least := t.winning(t.envVertex(was)), math.MaxInt
	for i, next := range t.drifts(was) {
		for world, letter := range r.worlds {
			if cost := min(i, 1) + count(letter^before); cost < least && winning(t.egoVertex(next, world)) {
				t.at.position, t.world, least = next, world, cost
			}
		}
	}
	changes := r.changes(r.outside, before, r.worlds[t.world])
	if t.at.domainState != was.domainState {
		others := r.domain[was.domainState].others
		d := others[slices.IndexFunc(others, func(d action) bool { return slices.Contains(d.outcomes, t.at.domainState) })]
		changes = append(changes, d.by+" does "+d.name)
	}
	if t.at.phase != was.phase {
		changes = append(changes, "an order for "+t.region+" comes")
	}
	if len(changes) > 0 {
		t.tell("%s", strings.Join(changes, ", and "))
	}
}

// robot makes the most hopeful move, and reports whether any keeps the guarantees.
func (t *teller) robot() bool {
	o := t.optionsFrom(t.at, t.world, View{At: t.partition.Anchor(t.at.cell)})
	path := o.path(0, t.signals)
	if len(path) == 0 {
		t.tell("whatever %s does now breaks a rule", t.rules.robot)
		return false
	}
	m, from := path[0].move, t.at
	var actions []string
	if m.to.cell != from.cell {
		actions = append(actions, "goes to "+t.place(m.to.cell))
	}
	for _, change := range t.rules.changes(t.rules.signals, t.signals, m.signals) {
		actions = append(actions, strings.TrimPrefix(change, t.rules.robot+" "))
	}
	if m.action != nil {
		winning := t.winning(t.outcomeVertex(m))
		for _, m.to.domainState = range m.action.outcomes {
			if winning(t.envVertex(m.to)) {
				break
			}
		}
		result := "changes nothing"
		if changes := t.rules.floor.Domain.Changes(from.domainState, m.to.domainState); len(changes) > 0 {
			result = "ends with " + strings.Join(changes, ", ")
		}
		actions = append(actions, "does "+m.action.name+", which "+result)
	}
	if len(actions) > 0 {
		t.tell("%s %s", t.rules.robot, strings.Join(actions, " and "))
	}
	t.at, t.signals = stance{m.to, o.stances[path[0].next].own}, m.signals
	return true
}

// conclude ends a play that has come back to where it stood after some steps.
func (t *teller) conclude(steps int) {
	missed := "never does all that its rules ask"
	if t.at.phase == pending {
		missed = "never gets to " + t.region
	}
	switch len(t.steps) - steps {
	case 0:
		t.tell("nothing changes ever again, so %s %s", t.rules.robot, missed)
	case 1:
		t.tell("step %d repeats for ever, so %s %s", steps+1, t.rules.robot, missed)
	default:
		t.tell("steps %d to %d repeat for ever, so %s %s", steps+1, len(t.steps), t.rules.robot, missed)
	}
}

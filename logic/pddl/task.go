package pddl

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
)

// Fact is a predicate applied to objects. Those that a [Task] returns are in
// lower case; those given to it may be in any.
type Fact struct {
	Predicate string
	Args      []string
}

// String writes the fact as PDDL does: (at parcel dock).
func (f Fact) String() string { return call(f.Predicate, f.Args) }

func (f Fact) key() string { return strings.ToLower(f.String()) }

func call(name string, args []string) string {
	if len(args) == 0 {
		return "(" + name + ")"
	}
	return "(" + name + " " + strings.Join(args, " ") + ")"
}

// Action is an action of a [Task], with objects for its parameters.
type Action struct {
	Name string
	Args []string

	index        int
	precondition test
	effect       effect
}

// String writes the action as a plan does: (pick parcel dock).
func (a *Action) String() string { return call(a.Name, a.Args) }

// Applicable reports whether the action's precondition holds in s.
func (a *Action) Applicable(s State) bool { return a.precondition.passes(s) }

// Outcomes lists the distinct states that the action may lead to from s: at
// least one, in the order that its oneof effects give them. It does not look at
// the precondition.
func (a *Action) Outcomes(s State) []State {
	var states []State
	for _, c := range a.effect.changes(s) {
		if next := s.after(c); !slices.Contains(states, next) {
			states = append(states, next)
		}
	}
	return states
}

// Task is a problem without variables. The caller must not change the slices
// and actions that its methods return.
type Task struct {
	vocabulary
	facts   []Fact
	indexes map[string]int  // of facts, by key
	static  map[string]bool // the keys of the facts that hold for ever
	actions []*Action
	initial State
	goal    test

	// Each action is filed under one fact that it needs, if it needs any.
	needing  [][]*Action
	needless []*Action
}

// Facts lists the facts that states are made of: those of predicates that some
// effect mentions. Any other fact has the same value in every state.
func (t *Task) Facts() []Fact { return t.facts }

// Actions lists the actions, but for those whose precondition fails on facts
// that never change. The same texts always give the same order.
func (t *Task) Actions() []*Action { return t.actions }

// Initial is the state that the problem starts in.
func (t *Task) Initial() State { return t.initial }

// Goal reports whether s meets the problem's goal.
func (t *Task) Goal(s State) bool { return t.goal.passes(s) }

// Predicates lists the names of the domain's predicates, sorted.
func (t *Task) Predicates() []string { return slices.Sorted(maps.Keys(t.predicates)) }

// Objects lists the names of the constants and objects, sorted.
func (t *Task) Objects() []string { return slices.Sorted(maps.Keys(t.objectIDs)) }

// Index finds f in [Task.Facts], for [State.Has].
func (t *Task) Index(f Fact) (i int, found bool) {
	i, found = t.indexes[f.key()]
	return i, found
}

// Holds reports whether f is true in s. It may be any fact, changing or not.
func (t *Task) Holds(s State, f Fact) bool {
	if i, found := t.Index(f); found {
		return s.Has(i)
	}
	return t.static[f.key()]
}

// Check explains why f is not a declared predicate with the right number of
// declared objects, or returns nil.
func (t *Task) Check(f Fact) error {
	p := t.predicates[strings.ToLower(f.Predicate)]
	if p == nil {
		return fmt.Errorf("unknown predicate %q; %s", f.Predicate, input.Suggest(f.Predicate, t.Predicates()))
	}
	if len(f.Args) != p.arity {
		return errors.New(p.wrongArity(len(f.Args)))
	}
	for _, arg := range f.Args {
		if _, ok := t.objectIDs[strings.ToLower(arg)]; !ok {
			return fmt.Errorf("unknown object %q; %s", arg, input.Suggest(arg, t.Objects()))
		}
	}
	return nil
}

// TrueFacts lists those of [Task.Facts] that hold in s, in that order.
func (t *Task) TrueFacts(s State) []Fact {
	var facts []Fact
	for i := range s.facts() {
		facts = append(facts, t.facts[i])
	}
	return facts
}

// StateOf is the state in which just the given facts hold, beside those that
// always do. It refuses a fact that can never hold.
func (t *Task) StateOf(facts []Fact) (State, error) {
	var c change
	for _, f := range facts {
		if i, found := t.Index(f); found {
			c.adds = append(c.adds, i)
		} else if !t.static[f.key()] {
			return State{}, fmt.Errorf("the fact %s holds in no state of the task", f)
		}
	}
	return State{}.after(c), nil
}

// Applicable lists the actions that apply in s, in the order of [Task.Actions].
func (t *Task) Applicable(s State) []*Action {
	var actions []*Action
	try := func(candidates []*Action) {
		for _, a := range candidates {
			if a.Applicable(s) {
				actions = append(actions, a)
			}
		}
	}
	try(t.needless)
	for i := range s.facts() {
		try(t.needing[i])
	}
	slices.SortFunc(actions, func(a, b *Action) int { return a.index - b.index })
	return actions
}

// fileActions chooses for each action the needed fact with the fewest so far.
func (t *Task) fileActions() {
	t.needing = make([][]*Action, len(t.facts))
	for _, a := range t.actions {
		if a.precondition.any || len(a.precondition.holds) == 0 {
			t.needless = append(t.needless, a)
			continue
		}
		i := slices.MinFunc(a.precondition.holds, func(i, j int) int { return len(t.needing[i]) - len(t.needing[j]) })
		t.needing[i] = append(t.needing[i], a)
	}
}

package pddl

import (
	"slices"
	"strings"
)

// Fact is a predicate applied to objects, all in lower case.
type Fact struct {
	Predicate string
	Args      []string
}

// String writes the fact as PDDL does: (at parcel dock).
func (f Fact) String() string { return call(f.Predicate, f.Args) }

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
	// Duration is how long a durative action takes, and 0 for a plain one.
	Duration float64

	index        int
	precondition test
	opening      *opening // nil for a plain action
	effect       effect
}

// opening is the start of a durative action. Its condition, like the action's
// effect, reads the state that the opening's own effect leaves.
type opening struct {
	effect    effect
	condition test
}

// String writes the action as a plan does: (pick parcel dock).
func (a *Action) String() string { return call(a.Name, a.Args) }

// Outcomes lists the distinct states that the action may lead to from s: at
// least one, in the order that its oneof effects give them. It does not look at
// the precondition.
func (a *Action) Outcomes(s State) []State {
	var states []State
	(&stepper{state: s}).results(a, func(bits []byte) {
		if next := (State{string(bits)}); !slices.Contains(states, next) {
			states = append(states, next)
		}
	})
	return states
}

// Task is a problem without variables. The caller must not change the slices
// and actions that its methods return.
type Task struct {
	predicates []string
	facts      []Fact
	actions    []*Action
	initial    State
	goal       test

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
func (t *Task) Goal(s State) bool { return (&stepper{state: s}).passes(&t.goal) }

// Predicates lists the names of the domain's predicates, sorted.
func (t *Task) Predicates() []string { return t.predicates }

// TrueFacts lists those of [Task.Facts] that hold in s, in that order.
func (t *Task) TrueFacts(s State) []Fact {
	var facts []Fact
	for i := range s.facts() {
		facts = append(facts, t.facts[i])
	}
	return facts
}

// Applicable lists the actions that apply in s, in the order of [Task.Actions].
func (t *Task) Applicable(s State) []*Action { return (&stepper{state: s}).applicable(t) }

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

package domain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// goalFact holds wherever the problem's goal does.
const goalFact = "goal"

// Graph is the reachable states of a problem; the first is its initial state. Facts and
// actions are spelt as rules spell them, such as holding(parcel).
type Graph struct {
	Facts    []string // all that rules may name, sorted; "goal" holds where the problem's goal does
	Actions  []Action // sorted by spelling
	States   []State
	Warnings []error // about the texts
}

// Action is a ground action.
type Action struct {
	ltl.Atom
	By       string  // who does it
	Region   string  // where a robot must be to do it; empty for anywhere
	Duration float64 // in seconds, if it is durative
}

// State is one way that things can stand.
type State struct {
	Facts []string // that hold, sorted
	Steps []Step
}

// Step is an action that is possible in a state.
type Step struct {
	Action   int
	Outcomes []int // the states that may follow, each once
}

// Empty returns the graph of a fleet that has no domain: one state, in which nothing happens.
func Empty() *Graph { return &Graph{States: []State{{}}} }

// Holds reports whether a fact holds.
func (s State) Holds(fact string) bool {
	_, found := slices.BinarySearch(s.Facts, fact)
	return found
}

// Outcomes lists the states that an action may lead to, or nothing if it is not possible here.
func (s State) Outcomes(action int) []int {
	if i := slices.IndexFunc(s.Steps, func(step Step) bool { return step.Action == action }); i >= 0 {
		return s.Steps[i].Outcomes
	}
	return nil
}

// IsFact reports whether the graph knows a fact of that spelling.
func (g *Graph) IsFact(name string) bool { return State{Facts: g.Facts}.Holds(name) }

// Action returns the index of the action with that spelling.
func (g *Graph) Action(name string) (int, bool) {
	return slices.BinarySearchFunc(g.Actions, name, func(a Action, name string) int { return strings.Compare(a.String(), name) })
}

// ActionNames spells each action.
func (g *Graph) ActionNames() []string {
	names := make([]string, len(g.Actions))
	for i, action := range g.Actions {
		names[i] = action.String()
	}
	return names
}

// Find returns the state in which exactly these sorted facts hold.
func (g *Graph) Find(facts []string) (int, bool) {
	i := slices.IndexFunc(g.States, func(s State) bool { return slices.Equal(s.Facts, facts) })
	return max(i, 0), i >= 0
}

// Changes lists the facts that a step from one state to another makes true and, after a !, false.
func (g *Graph) Changes(from, to int) []string {
	var changes []string
	for _, fact := range g.States[to].Facts {
		if !g.States[from].Holds(fact) {
			changes = append(changes, fact)
		}
	}
	for _, fact := range g.States[from].Facts {
		if !g.States[to].Holds(fact) {
			changes = append(changes, "!"+fact)
		}
	}
	return changes
}

// Literal reads a fact or an action as a person typed it, with a ! before it or not, and
// returns its one spelling.
func Literal(text string) (name string, holds bool) {
	text, negated := strings.CutPrefix(strings.TrimSpace(strings.ToLower(text)), "!")
	if f, err := ltl.Parse(text); err == nil {
		text = f.String()
	}
	return text, !negated
}

// Outcome picks the state that an action leads to. Where it may lead to several, with
// must tell them apart: each of its literals holds afterwards.
func (g *Graph) Outcome(from, action int, with []string) (int, error) {
	possible := g.States[from].Outcomes(action)
	if len(possible) == 0 {
		return 0, fmt.Errorf("%s is not possible now: its precondition does not hold", g.Actions[action])
	}
	fitting := slices.Clone(possible)
	for _, text := range with {
		fact, holds := Literal(text)
		if !g.IsFact(fact) {
			return 0, fmt.Errorf("there is no fact %.140q", fact)
		}
		fitting = slices.DeleteFunc(fitting, func(s int) bool { return g.States[s].Holds(fact) != holds })
	}
	if len(fitting) == 1 {
		return fitting[0], nil
	}
	return 0, fmt.Errorf("say which outcome %s had: with %s", g.Actions[action], g.tellApart(possible))
}

// tellApart spells each of some states by the facts in which they differ.
func (g *Graph) tellApart(states []int) string {
	if len(states) == 1 {
		return "nothing, as it has only one"
	}
	var spellings []string
	for _, s := range states {
		var literals []string
		for _, other := range states {
			literals = append(literals, g.Changes(other, s)...)
		}
		slices.Sort(literals)
		spellings = append(spellings, strings.Join(slices.Compact(literals), " and "))
	}
	return strings.Join(spellings, ", or with ")
}

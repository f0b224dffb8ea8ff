package domain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/logic/pddl"
)

// Limits on a graph. Each of its states multiplies the games of the robots that name it.
const (
	maxStates = 2000
	maxSteps  = 100_000
)

// Source is the text of a PDDL file.
type Source struct {
	Name string `json:"name"` // for messages
	Text string `json:"text"`
}

// Explore reads a domain and a problem, and visits every state that they can reach. The
// graph has only the actions that are possible in some state, with nobody yet to do them.
func Explore(domain, problem Source) (*Graph, error) {
	d, err := pddl.ParseDomain(domain.Name, domain.Text)
	if err != nil {
		return nil, err
	}
	p, err := pddl.ParseProblem(problem.Name, problem.Text, d)
	if err != nil {
		return nil, err
	}
	task, err := pddl.Ground(p)
	if err != nil {
		return nil, err
	}
	states, actions, err := reach(task)
	if err != nil {
		return nil, err
	}
	graph := tabulate(task, states, actions)
	graph.Warnings = p.Warnings()
	return graph, nil
}

func atomOf(a *pddl.Action) ltl.Atom { return ltl.Atom{Name: a.Name, Args: a.Args} }

// reach lists the reachable states, and the actions that they allow in order of spelling.
func reach(task *pddl.Task) (states []pddl.State, actions []*pddl.Action, err error) {
	states = []pddl.State{task.Initial()}
	seen, used := map[pddl.State]bool{states[0]: true}, map[*pddl.Action]bool{}
	for i, steps := 0, 0; i < len(states); i++ {
		for _, action := range task.Applicable(states[i]) {
			if !used[action] {
				used[action], actions = true, append(actions, action)
			}
			for _, next := range action.Outcomes(states[i]) {
				if steps++; !seen[next] {
					seen[next], states = true, append(states, next)
				}
			}
			if len(states) > maxStates || steps > maxSteps {
				return nil, nil, fmt.Errorf("%w: a fleet's may have %d states and %d steps between them", pddl.ErrTooLarge, maxStates, maxSteps)
			}
		}
	}
	slices.SortFunc(actions, func(a, b *pddl.Action) int { return strings.Compare(atomOf(a).String(), atomOf(b).String()) })
	return states, actions, nil
}

func tabulate(task *pddl.Task, states []pddl.State, actions []*pddl.Action) *Graph {
	spell := func(facts []pddl.Fact, goal bool) []string {
		var names []string
		for _, fact := range facts {
			names = append(names, ltl.Atom{Name: fact.Predicate, Args: fact.Args}.String())
		}
		if goal && !slices.Contains(task.Predicates(), goalFact) {
			names = append(names, goalFact)
		}
		slices.Sort(names)
		return names
	}
	g := &Graph{Facts: spell(task.Facts(), true)}
	actionNumbers, stateNumbers := map[*pddl.Action]int{}, map[pddl.State]int{}
	for i, action := range actions {
		actionNumbers[action], g.Actions = i, append(g.Actions, Action{Atom: atomOf(action), Duration: action.Duration})
	}
	for i, state := range states {
		stateNumbers[state] = i
	}
	for _, state := range states {
		s := State{Facts: spell(task.TrueFacts(state), task.Goal(state))}
		for _, action := range task.Applicable(state) {
			step := Step{Action: actionNumbers[action]}
			for _, next := range action.Outcomes(state) {
				step.Outcomes = append(step.Outcomes, stateNumbers[next])
			}
			s.Steps = append(s.Steps, step)
		}
		g.States = append(g.States, s)
	}
	return g
}

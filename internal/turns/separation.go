package turns

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// Larger rules are left to the game, as reading their meaning tries every letter in every state.
const (
	mostAtoms = 12
	mostSteps = 1 << 16
)

// Separation says that a robot is never in Here while another hedge robot is in There.
// Claims settle it, so that the two neither rush in together nor each make way for the other.
type Separation struct {
	Here, Other, There string
}

// Separations lists those that a robot's rule implies, however it is written, and reports
// whether the rule means nothing more.
func Separations(config fleet.Config, robot string, rule ltl.Formula) (separations []Separation, all bool) {
	atoms := rule.Atoms()
	if len(atoms) > mostAtoms {
		return nil, false
	}
	type pair struct {
		Separation
		own, other ltl.Letter
	}
	var pairs []pair
	for i, own := range atoms {
		for j, theirs := range atoms {
			self, here, _ := config.At(own, robot)
			other, there, _ := config.At(theirs, robot)
			if _, ours := config.Robot(other); self == robot && other != robot && ours && levelOf(config, here) == levelOf(config, there) {
				pairs = append(pairs, pair{Separation{here, other, there}, 1 << i, 1 << j})
			}
		}
	}
	if len(pairs) == 0 {
		return nil, false
	}
	m, ok := meaningOf(rule, atoms)
	if !ok {
		return nil, false
	}
	var forbidden []ltl.Letter
	for _, p := range pairs {
		if m.forbids(p.own|p.other) && !m.forbids(p.own) && !m.forbids(p.other) {
			separations, forbidden = append(separations, p.Separation), append(forbidden, p.own|p.other)
		}
	}
	all = len(separations) > 0 && !m.owes
	for letter, breaks := range m.mayBreak {
		all = all && breaks == slices.ContainsFunc(forbidden, func(both ltl.Letter) bool { return ltl.Letter(letter)&both == both })
	}
	return separations, all
}

// levelOf counts a region's level. Each level has its own traffic, so between two, the games must keep robots apart.
func levelOf(config fleet.Config, region string) int {
	for i := 0; len(config.Building.Levels) > 1 && i < len(config.Site.Regions); i++ {
		if r := &config.Site.Regions[i]; r.Name == region {
			return config.LevelIndex(r.Level)
		}
	}
	return 0
}

// meaning is what each letter does to a rule, over all the states in which it is not yet broken.
type meaning struct {
	mayBreak, mayKeep []bool // They are by letter.
	owes              bool   // The rule also asks that something happen in the end.
}

func meaningOf(f ltl.Formula, atoms []ltl.Atom) (meaning, bool) {
	automaton, err := ltl.NewAutomaton(f, atoms)
	if err != nil {
		return meaning{}, false
	}
	letters := 1 << len(atoms)
	m, states := meaning{mayBreak: make([]bool, letters), mayKeep: make([]bool, letters)}, []ltl.State{automaton.Start()}
	for i := 0; i < len(states); i++ {
		for letter := range letters {
			next, priority, err := automaton.Step(states[i], ltl.Letter(letter))
			if err != nil || len(states)*letters > mostSteps {
				return meaning{}, false
			}
			if automaton.Verdict(next) == ltl.Broken {
				m.mayBreak[letter] = true
				continue
			}
			m.mayKeep[letter], m.owes = true, m.owes || priority%2 == 1
			if !slices.Contains(states, next) {
				states = append(states, next)
			}
		}
	}
	return m, true
}

// forbids reports whether the rule breaks whenever some atoms all hold.
func (m meaning) forbids(atoms ltl.Letter) bool {
	for letter, keeps := range m.mayKeep {
		if keeps && ltl.Letter(letter)&atoms == atoms {
			return false
		}
	}
	return true
}

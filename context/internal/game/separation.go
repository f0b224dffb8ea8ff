package game

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// Separation is a rule that keeps the robot and another hedge robot from sharing a region.
// Claims settle it, so that the two do not each make way for the other.
type Separation struct {
	Other, Region string
}

// Separations lists the rules that traffic must keep for this robot.
func (r *Rules) Separations() []Separation { return r.separations }

// delegate notes the guarantees that are separations, and returns those that the
// game must keep. A separation stays in the game too if another rule speaks of the
// same robot and region: the user has then said how the two are to take turns.
func (r *Rules) delegate(assumptions, guarantees []ltl.Formula) []ltl.Formula {
	mentions := map[string]int{}
	for _, f := range slices.Concat(assumptions, guarantees) {
		for _, atom := range f.Atoms() {
			mentions[atom.String()]++
		}
	}
	return slices.DeleteFunc(guarantees, func(f ltl.Formula) bool {
		other, ok := r.separates(f)
		if ok {
			agent, region, _ := r.at(other)
			r.separations = append(r.separations, Separation{agent, region})
		}
		return ok && mentions[other.String()] == 1
	})
}

// separates reports whether f, however it is written, means
// G !(at(self, R) & at(robot, R)), and returns the second atom.
func (r *Rules) separates(f ltl.Formula) (other ltl.Atom, ok bool) {
	atoms := f.Atoms()
	if len(atoms) != 2 {
		return other, false
	}
	if agent, _, _ := r.at(atoms[0]); agent != r.robot {
		atoms = []ltl.Atom{atoms[1], atoms[0]}
	}
	self, here, _ := r.at(atoms[0])
	agent, there, _ := r.at(atoms[1])
	if _, robot := r.floor.Config.Robot(agent); self != r.robot || agent == r.robot || !robot || here != there {
		return other, false
	}
	automaton, err := ltl.NewAutomaton(f, atoms)
	if err != nil {
		return other, false
	}
	const both = 0b11
	states := []ltl.State{automaton.Start()}
	for i := 0; i < len(states); i++ {
		for letter := range ltl.Letter(both + 1) {
			next, priority, err := automaton.Step(states[i], letter)
			if broken := automaton.Verdict(next) == ltl.Broken; err != nil || broken != (letter == both) || !broken && priority%2 == 1 {
				return other, false
			} else if !broken && !slices.Contains(states, next) {
				states = append(states, next)
			}
		}
	}
	return atoms[1], true
}

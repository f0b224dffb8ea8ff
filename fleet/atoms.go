package fleet

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// At takes apart an atom at(agent, region) from the rules of the robot self, whose name
// it puts for [Self]. The agent must be one of the fleet's: at(parcel, store) may be a
// fact of its PDDL domain.
func (c Config) At(atom ltl.Atom, self string) (agent, region string, ok bool) {
	if atom.Name != "at" || len(atom.Args) != 2 {
		return "", "", false
	}
	if agent, region = atom.Args[0], atom.Args[1]; agent == Self {
		agent = self
	}
	_, robot := c.Robot(agent)
	if _, visitor := c.Visitor(agent); robot || visitor || agent == self {
		return agent, region, true
	}
	return "", "", false
}

// Party says who controls an atom of the robot self's rules: a robot, a visitor,
// the [Operator], [Traffic] or, for a fact or an action, the [Domain].
func (c Config) Party(atom ltl.Atom, self string) string {
	if agent, _, ok := c.At(atom, self); ok {
		return agent
	}
	if relation, _, ok := c.OfLane(atom); relation == Follow {
		return self
	} else if ok {
		return Traffic
	}
	if signal, ok := c.Signal(atom.Name); ok && len(atom.Args) == 0 {
		return signal.By
	}
	return Domain
}

// Traffic is the party that controls what a car sees of the others on a road.
const Traffic = "traffic"

// The propositions about a lane, such as gap(lane2), that a car's rules may name. They
// are relative to that car.
const (
	Ahead  = "ahead"  // a car there is too near ahead to pull in behind
	Beside = "beside" // one is alongside
	Behind = "behind" // one is too near behind, or closing too fast, to pull in before
	Gap    = "gap"    // none of those three
	Slower = "slower" // one not far ahead is below the cruising speed
	Follow = "follow" // set by the car itself: it stays behind those ahead in that lane
)

var relations = []string{Ahead, Behind, Beside, Follow, Gap, Slower}

// OfLane takes apart an atom about a lane of the fleet's road.
func (c Config) OfLane(atom ltl.Atom) (relation, lane string, ok bool) {
	if c.Site.Road == nil || len(atom.Args) != 1 || !slices.Contains(relations, atom.Name) {
		return "", "", false
	}
	return atom.Name, atom.Args[0], true
}

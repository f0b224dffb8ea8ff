package fleet

import "github.com/hedgefleet/hedge/logic/ltl"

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

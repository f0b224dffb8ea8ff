package fleet

import "github.com/hedgefleet/hedge/logic/ltl"

// At takes apart an atom at(agent, region) from the rules of the robot self, whose
// name it puts for [Self].
func At(atom ltl.Atom, self string) (agent, region string, ok bool) {
	if atom.Name != "at" || len(atom.Args) != 2 {
		return "", "", false
	}
	if atom.Args[0] == Self {
		return self, atom.Args[1], true
	}
	return atom.Args[0], atom.Args[1], true
}

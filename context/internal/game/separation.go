package game

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// delegate notes the guarantees that traffic keeps, and returns those that the game must.
// A separation stays in the game too if another rule speaks of the same robot and region:
// the user has then said how the two are to take turns.
func (r *Rules) delegate(assumptions, guarantees []ltl.Formula) []ltl.Formula {
	mentions := map[turns.Separation]int{}
	for _, f := range slices.Concat(assumptions, guarantees) {
		for _, atom := range f.Atoms() {
			agent, region, _ := r.at(atom)
			mentions[turns.Separation{Other: agent, Region: region}]++
		}
	}
	return slices.DeleteFunc(guarantees, func(f ltl.Formula) bool {
		apart, ok := turns.Separates(r.floor.Config, r.robot, f)
		if ok {
			r.separations = append(r.separations, apart)
		}
		return ok && mentions[apart] == 1
	})
}

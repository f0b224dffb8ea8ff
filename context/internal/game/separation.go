package game

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// delegate notes the separations that traffic keeps, and returns the guarantees that the game must.
// A rule of separations stays in the game too if another kind of rule speaks of the same robot
// and region: the user has then said how the two are to take turns.
func (r *Rules) delegate(assumptions, guarantees []ltl.Formula) []ltl.Formula {
	others, only := slices.Clone(assumptions), make([][]turns.Separation, len(guarantees))
	for i, f := range guarantees {
		separations, all := turns.Separations(r.floor.Config, r.robot, f)
		if r.separations = append(r.separations, separations...); all {
			only[i] = separations
		} else {
			others = append(others, f)
		}
	}
	mentioned := func(s turns.Separation) bool {
		return slices.ContainsFunc(ltl.And(others...).Atoms(), func(atom ltl.Atom) bool {
			agent, region, _ := r.at(atom)
			return agent == s.Other && region == s.There
		})
	}
	var kept []ltl.Formula
	for i, f := range guarantees {
		if only[i] == nil || slices.ContainsFunc(only[i], mentioned) {
			kept = append(kept, f)
		}
	}
	return kept
}

// separated reports whether another robot enters a region only on a grant that takes this one into account.
func (r *Rules) separated(other, region string) bool {
	return slices.ContainsFunc(r.separations, func(s turns.Separation) bool { return s.Other == other && s.There == region })
}

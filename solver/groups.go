package solver

import (
	"slices"

	"github.com/hedgefleet/hedge/solver/internal/kernel"
)

// A branch keeps what a sweep finds out about one joint intent, for the rollout.
type branch struct {
	groups  []group
	members []int     // the groups' players, group by group
	leader  []int     // for each player, the lowest player in its group
	gains   []float64 // room for the feedback laws of the groups that are not loners
	loners  []loner   // by player
}

// A loner is a player in a group of its own, with no shared inputs. Once it has
// nothing to gain and no constraint presses on it, sweeps and rollouts pass it by
// until another player comes near. In a crowd, most players are such.
type loner struct {
	settled bool
	gains   []float64 // kept apart, so that they outlast the sweeps that skip it
}

// A group is a set of players that active terms couple, directly or through
// each other. A sweep's cost is cubic in the size of a group, so taking groups
// apart is the main saving while players are far from each other.
type group struct {
	players []int     // ascending, so the ego comes first
	gains   []float64 // its feedback laws, stacked as they were eliminated
}

func newBranch(s *Solver) branch {
	players := len(s.players)
	loners := make([]loner, players)
	for i, p := range s.players {
		loners[i].gains = make([]float64, 0, s.horizon*p.inputs*(p.states+p.inputs+1)+kernel.Chunk)
	}
	return branch{
		groups:  make([]group, 0, players),
		members: make([]int, 0, players),
		leader:  make([]int, players),
		gains:   make([]float64, 0, s.gainsPerBranch()),
		loners:  loners,
	}
}

// regroup partitions a branch's players by the last evaluation.
func (s *Solver) regroup(b int) {
	br := &s.branches[b]
	for p := range br.leader {
		br.leader[p] = p
	}
	for i := range s.terms {
		t := &s.terms[i]
		if len(t.players) > 1 && s.activeIn(t, b) {
			for _, p := range t.players[1:] {
				br.join(t.players[0], p)
				br.loners[t.players[0]].settled, br.loners[p].settled = false, false
			}
		}
	}
	br.groups, br.members = br.groups[:0], br.members[:0]
	for leader := range br.leader {
		var g group
		first := len(br.members)
		for p, l := range br.leader {
			if l == leader {
				br.members = append(br.members, p)
			}
		}
		if g.players = br.members[first:]; len(g.players) > 0 {
			br.groups = append(br.groups, g)
		}
	}
}

// unsettle has every player swept again, as something other than the plan has changed.
func (s *Solver) unsettle() {
	for b := range s.branches {
		for p := range s.players {
			s.branches[b].loners[p].settled = false
		}
	}
}

func (s *Solver) activeIn(t *term, b int) bool {
	return slices.Contains(t.active[s.node(b, 0):s.node(b+1, 0)], true)
}

func (br *branch) join(p, q int) {
	keep, drop := min(br.leader[p], br.leader[q]), max(br.leader[p], br.leader[q])
	for i, l := range br.leader {
		if l == drop {
			br.leader[i] = keep
		}
	}
}

// sharedSteps is the number of steps at which the group holds shared inputs.
func (g *group) sharedSteps(s *Solver) int {
	if g.players[0] != 0 {
		return 0
	}
	return s.sharedSteps()
}

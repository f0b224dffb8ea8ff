package solver

import "slices"

// A branch keeps how a sweep divided the players of one joint intent, for the rollout.
type branch struct {
	groups  []group
	members []int // the groups' players, group by group
	leader  []int // for each player, the lowest player in its group
	// settled marks the players who are alone in a group, share no input, have nothing
	// to gain and are pressed by no constraint. Sweeps, rollouts and evaluations pass
	// them by until another player comes near. In a crowd, most players are such.
	settled []bool
}

// A group is a set of players that active terms couple, directly or through
// each other, in ascending order. A sweep's cost is cubic in the size of a group,
// so taking groups apart is the main saving while players are far from each other.
type group []int

func newBranch(players int) branch {
	return branch{
		groups:  make([]group, 0, players),
		members: make([]int, 0, players),
		leader:  make([]int, players),
		settled: make([]bool, players),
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
				br.settled[t.players[0]], br.settled[p] = false, false
			}
		}
	}
	br.groups, br.members = br.groups[:0], br.members[:0]
	for leader := range br.leader {
		first := len(br.members)
		for p, l := range br.leader {
			if l == leader {
				br.members = append(br.members, p)
			}
		}
		if g := br.members[first:]; len(g) > 0 {
			br.groups = append(br.groups, g)
		}
	}
}

// unsettle has every player swept and every limit looked at again, as something other
// than the plan has changed.
func (s *Solver) unsettle() {
	for b := range s.branches {
		clear(s.branches[b].settled)
		for i := range s.players {
			for _, l := range s.players[i].limits {
				l.pressed[b] = true
			}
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
func (g group) sharedSteps(s *Solver) int {
	if g[0] != 0 {
		return 0
	}
	return s.sharedSteps()
}

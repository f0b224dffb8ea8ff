package game

import "slices"

// parks reports whether a path ends in a region that the rules ask the robot to stay in for good,
// as F G does: it may leave, but every way out is co-live.
func (o *options) parks(path []option) bool {
	if o.ordered() || o.lost || !o.progresses() {
		return false
	}
	end := o.stances[path[len(path)-1].next]
	if len(o.cells[end.cell].area.In) == 0 {
		return false
	}
	rests := slices.ContainsFunc(o.byStance[path[len(path)-1].next], func(opt option) bool {
		return opt.accepts && opt.action == nil && o.stances[opt.next] == end
	})
	leaves := false
	for _, m := range o.moves(nil, end.position, o.world, o.cells[end.cell].reach[1:]) {
		if from, to := o.egoVertex(end.position, o.world), o.outcomeVertex(m); !o.template.Unsafe(from, to) {
			if !o.template.Colive(from, to) {
				return false
			}
			leaves = true
		}
	}
	return rests && leaves
}

// traps marks the cells that an idle robot must not be sent aside into, because afterwards its
// rules would shut it out of a cell that it can reach now. An order for that would be lost.
func (o *options) traps(forbidden []bool) []bool {
	traps, present := make([]bool, len(o.cells)), o.reach(0)
	reaches := map[int]int{0: present}
	for queue, i := []int{0}, 0; i < len(queue); i++ {
		from := o.stances[queue[i]]
		for _, opt := range o.byStance[queue[i]] {
			if _, known := reaches[opt.next]; !known {
				// While the automata stay as they are, the robot can go back the way that it came.
				if to := o.stances[opt.next]; to.own == from.own && to.domainState == from.domainState {
					reaches[opt.next] = present
				} else {
					reaches[opt.next] = o.reach(opt.next)
				}
				if reaches[opt.next] == present {
					queue = append(queue, opt.next)
				}
			}
			if c := opt.to.cell; reaches[opt.next] < present && c != from.cell && !o.alike(c, o.stances[0].cell) && opt.signals == 0 {
				for d := range o.cells {
					traps[d] = traps[d] || o.alike(c, d) && !forbidden[d]
				}
			}
		}
	}
	return traps
}

// reach counts the cells that the options lead to from a stance.
func (o *options) reach(from int) int {
	seen, cells := make([]bool, len(o.stances)), map[int]bool{}
	seen[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		cells[o.stances[queue[0]].cell] = true
		for _, opt := range o.byStance[queue[0]] {
			if !seen[opt.next] {
				seen[opt.next], queue = true, append(queue, opt.next)
			}
		}
	}
	return len(cells)
}

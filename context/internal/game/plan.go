package game

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// plan turns a path of the game into a goal and areas for the motion layer.
func (o *options) plan(path []option) events.Plan {
	here := o.stances[0].cell
	forbidden := o.forbidden()
	plan := events.Plan{Avoid: o.describe(forbidden)}
	if exit, ok := o.eviction(path); ok {
		plan.Goal = o.goalAt(exit)
		return plan
	}
	if acts(path) || o.cells[here].inGoal && !forbidden[here] {
		plan.Goal = o.goalAt(here) // for the action or the dwell, which the game does not time
		return plan
	}
	chain, steps := o.chain(path, forbidden)
	if len(chain) > 1 {
		plan.Goal = o.goalAt(chain[len(chain)-1])
		if o.progresses() {
			plan.Detour = o.describe(o.setbacks(path[:steps], chain, forbidden))
		}
	}
	if steps == len(path) && o.parks(path) {
		free := o.explore(o.stances[0], o.world, o.view, true)
		forbidden = free.forbidden()
		return events.Plan{Goal: o.goalAt(chain[len(chain)-1]), Avoid: o.describe(forbidden), Detour: o.describe(free.traps(forbidden)), Park: true}
	}
	if plan.Goal == nil {
		plan.Detour = o.describe(o.traps(forbidden))
	}
	return plan
}

// acts reports whether a path begins with an action.
func acts(path []option) bool { return len(path) > 0 && path[0].action != nil }

// eviction returns the way out if others have closed the robot's room behind it: the path
// leads out, and only a change on their side would let it back in. The game would be content
// with serving the order first, but a dwell is no reason to linger there.
func (o *options) eviction(path []option) (exit int, ok bool) {
	here := o.stances[0].cell
	i := slices.IndexFunc(path, func(opt option) bool { return opt.action != nil || !o.together(opt.to.cell, here) })
	if i < 0 || path[i].action != nil {
		return 0, false
	}
	outside := o.stances[path[i].next]
	mayReturn := func(world int) bool {
		return slices.ContainsFunc(o.moves(nil, outside.position, world, []int{here}), func(m move) bool {
			_, _, ok := o.keeps(outside.own, m.letter)
			return ok && o.wins(m.to)
		})
	}
	if mayReturn(o.world) || !slices.ContainsFunc(o.byStance[0], func(opt option) bool { return opt.to.cell == outside.cell }) {
		return 0, false
	}
	for world := range o.rules.worlds {
		if mayReturn(world) {
			return outside.cell, true
		}
	}
	return 0, false
}

func (g *Game) goalAt(c int) *events.Goal {
	return &events.Goal{Area: g.cells[c].area, At: g.partition.Anchor(c), Level: g.partition.Space(c).Level}
}

// chain returns the path's cells for as far as any route to the last must pass, in order,
// those of the others where something is achieved; and the number of moves that this covers.
func (o *options) chain(path []option, forbidden []bool) (cells []int, steps int) {
	was := o.stances[0]
	cells = []int{was.cell}
	var milestones []int
	for ; steps < len(path) && path[steps].action == nil; steps++ {
		next := o.stances[path[steps].next]
		c := next.cell
		if c != was.cell {
			skippable := func(milestone int) bool { return o.bypasses(milestone, c, forbidden) }
			shortcut := slices.ContainsFunc(cells[:len(cells)-1], func(earlier int) bool { return slices.Contains(o.cells[earlier].reach, c) })
			if shortcut || forbidden[c] || slices.ContainsFunc(milestones, skippable) {
				break
			}
			cells = append(cells, c)
		}
		if c != cells[0] && (next.own != was.own || next.phase != was.phase || path[steps].signals != 0) {
			milestones = append(milestones, c)
		}
		was = next
	}
	return cells, steps
}

// bypasses reports whether the robot could get to a cell without passing a milestone.
func (o *options) bypasses(milestone, to int, forbidden []bool) bool {
	queue := []int{o.stances[0].cell}
	for i := 0; i < len(queue); i++ {
		for _, c := range o.cells[queue[i]].reach {
			if c != milestone && !forbidden[c] && !slices.Contains(queue, c) {
				queue = append(queue, c)
			}
		}
	}
	return slices.Contains(queue, to)
}

// forbidden marks the cells that the robot must not be in. Neighbouring cells go by the
// template's edges; a cell further off is marked if being there now would lose.
func (o *options) forbidden() []bool {
	from := o.stances[0]
	near := o.cells[from.cell].reach
	allowed := make([]bool, len(o.cells))
	for c := range o.cells {
		if o.together(c, from.cell) || !slices.Contains(near, c) {
			there := from
			there.cell = c
			allowed[c] = len(o.stays(there)) > 0
		} else {
			allowed[c] = slices.ContainsFunc(o.byStance[0], func(opt option) bool { return o.together(c, opt.to.cell) })
		}
	}
	// Areas are told apart by their regions alone, so of cells that look alike the nearest decide.
	forbidden := make([]bool, len(o.cells))
	for c := range o.cells {
		alike := func(d int) bool { return o.alike(c, d) }
		forbidden[c] = true
		nearOnly := slices.ContainsFunc(near, alike)
		for d := range o.cells {
			if allowed[d] && alike(d) && (!nearOnly || slices.Contains(near, d)) {
				forbidden[c] = false
			}
		}
	}
	return forbidden
}

// stays lists the moves that keep the robot in its cell and are not unsafe. Co-live
// ones are among them: a robot cannot help taking a while to leave.
func (o *options) stays(s stance) []move {
	return slices.DeleteFunc(o.moves(nil, s.position, o.world, []int{s.cell}), func(m move) bool {
		_, _, ok := o.keeps(s.own, m.letter)
		return !ok || m.action != nil || !o.lost && !o.wins(m.to)
	})
}

// together reports whether only the border of the order's region divides two cells. The way to
// one may then lead through the other.
func (g *Game) together(c, d int) bool { return g.cells[c].ruleCell == g.cells[d].ruleCell }

func (g *Game) alike(c, d int) bool { return slices.Equal(g.cells[c].area.In, g.cells[d].area.In) }

// setbacks marks the cells that a route along the chain should go round, because
// entering them would take the guarantees off the path, or will be forbidden once it is near.
func (o *options) setbacks(path []option, chain []int, forbidden []bool) []bool {
	onPath := []ltl.State{o.stances[0].own}
	for _, opt := range path {
		onPath = append(onPath, o.stances[opt.next].own)
	}
	rank := func(at int) int { return slices.Index(onPath, o.stances[at].own) }
	goal := chain[len(chain)-1]
	var harmless []int
	for c := range o.cells {
		if slices.ContainsFunc(chain, func(d int) bool { return o.together(c, d) }) {
			harmless = append(harmless, c)
		}
	}
	setback := make([]bool, len(o.cells))
	for queue, i := []int{0}, 0; i < len(queue); i++ {
		for _, c := range o.cells[o.stances[queue[i]].cell].reach {
			if !slices.ContainsFunc(o.byStance[queue[i]], func(opt option) bool { return opt.to.cell == c }) {
				setback[c] = !forbidden[c]
			}
		}
		for _, opt := range o.byStance[queue[i]] {
			switch c := opt.to.cell; {
			case rank(opt.next) < rank(queue[i]):
				setback[c] = !forbidden[c]
			case c != goal && !slices.Contains(queue, opt.next):
				queue, harmless = append(queue, opt.next), append(harmless, c)
			}
		}
	}
	for c := range setback {
		setback[c] = setback[c] && !slices.ContainsFunc(harmless, func(d int) bool { return o.alike(c, d) })
	}
	return setback
}

// describe covers the marked cells, and no others, with few and short areas.
func (g *Game) describe(marked []bool) []site.Area {
	covers := func(area site.Area, c int) bool {
		in := g.cells[c].area.In
		return !slices.ContainsFunc(area.In, func(name string) bool { return !slices.Contains(in, name) }) &&
			!slices.ContainsFunc(area.Out, func(name string) bool { return slices.Contains(in, name) })
	}
	exact := func(area site.Area) bool {
		for c := range g.cells {
			if !marked[c] && covers(area, c) {
				return false
			}
		}
		return true
	}
	var areas []site.Area
	for c := range g.cells {
		if !marked[c] || slices.ContainsFunc(areas, func(area site.Area) bool { return covers(area, c) }) {
			continue
		}
		area := g.cells[c].area
		for _, names := range []*[]string{&area.Out, &area.In} {
			for i := len(*names) - 1; i >= 0; i-- {
				all := *names
				if *names = slices.Delete(slices.Clone(all), i, i+1); !exact(area) {
					*names = all
				}
			}
		}
		areas = append(areas, area)
	}
	return areas
}

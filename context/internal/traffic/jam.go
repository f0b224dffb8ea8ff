package traffic

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/context/internal/mapf"
)

// Limits on a puzzle. Its robots stand still meanwhile, so the first attempt is short and takes
// only the few that are nearest to the way. Later ones take many, and longer.
const (
	fewRobots        = 16
	manyRobots       = 64
	workAtFirst      = 200_000     // This is two clock events' worth.
	workAtMost       = 200_000_000 // This is about 20 s of CPU.
	mostArrangements = 1_000_000   // They take up to about 250 MB.

	// stretch is the seconds of driving by which a puzzle brings a crowded robot nearer than it has been.
	stretch = 20
)

// A crowded robot needs a puzzle when it has got no nearer to its goal for so many seconds.
const (
	patience = 120
	lull     = 10 // This is enough if no other has either.
)

// puzzle is a search that may take many clock events. Its problem and the work done on it are
// stored, from which the search itself can be made again.
type puzzle struct {
	Root    string // The puzzle is set for this robot.
	Bodies  []body
	Targets []mapf.Target // They index Bodies, and the root's is first.
	Widest  bool          // Every robot is in it that could be, and none has a route to drive.
	Whole   bool          // Indeed every robot on the floor is, but for those that are held.
	Work    int

	search  *mapf.Puzzle
	members map[string]bool
}

// allowance is the work that an attempt may take. It stays short while other robots are at work.
func (p *puzzle) allowance(attempts int) int {
	const mostDoublings = 3
	if p.Widest {
		return workAtMost
	}
	return workAtFirst << min(attempts, mostDoublings)
}

// holds reports whether a robot must keep still for the sake of a puzzle, which may be nil.
func (p *puzzle) holds(r *robot) bool {
	return p != nil && p.members[r.Name]
}

// resume brings the search to where it was.
func (t *Traffic) resume(p *puzzle) {
	p.members = map[string]bool{}
	for _, b := range p.Bodies {
		p.members[b.Name] = p.members[b.Name] || b.Movable
	}
	if p.search = mapf.NewPuzzle(t.crowdOf(p.Bodies), p.Targets); p.Work > 0 && p.search.Solve(p.Work) != mapf.Open {
		t.state.Puzzle = nil // Another release has stored it.
	}
}

// stillFits reports whether a puzzle's robots are still where it has them, with the same claims.
func (t *Traffic) stillFits(p *puzzle) bool {
	return !slices.ContainsFunc(p.Bodies, func(b body) bool {
		r := t.byName[b.Name]
		return t.grounds[b.Name] == nil || b.Movable && (r == nil || !r.Charted || !r.movable() || r.end() != b.At)
	})
}

// unjam works on the open puzzle, or sets one for the jammed robot of the highest rank.
func (t *Traffic) unjam(now float64) {
	t.allow(workForPuzzle)
	if p := t.state.Puzzle; p != nil && !t.stillFits(p) {
		t.state.Puzzle = nil
	}
	if t.state.Puzzle == nil {
		if r := t.jammed(now); r != nil {
			t.setPuzzle(r, now)
		}
	}
	p := t.state.Puzzle
	if p == nil {
		return
	}
	root, before := t.byName[p.Root], p.search.Work
	verdict := p.search.Solve(before + max(0, t.mostWork-t.work))
	t.work, p.Work = t.work+p.search.Work-before, p.search.Work
	switch {
	case verdict == mapf.Solved:
		t.state.Puzzle = nil
		t.play(p, now)
	case verdict == mapf.Impossible && p.Whole:
		t.giveUp(root, "however the robots move, there is no way to its goal", now)
	case p.Work >= workAtMost || p.search.Arrangements() >= mostArrangements || verdict == mapf.Impossible && p.Widest:
		t.giveUp(root, "no moves were found that open a way to its goal", now)
	case verdict == mapf.Impossible || p.Work >= p.allowance(root.Attempts):
		t.giveUp(root, "", now)
	}
}

// jammed returns the first robot that the quick planners have failed.
func (t *Traffic) jammed(now float64) *robot {
	due := func(r *robot) bool {
		stalled := r.Jammed || r.Crowded && r.Nearest > 0 && (now >= r.NearestAt+patience || now >= t.state.ProgressAt+lull && now >= r.NearestAt+lull)
		return stalled && r.wantsRoute() && !r.OffGraph && now >= r.PuzzleAt && r.Puzzled != t.state.Changes && r.kept() == r.Granted
	}
	if !slices.ContainsFunc(t.state.Robots, due) {
		return nil
	}
	for _, i := range t.byRank() {
		if r := t.state.Robots[i]; due(r) {
			return r
		}
	}
	return nil
}

// setPuzzle sets a puzzle for a robot and those near its way that can be moved, if the budget allows.
func (t *Traffic) setPuzzle(root *robot, now float64) {
	if !t.ensureChart(root) {
		return
	}
	c := t.crowdOf(t.bodies(func(r *robot) bool { return r == root }))
	defer func() { t.work += c.Work }()
	index := slices.Index(t.state.Robots, root)
	if c.Left(index) == forever {
		root.OffGraph = true
		return
	}
	target := mapf.Target{Robot: index}
	if root.Crowded && root.Nearest > stretch && !root.Claim.Plan.Park {
		target.Within = root.Nearest - stretch
	}
	fixed := func(other int) bool { return !t.byName[c.Robots[other].Name].movable() }
	if barring := c.Barring(target, fixed); barring != nil {
		blocker := t.byName[c.Robots[barring[0]].Name]
		root.NearestAt = now
		root.On, root.Why, root.Shut = blocker.Name, blocker.Name+" is in the way", blocker.Held
		root.Jammed, root.Hopeless, root.PuzzleAt = blocker.Held, blocker.Held, now+1
		return
	}

	distances := c.Distances(target)
	var members []int
	for i, r := range t.state.Robots {
		if r.movable() && r != root {
			members = append(members, i)
		}
	}
	slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	count := fewRobots
	if root.Attempts > 0 {
		count = manyRobots
	}
	p := &puzzle{Root: root.Name, Targets: []mapf.Target{target}}
	p.Widest = (count == manyRobots || len(members) < count) && !slices.ContainsFunc(t.state.Robots, func(r *robot) bool {
		return !r.Held && (!r.movable() || r.last() > 0)
	})
	p.Whole = p.Widest && len(members) < count
	p.Bodies = t.bodies(func(r *robot) bool { return r == root })
	for _, i := range members[:min(len(members), count-1)] {
		r := t.state.Robots[i]
		if !t.ensureChart(r) {
			return
		}
		// Robots that park must all fit at once, or each might oust the other for ever.
		if p.Bodies[i].Movable = true; root.Claim.Plan.Park && r.parked() {
			p.Targets = append(p.Targets, mapf.Target{Robot: i})
		}
	}
	t.state.Puzzle = p
	t.resume(p)
	t.work += p.search.Work
}

// play adds a puzzle's solution to the routes, unless robots outside it have since got in its way.
func (t *Traffic) play(p *puzzle, now float64) {
	c := t.crowdOf(t.bodies(p.holds))
	index := func(robot int) int { return slices.Index(t.state.Robots, t.byName[p.Bodies[robot].Name]) }
	fits := c.Follow(p.search.Plan, index)
	if t.work += c.Work; !fits {
		return
	}
	t.retime()
	followed := t.follow(c.Plan)
	for _, s := range c.Plan[:followed] {
		r := t.state.Robots[s.Robot]
		r.Firm = r.Passed + r.last()
	}
	if followed < len(c.Plan) {
		return
	}
	for _, target := range p.Targets {
		i := index(target.Robot)
		r := t.state.Robots[i]
		if r.Jammed, r.Hopeless, r.Attempts = false, false, 0; c.Arrived(i) {
			r.arrive(now)
		} else {
			r.Nearest, r.NearestAt = c.Left(i), now+r.Steps[r.last()].arrive
		}
	}
}

// giveUp ends the puzzle. With a reason, the robot stands until something changes, and says who would have to go.
func (t *Traffic) giveUp(r *robot, why string, now float64) {
	const mostNamed, longestPause = 5, 30 // The pause is in seconds.
	p := t.state.Puzzle
	t.state.Puzzle, r.Attempts, r.PuzzleAt = nil, r.Attempts+1, now+max(float64(min(r.Attempts+1, longestPause)), float64(p.Work)/workPerPuzzleSecond)
	if why == "" {
		return
	}
	var names []string
	for _, i := range p.search.InTheWay() {
		if name := p.Bodies[i].Name; !slices.Contains(names, name) && len(names) < mostNamed {
			names = append(names, name)
		}
	}
	if r.Puzzled = t.state.Changes; len(names) > 0 {
		r.Hopeless, r.Jammed, r.Shut = true, true, true
		r.On, r.Why = names[0], why+"; "+strings.Join(names, ", ")+" would have to be taken out of the way"
	}
}

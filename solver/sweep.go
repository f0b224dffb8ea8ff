package solver

// sweep is the workspace in which one group of one branch is eliminated
// backwards in time.
//
// The unknowns of a step are numbered with the group's states first and its
// inputs after them. Each has a row, which holds half the derivatives of the
// merit still to come:
//
//	gradient | Hessian against later shared inputs | Hessian against unknowns 0, 1, ...
//
// The first two parts are the row's lead. Only the lower triangle of the last
// part is kept, so eliminating an unknown is one addScaled for each row above.
type sweep struct {
	lead   int
	stride int
	rows   []float64 // this step
	value  []float64 // the states' rows of the next step, with both triangles
	mixed  []float64 // the transposed dynamics times value

	dynamics []entry // the nonzeros of the group's Jacobian, by column
	ends     []int   // for each unknown, where its column ends in dynamics

	unknown []int   // for each column of a stage, its unknown
	column  []int   // for each unknown, its column in a stage
	inputs  []input // the group's inputs, in order
	terms   []*term // the terms that touch the group
	nonzero []entry // of one row of a factor's Jacobian
	delta   []float64

	gain float64 // the fall in merit that the step promises
}

type entry struct {
	row, column int32
	value       float64
}

// input is what elimination needs to know about an unknown that is an input.
type input struct {
	low, high float64
	near      float64 // within this of a bound, it counts as on it
	weight    float64
}

func newSweep(s *Solver) sweep {
	size := s.width * (1 + s.sharedInputsAfter(-1, s.horizon) + s.width)
	nonzeros := 0
	for _, p := range s.players {
		nonzeros += len(p.jac)
	}
	return sweep{
		rows: make([]float64, size), value: make([]float64, size), mixed: make([]float64, size),
		dynamics: make([]entry, nonzeros),
		ends:     make([]int, s.width),
		unknown:  make([]int, s.width),
		column:   make([]int, s.width),
		inputs:   make([]input, 0, s.width),
		terms:    make([]*term, 0, len(s.terms)),
		nonzero:  make([]entry, s.width),
		delta:    make([]float64, s.width),
	}
}

// direction finds a damped Gauss-Newton step from the last evaluation. It
// reports false if the system was not positive definite.
func (s *Solver) direction() bool {
	s.sweep.gain = 0
	s.trunk.reset(s.sharedInputsAfter(-1, s.sharedSteps()))
	for b := range s.branches {
		s.regroup(b)
		br := &s.branches[b]
		for i := range br.groups {
			if !s.eliminateGroup(b, &br.groups[i]) {
				return false
			}
		}
	}
	return s.solveTrunk()
}

// number lays out a group's unknowns.
func (s *Solver) number(b int, g *group) {
	w := &s.sweep
	w.inputs = w.inputs[:0]
	state := 0
	for _, i := range g.players {
		p := &s.players[i]
		for j := range p.states {
			w.unknown[p.offset+j], w.column[state] = state, p.offset+j
			state++
		}
		for j := range p.inputs {
			unknown, column := g.states+len(w.inputs), p.offset+p.states+j
			w.unknown[column], w.column[unknown] = unknown, column
			w.inputs = append(w.inputs, input{p.low[j], p.high[j], nearBound * min(p.high[j]-p.low[j], 1), s.costWeight(b, i)})
		}
	}
}

func (s *Solver) eliminateGroup(b int, g *group) bool {
	w, br := &s.sweep, &s.branches[b]
	s.number(b, g)
	w.terms = w.terms[:0]
	for i := range s.terms {
		if t := &s.terms[i]; br.leader[t.players[0]] == g.players[0] && s.activeIn(t, b) {
			w.terms = append(w.terms, t)
		}
	}
	size, sharedSteps := g.states+g.inputs, g.sharedSteps(s)
	w.lead = 1
	for k := s.horizon; k >= 0; k-- {
		at, stage := At{b, k}, s.stage(b, k)
		w.stride = w.lead + size
		clear(w.rows[:size*w.stride])
		shared := 0
		if k < sharedSteps {
			shared = s.players[0].inputs
		}
		if k < s.horizon {
			s.linearizeDynamics(at, g, stage)
			w.pullBack(g.states, size)
		}
		s.linearizeTerms(at, g, stage)
		if k < s.horizon && !s.eliminateInputs(br, g, stage, shared) {
			return false
		}
		w.keepValue(g.states, shared, &s.trunk)
	}
	g.top = len(br.gains)
	return true
}

// pullBack starts a step's rows from the next step's value: Fᵀ·V·F.
func (w *sweep) pullBack(states, size int) {
	lead, width := w.lead, w.lead+states
	mixed := w.mixed[:width]
	begin := 0
	for i, end := range w.ends[:size] {
		combine(mixed, w.dynamics[begin:end], w.value)
		begin = end
		row := w.rows[i*w.stride:][:w.stride]
		setScaled(row, 1, mixed[:lead])
		hessian, next := row[lead:], mixed[lead:]
		for _, e := range w.dynamics[:end] {
			hessian[e.column] += e.value * next[e.row]
		}
	}
}

// eliminateInputs eliminates, last first, all of a step's inputs but the first
// few, which are shared. It stacks for each a row of gains: the input's best
// change as a linear function of the lead and of the unknowns before it.
//
// An input that presses on a bound is held there. One that is still far from
// its bound stays free, and the rollout cuts it off: whether it will get there
// depends on changes to earlier steps that are not yet known.
func (s *Solver) eliminateInputs(br *branch, g *group, stage []float64, shared int) bool {
	w := &s.sweep
	for j, in := range w.inputs[:shared] {
		i := g.states + j
		w.rows[i*w.stride+w.lead+i] += s.damping * in.weight
	}
	for j := g.inputs - 1; j >= shared; j-- {
		i, in := g.states+j, &w.inputs[j]
		row := w.rows[i*w.stride:][:w.lead+i]
		pivot := w.rows[i*w.stride+w.lead+i] + s.damping*in.weight
		if pivot <= 0 || !finite(pivot) {
			return false
		}
		top := len(br.gains)
		br.gains = br.gains[:top+len(row)]
		gains, scale := br.gains[top:], -1/pivot
		setScaled(gains, scale, row)

		u, change := stage[w.column[i]], gains[0]
		if allowed := clamp(change, in.low-u, in.high-u); allowed != change && -in.near <= allowed && allowed <= in.near {
			change = allowed
			w.hold(row, change, &s.trunk)
		} else {
			w.substitute(row, gains, &s.trunk)
		}
		w.gain -= change * (2*row[0] + pivot*change)
	}
	return true
}

// substitute replaces an input by its gains in every row that mentions it.
func (w *sweep) substitute(row, gains []float64, t *trunk) {
	for c := 1; c < w.lead; c++ {
		if row[c] != 0 {
			addScaled(t.row(c-1), row[c], gains[:c+1])
		}
	}
	for i, v := range row[w.lead:] {
		if v != 0 {
			addScaled(w.rows[i*w.stride:], v, gains[:w.lead+i+1])
		}
	}
}

// hold replaces an input by a fixed change in every row that mentions it.
func (w *sweep) hold(row []float64, change float64, t *trunk) {
	for c := 1; c < w.lead; c++ {
		t.row(c - 1)[0] += change * row[c]
	}
	for i, v := range row[w.lead:] {
		w.rows[i*w.stride] += change * v
	}
}

// keepValue saves the states' rows for the step before. The step's shared
// inputs join the lead, and their own rows are added to the trunk.
func (w *sweep) keepValue(states, shared int, t *trunk) {
	lead := w.lead + shared
	width := lead + states
	for i := range states {
		row, value := w.rows[i*w.stride:][:w.lead+i+1], w.value[i*width:][:width]
		setScaled(value, 1, row[:w.lead])
		for j, v := range row[w.lead:] {
			value[lead+j] = v
			w.value[j*width+lead+i] = v
		}
	}
	for j := range shared {
		row, sum := w.rows[(states+j)*w.stride:][:w.stride], t.row(w.lead-1+j)
		addScaled(sum, 1, row[:w.lead])
		addScaled(sum[w.lead:], 1, row[w.lead+states:][:j+1])
		for i, v := range row[w.lead:][:states] {
			w.value[i*width+w.lead+j] = v
		}
	}
	w.lead = lead
}

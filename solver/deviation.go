package solver

import (
	"math"
	"slices"
)

// deviation builds the problem that one player faces in some of the branches,
// with everyone else held to the plan.
func (s *Solver) deviation(index, firstBranch, branches int) *Solver {
	p := &s.players[index]
	own := &Solver{
		options: Options{
			MaxIterations: max(s.options.MaxIterations, certifyIterations),
			Tolerance:     s.options.Tolerance * certifyPrecision,
			CostTolerance: s.options.CostTolerance * certifyPrecision,
		},
		horizon: s.horizon, branchingTime: s.branchingTime, branches: make([]branch, branches),
	}
	model := movedModel{p.model, p.derivative, firstBranch}
	_ = own.placePlayer(player{
		model: model, derivative: model, states: p.states, inputs: p.inputs, weight: p.weight, low: p.low, high: p.high,
	}) // only an Integrator can be refused
	for i := range s.terms {
		if t := &s.terms[i]; slices.Contains(t.players, index) {
			own.placeTerm(s.restrict(t, index, firstBranch))
		}
	}
	for _, l := range p.limits {
		f := limitFactor{l.low, l.high}
		own.placeTerm(s.restrict(&term{
			factor: f, derivative: f, role: inequality, rows: 1, first: 1, last: s.horizon, columns: []int{p.offset + l.entry},
		}, index, firstBranch))
	}
	own.allocate()
	if index == 0 {
		copy(own.beliefs, s.beliefs)
	}
	copy(own.start, s.start[p.offset:][:p.states])
	for b := range branches {
		for k := range s.horizon + 1 {
			copy(own.stage(b, k), p.variables(s.stage(firstBranch+b, k)))
		}
	}
	return own
}

// restrict makes a term of one player's variables alone.
func (s *Solver) restrict(t *term, index, firstBranch int) term {
	p := &s.players[index]
	own := term{role: t.role, rows: t.rows, first: t.first, last: t.last, players: []int{0}}
	var free []int
	for i, c := range t.columns {
		if c >= p.offset && c < p.offset+p.states+p.inputs {
			free, own.columns = append(free, i), append(own.columns, c-p.offset)
		}
	}
	f := &restricted{
		partial:     newPartial(t, free, func(at At) []float64 { return s.stage(at.Branch, at.Step) }),
		firstBranch: firstBranch, role: t.role, planned: make([]float64, t.rows),
		scale: func(int) float64 { return 1 },
	}
	if t.role == cost {
		// A shared cost keeps the weight that it has in the potential.
		f.scale = func(b int) float64 { return math.Sqrt(s.termWeight(t, b) / s.costWeight(b, index)) }
	}
	own.factor, own.derivative = f, f
	return own
}

// restricted is a factor as a deviating player sees it. A constraint is eased
// by as much as the plan breaks it.
type restricted struct {
	*partial
	firstBranch int
	role        role
	scale       func(branch int) float64
	planned     []float64
}

func (f *restricted) Evaluate(at At, z, r []float64) bool {
	at.Branch += f.firstBranch
	if !f.partial.Evaluate(at, z, r) {
		return false
	}
	setScaled(r, f.scale(at.Branch), r)
	if f.role != cost && f.factor.Evaluate(at, f.fixed(at), f.planned) {
		for i, broken := range f.planned {
			if broken > 0 || f.role == equality {
				r[i] -= broken
			}
		}
	}
	return true
}

func (f *restricted) Jacobian(at At, z, jac []float64) {
	at.Branch += f.firstBranch
	f.partial.Jacobian(at, z, jac)
	setScaled(jac, f.scale(at.Branch), jac)
}

// movedModel is a model whose branches are numbered from a later one.
type movedModel struct {
	Model
	derivative  Differentiable
	firstBranch int
}

func (m movedModel) Step(at At, z, next []float64) {
	m.Model.Step(At{at.Branch + m.firstBranch, at.Step}, z, next)
}

func (m movedModel) Jacobian(at At, z, jac []float64) {
	m.derivative.Jacobian(At{at.Branch + m.firstBranch, at.Step}, z, jac)
}

// limitFactor is a state bound as an inequality.
type limitFactor struct{ low, high float64 }

func (limitFactor) Size() (rows, columns int) { return 1, 1 }

func (f limitFactor) Evaluate(_ At, z, r []float64) bool {
	r[0] = max(f.low-z[0], z[0]-f.high)
	return true
}

func (f limitFactor) Jacobian(_ At, z, jac []float64) {
	jac[0] = math.Copysign(1, (z[0]-f.high)-(f.low-z[0]))
}

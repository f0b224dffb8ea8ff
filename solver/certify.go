package solver

import (
	"math"
	"slices"
)

// A Certificate says how far a plan is from a local equilibrium.
type Certificate struct {
	// Gain is the most that one player was found to save, in its own unweighted
	// cost, by changing its inputs while the others keep theirs. The ego changes
	// all branches and saves on average over its beliefs; the others change one.
	Gain float64
	// Player is the one who saves that much.
	Player int
	// Violation is the plan's worst.
	Violation float64
	// Known is false if some player's search did not converge, so that it might
	// save more than Gain, or if the plan is not finite.
	Known bool
}

// Certify judges the inputs that the solver holds, from the states that were
// last set, whether a solve left them or the caller wrote them. A player who
// deviates may break no constraint by more than the plan does. Each searches
// from the plan and from a disturbed copy, which exposes a saddle; a better plan
// far away can still go unseen.
//
// It leaves the solver as it was. It allocates, and costs several solves.
func (s *Solver) Certify() Certificate {
	plan := s.plan
	s.plan = slices.Clone(plan)
	defer func() { s.plan = plan }()
	s.tabulateSquares()
	s.simulate()
	if s.consensus != nil {
		copy(s.consensus.assumed, s.plan)
	}
	now := s.evaluate()
	if !finite(now.merit()) {
		return Certificate{Gain: math.Inf(1), Violation: math.Inf(1)}
	}
	c := Certificate{Violation: now.violation, Known: true}
	c.consider(0, s.deviation(0, 0, len(s.branches)))
	for p := 1; p < len(s.players); p++ {
		for b := range s.branches {
			c.consider(p, s.deviation(p, b, 1))
		}
	}
	return c
}

// consider lets a player search its own problem, which starts at the plan.
func (c *Certificate) consider(player int, own *Solver) {
	planned, start := own.evaluate().potential, slices.Clone(own.plan)
	settled := false
	for _, size := range [...]float64{0, disturbance} {
		for i, v := range start {
			own.plan[i] = v + size*math.Sin(float64(i*i)) // no pattern that a symmetry could share
		}
		best := own.Solve()
		settled = settled || best.Status == Converged
		if gain := (planned - best.Potential) / own.players[0].weight; best.Violation <= own.options.Tolerance && gain > c.Gain {
			c.Gain, c.Player = gain, player
		}
	}
	c.Known = c.Known && settled
}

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
	own.placePlayer(player{
		model: model, derivative: model, states: p.states, inputs: p.inputs, weight: p.weight, low: p.low, high: p.high,
	})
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

package solver

// A partial is a factor of some of its variables, with the rest read from a
// plan that stays as it is.
type partial struct {
	factor     Factor
	derivative Differentiable
	rows       int
	columns    []int // of all the factor's variables, in a stage
	free       []int // the entries of its z that are still variables
	stage      func(At) []float64
	z, jac     []float64
}

func newPartial(t *term, free []int, stage func(At) []float64) *partial {
	return &partial{
		factor: t.factor, derivative: t.derivative, rows: t.rows, columns: t.columns, free: free, stage: stage,
		z: make([]float64, len(t.columns)), jac: make([]float64, t.rows*len(t.columns)),
	}
}

func (p *partial) Size() (rows, columns int) { return p.rows, len(p.free) }

// fixed returns all the factor's variables as the plan has them.
func (p *partial) fixed(at At) []float64 {
	stage := p.stage(at)
	for i, c := range p.columns {
		p.z[i] = stage[c]
	}
	return p.z
}

func (p *partial) complete(at At, z []float64) []float64 {
	p.fixed(at)
	for j, i := range p.free {
		p.z[i] = z[j]
	}
	return p.z
}

func (p *partial) Evaluate(at At, z, r []float64) bool {
	return p.factor.Evaluate(at, p.complete(at, z), r)
}

func (p *partial) Jacobian(at At, z, jac []float64) {
	clear(p.jac)
	p.derivative.Jacobian(at, p.complete(at, z), p.jac)
	for row := range p.rows {
		for j, i := range p.free {
			jac[row*len(z)+j] = p.jac[row*len(p.z)+i]
		}
	}
}

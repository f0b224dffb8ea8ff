package solver

// A consensus solves a game that has no potential. With the given variables
// read from an assumed plan, it has one, and minimising that is everyone's
// response to the assumption. An equilibrium is a plan that is its own response.
//
// Assuming the last response would circle or diverge wherever players react
// strongly to each other, as in a pursuit. So the next assumption is the mix of
// recent responses whose surprises cancel best (Anderson's acceleration).
type consensus struct {
	columns []int     // the given ones, in a stage
	assumed []float64 // laid out like the plan

	assumption, response, surprise []float64 // the given entries alone
	lastResponse, lastSurprise     []float64
	// The changes in surprise from round to round, made orthonormal, and the
	// same combinations of the changes in response.
	surprises, responses [consensusMemory][]float64
	known, rounds        int
}

func (c *consensus) allocate(nodes, width int) {
	vector := func() []float64 { return make([]float64, nodes*len(c.columns)) }
	c.assumed = make([]float64, nodes*width)
	c.assumption, c.response, c.surprise, c.lastResponse, c.lastSurprise = vector(), vector(), vector(), vector(), vector()
	for i := range consensusMemory {
		c.surprises[i], c.responses[i] = vector(), vector()
	}
}

// agree is attempt for a game with given variables. It counts a plan as
// converged only if, assuming that very plan, no step promises a gain.
func (s *Solver) agree(damping float64) Result {
	c, budget := s.consensus, s.options.MaxIterations
	s.simulate(true)
	copy(c.assumed, s.plan)
	c.gather(c.assumption, s.plan, s.width)
	c.known, c.rounds = 0, 0
	for used := 0; ; damping = minDamping {
		response := s.attempt(damping, min(budget-used, maxResponseIterations), noCeiling)
		used += response.Iterations
		copy(c.assumed, s.plan)
		s.unsettle()
		now := s.evaluate()
		switch {
		case response.Status == NotFinite || !finite(now.merit()):
			return report(NotFinite, used, now)
		case response.Status == Infeasible && now.violation > s.options.Tolerance:
			return report(Infeasible, used, now)
		case used == budget:
			return report(OutOfBudget, used, now)
		}
		if now.residual <= s.options.Tolerance {
			used++
			if s.damping = minDamping; s.direction() && s.sweep.gain <= s.negligible(now) {
				return report(Converged, used, now)
			}
		}
		c.revise(s.plan, s.width)
		s.setPenalty(min(s.penalty, maxResponsePenalty))
	}
}

func (c *consensus) gather(given, plan []float64, width int) {
	for node := range len(plan) / width {
		for j, column := range c.columns {
			given[node*len(c.columns)+j] = plan[node*width+column]
		}
	}
}

// revise makes the next assumption from the response to the last.
func (c *consensus) revise(plan []float64, width int) {
	c.response, c.lastResponse = c.lastResponse, c.response
	c.surprise, c.lastSurprise = c.lastSurprise, c.surprise
	c.gather(c.response, plan, width)
	copy(c.surprise, c.response)
	addScaled(c.surprise, -1, c.assumption)
	if c.rounds++; c.rounds > 1 {
		c.learn()
	}
	copy(c.assumption, c.response)
	addScaled(c.assumption, caution-1, c.surprise)
	for i := range c.known {
		share := dot(c.surprises[i], c.surprise)
		addScaled(c.assumption, -share, c.responses[i])
		addScaled(c.assumption, share*(1-caution), c.surprises[i])
	}
	for i, v := range c.assumption {
		c.assumed[i/len(c.columns)*width+c.columns[i%len(c.columns)]] = v
	}
}

// learn adds the last round to the memory. It starts afresh when that is full,
// or when the round is so like earlier ones that only noise tells them apart.
func (c *consensus) learn() {
	if c.known == consensusMemory || !c.remember() {
		c.known = 0
		c.remember()
	}
}

func (c *consensus) remember() bool {
	surprise, response := c.surprises[c.known], c.responses[c.known]
	for i := range surprise {
		surprise[i], response[i] = c.surprise[i]-c.lastSurprise[i], c.response[i]-c.lastResponse[i]
	}
	whole := norm(surprise)
	for i := range c.known {
		share := dot(c.surprises[i], surprise)
		addScaled(surprise, -share, c.surprises[i])
		addScaled(response, -share, c.responses[i])
	}
	novel := norm(surprise)
	if novel <= minNovelty*whole {
		return false
	}
	setScaled(surprise, 1/novel, surprise)
	setScaled(response, 1/novel, response)
	c.known++
	return true
}

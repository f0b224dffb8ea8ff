package solver

import (
	"fmt"
	"math"
)

// A Solver holds one game's plan and all the memory to solve it. Use it from
// one goroutine at a time. Solvers share nothing but the models and factors
// that they were given.
//
// A branch, player or step out of range is a bug in the caller, and panics.
type Solver struct {
	options Options
	horizon int
	width   int // of a stage: every player's state and input, player by player
	inputs  int // of all players
	players []player
	terms   []term

	start         []float64 // a stage that holds the initial states
	beliefs       []float64
	branchingTime int

	branches []branch
	plan     []float64 // [branch][step][width]
	base     []float64 // the plan that the current step starts from
	spare    []float64 // the guess, and during a detour the best plan
	fallback []float64 // the outcome of a first attempt, during later ones
	shifts   []float64 // every constraint's multiplier divided by its penalty

	squares      []square // like the plan
	leastSquares float64  // the constant that they leave out
	squared      []bool   // by column of a stage: some term has squares on it

	penalty   float64
	damping   float64
	warm      bool // the shifts come from a solve that is worth continuing
	wary      bool // attempts give up early, because there are other ways to try
	hasty     bool // rounds end early, until one leaves the violation much as it was
	steerable bool // the gains are whole, and come from near the plan

	movers []mover   // the group that is being rolled out
	delta  []float64 // the change of each of its unknowns

	kinks     []kink
	sweep     sweep
	trunk     trunk
	detour    detour
	consensus *consensus // nil unless some variable is given
}

// player is a Player with its place in a stage.
type player struct {
	model          Model
	derivative     Differentiable
	states, inputs int
	offset         int
	slots          [][]slot // [branch][step]
	weight         float64
	low, high      []float64 // input bounds
	spans          []span    // the input bounds, narrowed by those of the states
	limits         []limit   // state bounds
	intents        []float64 // the belief in each
}

// limit bounds one entry of a state.
type limit struct {
	entry     int
	low, high float64
	shifts    []float64 // [branch][step]; negative at the lower bound
	pressed   []bool    // by branch: at some step it may be broken or have a multiplier
}

// term is a factor with its place in the graph and its values along the plan.
type term struct {
	factor      Factor
	derivative  Differentiable
	squares     Squares // set if the term is summed in Solver.squares, and so never active
	role        role
	rows        int
	first, last int   // the steps at which it applies
	players     []int // in order of first mention
	columns     []int // of its variables, in a stage
	contiguous  bool  // the columns are adjacent, so z needs no copy

	// excess is what the merit function squares: a cost's residual, or by how
	// much a shifted constraint is broken. An inequality's counts only if positive.
	excess []float64 // [branch][step][row]
	before []float64 // an inequality's excess in the base plan
	shifts []float64 // like excess; nil for a cost
	active []bool    // [branch][step]: the term adds to the next sweep
	z, jac []float64

	values  []float64 // like excess: a constraint's rows as its factor gave them
	applies []bool    // [branch][step]: a constraint's factor gave any
	sums    []float64 // by branch: a cost's share of the potential

	cells  []cell  // like jac
	weight float64 // in the branch that is being swept
}

// cell says which row of a term, and which column of a stage, a derivative concerns.
type cell struct{ row, column int }

// SetState sets a player's state at step 0. It starts as zero.
func (s *Solver) SetState(player int, state []float64) error {
	p := &s.players[player]
	if len(state) != p.states {
		return fmt.Errorf("player %d: the state has %d entries: give the %d that its model has", player, len(state), p.states)
	}
	copy(s.start[p.offset:], state)
	return nil
}

// SetBranchingTime sets how many of the ego's first inputs are the same in all
// branches. It starts at 1. An iteration's cost has a part cubic in it.
func (s *Solver) SetBranchingTime(steps int) error {
	if steps < 0 || steps > s.horizon {
		return fmt.Errorf("branching time is %d: give 0 to the horizon, %d", steps, s.horizon)
	}
	s.steerable = s.steerable && steps == s.branchingTime // it lays out the gains
	s.branchingTime = steps
	return nil
}

// SetWeight sets the weight of a player's costs in the potential. It starts at
// 1. Where a constraint couples players, the lighter one yields.
func (s *Solver) SetWeight(player int, weight float64) error {
	if weight <= 0 || !finite(weight) {
		return fmt.Errorf("player %d has weight %g: give a positive number, small for a player who yields", player, weight)
	}
	s.players[player].weight = weight
	return nil
}

// State returns a planned state, for steps 0 to the horizon. The slice is the
// solver's own: do not change it, and expect the next solve to.
func (s *Solver) State(branch, player, step int) []float64 {
	p := &s.players[player]
	s.mustHave(branch, step, s.horizon)
	return s.stage(branch, step)[p.offset:][:p.states:p.states]
}

// Input returns a planned input, for steps 0 to the horizon less one. The slice
// is the solver's own: write to it to set the guess of the next solve.
//
// A solve first moves the guess inside the input bounds, and where branches
// disagree about a shared input it takes their mean, weighted by belief.
func (s *Solver) Input(branch, player, step int) []float64 {
	p := &s.players[player]
	s.mustHave(branch, step, s.horizon-1)
	return p.input(s.stage(branch, step))
}

// ClearInputs sets the whole guess to zero, as it is after [New].
func (s *Solver) ClearInputs() {
	clear(s.plan)
	s.steerable = false
}

func (s *Solver) mustHave(branch, step, lastStep int) {
	if branch < 0 || branch >= len(s.branches) || step < 0 || step > lastStep {
		panic(fmt.Sprintf("solver: no step %d of branch %d: steps run to %d and branches to %d", step, branch, lastStep, len(s.branches)-1))
	}
}

// node numbers the steps of all branches.
func (s *Solver) node(branch, step int) int { return branch*(s.horizon+1) + step }

func (s *Solver) stage(branch, step int) []float64 {
	return s.plan[s.node(branch, step)*s.width:][:s.width]
}

// sharedSteps is the branching time in effect: a lone branch shares nothing.
func (s *Solver) sharedSteps() int {
	if len(s.branches) == 1 {
		return 0
	}
	return s.branchingTime
}

// costWeight is the weight in the potential of a player's costs in a branch.
func (s *Solver) costWeight(branch, player int) float64 {
	if player == 0 {
		return s.players[0].weight * max(s.beliefs[branch], minBelief)
	}
	return s.players[player].weight
}

// termWeight multiplies a term's squared excess. A penalty follows the lightest
// player in the constraint, who is the one that it has to move.
func (s *Solver) termWeight(t *term, branch int) float64 {
	if t.role == cost {
		return s.costWeight(branch, t.players[0])
	}
	lightest := math.Inf(1)
	for _, p := range t.players {
		lightest = min(lightest, s.players[p].weight)
	}
	return s.penalty * lightest
}

// variables returns the player's state and input within a stage.
func (p *player) variables(stage []float64) []float64 {
	return stage[p.offset:][:p.states+p.inputs]
}

func (p *player) input(stage []float64) []float64 {
	return stage[p.offset+p.states:][:p.inputs:p.inputs]
}

// variables returns the term's z for a stage.
func (t *term) variables(stage []float64) []float64 {
	if t.contiguous {
		return stage[t.columns[0]:][:len(t.columns)]
	}
	z := t.z[:len(t.columns)]
	for i, c := range t.columns {
		z[i] = stage[c]
	}
	return z
}

package solver

// At says where in the plan a model or factor is being evaluated.
type At struct {
	Branch int
	Step   int // 0 is now; the input of step k leads to the state of step k+1
}

// A Model is one player's dynamics in discrete time. Its methods must be pure
// during a solve, and must neither change nor keep z.
type Model interface {
	// Size returns the lengths of the state and of the input.
	Size() (states, inputs int)
	// Step writes the next state. z is the state followed by the input.
	Step(at At, z, next []float64)
}

// A Factor is a vector function of a few variables of one step. It serves as a
// cost or as a constraint, according to how it is added to a [Game]. Its
// methods must be pure during a solve, and must neither change nor keep z.
type Factor interface {
	// Size returns the lengths of r and of z.
	Size() (rows, columns int)
	// Evaluate writes every row of r. z holds the factor's variables, joined in
	// the order in which they were given to the Game. It returns false, and need
	// not write r, where the factor is inactive: it costs nothing there, or the
	// constraint does not apply or holds with ample room. A constraint that is
	// only just met must stay active, for its multiplier to hold the plan there.
	Evaluate(at At, z, r []float64) (active bool)
}

// Differentiable is a [Model] or [Factor] that knows its derivatives. Any other
// is differentiated by central differences, which is slower.
// [ModelJacobianError] and [FactorJacobianError] test an implementation.
type Differentiable interface {
	// Jacobian writes the derivative of output i by z[j] to jac[i*len(z)+j].
	// jac arrives zeroed. It is called only where the factor is active, and not
	// necessarily straight after Evaluate or Step at the same point.
	Jacobian(at At, z, jac []float64)
}

// Squares is a [Factor] that as a cost comes to Σ weights[i]·(z[i] − targets[i])².
// The solver then asks for these once a solve, in place of calling Evaluate and
// Jacobian in every iteration, which is several times faster.
type Squares interface {
	// Squares returns nil weights where the factor is inactive. Nil targets are zero.
	Squares(at At) (weights, targets []float64)
}

// Integrator is a [Model] in which some inputs are the rates of states, as an
// acceleration is of a speed. The solver keeps the bounds of those states by
// limiting the inputs, which takes far fewer iterations than a penalty.
type Integrator interface {
	// Integrates returns the state for which, in every branch and step,
	// next[state] = z[state] + dt·u[input]. dt is 0 if there is none. [New] asks once.
	Integrates(input int) (state int, dt float64)
}

// Validator is a [Model] or [Factor] whose parameters [New] should check.
type Validator interface {
	Validate() error
}

// Bounds limits each entry of a vector. A nil side is unbounded, and so is an
// infinite entry.
type Bounds struct {
	Min, Max []float64
}

// A Player is one decision maker.
type Player struct {
	Model Model
	// InputBounds hold exactly in every plan, whatever its status.
	InputBounds Bounds
	// StateBounds are inequality constraints on steps 1 to the horizon.
	StateBounds Bounds
	// Intents is the number of things that the player may be up to; 0 means 1.
	// Its model and factors learn which one holds from [Game.Intent].
	Intents int
}

// A Variable is a part of one player's state or input that a factor reads.
type Variable struct {
	player   int
	input    bool
	from, to int
	whole    bool
	given    bool
}

// State is a player's whole state.
func State(player int) Variable { return Variable{player: player, whole: true} }

// Input is a player's whole input.
func Input(player int) Variable { return Variable{player: player, input: true, whole: true} }

// Position is the first two entries of a player's state, which in every
// ready-made model are x and y.
func Position(player int) Variable { return State(player).Slice(0, 2) }

// Slice narrows v to its entries from, ..., to-1.
func (v Variable) Slice(from, to int) Variable {
	return Variable{player: v.player, input: v.input, from: v.from + from, to: v.from + to, given: v.given}
}

// Given marks a variable whose player pays no heed to the factor: the others in
// it take that player's plan as given. This makes a cost or a constraint
// one-sided, so that the game has no potential and takes more iterations.
func (v Variable) Given() Variable {
	v.given = true
	return v
}

// A Game describes the shape of a problem; [New] checks it.
//
// A factor applies in every branch. One that reads only states applies at
// steps 1 to Horizon, since nobody can change step 0; one that reads an input
// applies at steps 0 to Horizon-1. To confine a factor further, have it report
// that it is inactive elsewhere.
type Game struct {
	Horizon  int      // inputs per plan; there is one more state
	Branches int      // joint intents; 0 means every combination of the players' intents
	Players  []Player // Players[0] is the ego

	terms []declaration
}

type role uint8

const (
	cost role = iota
	equality
	inequality
)

func (r role) String() string { return [...]string{"cost", "equality", "inequality"}[r] }

type declaration struct {
	role      role
	factor    Factor
	variables []Variable
}

// Cost adds the sum of the squares of f's rows to the cost of the player of
// the first variable.
//
// A cost that reads several players is shared: it enters the potential once,
// weighted like the first player's other costs, and everyone in it works to
// lower it. For a cost that only the first cares about, mark the others'
// variables as [Variable.Given].
func (g *Game) Cost(f Factor, over ...Variable) { g.add(cost, f, over) }

// Equality requires every row of f to be zero.
func (g *Game) Equality(f Factor, over ...Variable) { g.add(equality, f, over) }

// Inequality requires every row of f to be at most zero. All constraints share
// one tolerance, so give them like units, such as metres.
func (g *Game) Inequality(f Factor, over ...Variable) { g.add(inequality, f, over) }

func (g *Game) add(r role, f Factor, over []Variable) {
	g.terms = append(g.terms, declaration{r, f, append([]Variable(nil), over...)})
}

// Package solver finds local equilibria of contingency games: dynamic games in
// which player 0, the ego, does not know what the others intend. It plans one
// branch for each joint intent, and its inputs before the branching time are
// the same in all of them. With one branch this is a plain dynamic game, and
// with one player it is model-predictive control.
//
// # Use
//
// Describe a [Game], build a [Solver] once with [New], and for each solve set
// what has changed and call [Solver.Solve] (from a guess, with no memory of
// earlier solves) or [Solver.Resolve] (from the last solution and its
// multipliers). With no good guess, [Solver.Explore] also tries other ways past
// the constraints. None of them allocates. [Solver.Certify] says how much any
// one player could still gain. To change a factor's parameters between solves,
// add it by pointer. Packages model and factor have ready-made parts.
//
// # What is solved
//
// The solver minimises the potential
//
//	Σ over branches θ of  belief(θ)·weight(0)·J(0,θ) + Σ over p > 0 of weight(p)·J(p,θ)
//
// where J(p,θ) is the sum of the squared residuals of player p's costs, subject
// to the dynamics and to every constraint in every branch, however unlikely.
// While costs are private, a local minimum is a local open-loop generalised
// Nash equilibrium, and the weights choose which one: the lighter player
// yields. See [Game.Cost] for costs on several players. The answer is local,
// so it depends on the guess.
//
// A game with one-sided factors ([Variable.Given]), such as a pursuit, has no
// potential. The solver then looks for a plan that minimises the sum above when
// the given variables are held at that same plan, which is again an equilibrium.
//
// # Method
//
// States always follow from inputs through the models, and inputs always lie
// within their bounds, narrowed to keep the bounds of any state whose rate they
// are ([Integrator]). Other constraints are quadratic penalties shifted by
// multipliers (an augmented Lagrangian). Each iteration is a damped
// Gauss-Newton step that eliminates the factor graph of each branch backwards
// in time (a Riccati sweep), apart for players whom no active factor couples.
// What remains of every branch is a small system in the shared inputs; these
// are summed, solved and substituted back. At a fixed branching time an
// iteration therefore costs time linear in both horizon and branches.
package solver

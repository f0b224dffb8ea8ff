package solver

import "fmt"

// Status says how a solve ended. The zero Status is none of them.
type Status uint8

const (
	// Converged means that every constraint holds to the tolerance and that the
	// last step promised a negligible gain.
	Converged Status = iota + 1
	// OutOfBudget means that the iterations ran out. The plan is the latest one,
	// and Result.Violation says whether it is feasible.
	OutOfBudget
	// Infeasible means that the violation stopped falling as its penalty rose.
	// The plan is a compromise that keeps the squared violations small. This is
	// a local finding: another guess may lead to a feasible plan.
	Infeasible
	// NotFinite means that a state, the guess, a model or a factor gave NaN or
	// infinity. Do not use the plan.
	NotFinite
	// Stalled means that the plan is feasible, and that steps keep promising a
	// gain that they do not deliver. Either the plan rests in a corner, of a
	// factor that is not smooth or between bounds and constraints, where it may
	// well be the best; or a Jacobian is wrong.
	Stalled
)

func (s Status) String() string {
	switch s {
	case Converged:
		return "converged"
	case OutOfBudget:
		return "out of budget"
	case Infeasible:
		return "infeasible"
	case NotFinite:
		return "not finite"
	case Stalled:
		return "stalled"
	}
	return fmt.Sprintf("Status(%d)", uint8(s))
}

// Result describes the plan that a solve left in the [Solver]. Each player's
// share of it is [Solver.Cost].
type Result struct {
	Status     Status
	Iterations int
	Violation  float64 // the worst over all constraints and branches; +Inf if NotFinite
	Potential  float64 // the weighted sum of costs, without penalties; +Inf if NotFinite
}

package fleet

import "github.com/hedgefleet/hedge/fleet/domain"

// PDDL is a planning domain whose facts and actions rules may name.
type PDDL struct {
	Domain  domain.Source `json:"domain"`
	Problem domain.Source `json:"problem"`
	Actions []Duty        `json:"actions,omitempty"` // sorted by name; the others are the operator's
}

// Duty says who does the actions of one name, and where.
type Duty struct {
	Name     string `json:"name"`
	By       string `json:"by"`                 // a robot, or [Operator]
	At       string `json:"at,omitempty"`       // a region
	Argument int    `json:"argument,omitempty"` // or the argument, from 1, that names one
}

// Domain explores the fleet's PDDL domain, which is [domain.Empty] if it has none. An error
// is an [*Error], or names its place in a PDDL file.
func (c Config) Domain() (*domain.Graph, error) { return newValidator(c).domain() }

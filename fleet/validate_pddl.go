package fleet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/fleet/domain"
	"github.com/hedgefleet/hedge/internal/input"
)

func (v *validator) domain() (*domain.Graph, error) {
	if v.PDDL == nil {
		return domain.Empty(), nil
	}
	graph, err := domain.Explore(v.PDDL.Domain, v.PDDL.Problem)
	if _, located := errors.AsType[*input.Error](err); located {
		return nil, err
	} else if err != nil {
		return nil, key{"pddl", "problem"}.error(err.Error(), "use fewer objects")
	}
	for i := range graph.Actions {
		graph.Actions[i].By = Operator
	}
	assigned := map[string]bool{}
	for _, duty := range v.PDDL.Actions {
		k, name := key{"pddl", "actions", duty.Name}, strings.ToLower(duty.Name)
		if assigned[name] {
			return nil, k.error(fmt.Sprintf("%s is listed twice, since PDDL ignores capitals", name), "keep one of them")
		}
		assigned[name] = true
		if err := v.assign(k, duty, graph.Actions); err != nil {
			return nil, err
		}
	}
	return graph, nil
}

func (v *validator) assign(k key, duty Duty, actions []domain.Action) error {
	var known []string
	for _, action := range actions {
		known = append(known, action.Name)
	}
	slices.Sort(known)
	name := strings.ToLower(duty.Name)
	err := cmp.Or(k.declared("possible action", name, slices.Compact(known)), v.robotOr(k.field("by"), duty.By, Operator))
	switch {
	case err != nil:
		return err
	case duty.At != "" && duty.Argument != 0:
		return k.error("at and argument do not go together", "keep one of them")
	case duty.By == Operator && (duty.At != "" || duty.Argument != 0):
		return k.error("the operator does this action, and is in no region", "name a robot with by, or remove the place")
	}
	for i := range actions {
		if action := &actions[i]; action.Name == name {
			action.By = duty.By
			if action.Region, err = v.venue(k, duty, action.Args); err != nil {
				return err
			}
		}
	}
	return nil
}

// venue is the region where an action with some arguments is done.
func (v *validator) venue(k key, duty Duty, args []string) (string, error) {
	switch {
	case duty.At != "":
		return duty.At, v.region(k.field("at"), duty.At)
	case duty.Argument == 0:
		return "", nil
	case duty.Argument < 0 || duty.Argument > len(args):
		return "", k.field("argument").error(fmt.Sprintf("%s has no argument %d", duty.Name, duty.Argument), "count its parameters from 1")
	}
	object := args[duty.Argument-1]
	if i := slices.IndexFunc(v.regions, func(region string) bool { return strings.EqualFold(region, object) }); i >= 0 {
		return v.regions[i], nil
	}
	return "", v.region(k.field("argument"), object)
}

// domainAtom checks an atom of a robot's rule against the domain, and reports whether it is the domain's.
func (v *validator) domainAtom(k key, robot, atom string) (bool, error) {
	i, action := v.graph.Action(atom)
	_, signal := v.Signal(atom)
	switch fact := v.graph.IsFact(atom); {
	case fact && action, (fact || action) && signal:
		return true, k.error(fmt.Sprintf("%.80s has two meanings, among the facts, actions and signals", atom), "rename one of them")
	case action && v.graph.Actions[i].By != robot:
		return true, k.error(fmt.Sprintf("%.80s is done by %s, and a rule may name only its own robot's actions", atom, v.graph.Actions[i].By),
			"name a fact that the action brings about")
	default:
		return fact || action, nil
	}
}

func (v *validator) outcome(k key, o Outcome) error {
	name, _ := domain.Literal(o.Action)
	err := cmp.Or(
		k.field("action").declared("action", name, v.graph.ActionNames()),
		instants.check(k, "at", o.At),
		instants.check(k, "after", o.After),
		each(k.field("with"), o.With, func(k key, literal string) error {
			fact, _ := domain.Literal(literal)
			return k.declared("fact", fact, v.graph.Facts)
		}),
	)
	if err != nil {
		return err
	}
	i, _ := v.graph.Action(name)
	switch by := v.graph.Actions[i].By; {
	case by == Operator && (o.After != 0 || o.At == 0):
		return k.error("the operator does "+name+", so it needs a time of its own", "give at, above 0, and no after")
	case by != Operator && o.At != 0:
		return k.field("at").error(by+" decides when to do "+name, "give how long it takes with after")
	}
	return nil
}

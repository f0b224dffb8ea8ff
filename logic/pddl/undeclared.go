package pddl

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/input"
)

const mostWarnings = 20

// A forward is an object that a domain names without declaring it. Published
// domains leave that to their problems, and some problems forget to.
type forward struct {
	id    int32
	file  string
	place *sexpr
	types []string // of the argument as which it first stands
}

// object reads the name of an object that stands as an argument of some types.
func (r *reader) object(e *sexpr, types []string) int32 {
	name := r.identifier(e, "an object or a variable")
	if _, known := r.objectIDs[name]; !known && r.inDomain && r.err == nil {
		id := int32(len(r.objects))
		r.objectIDs[name], r.objects = id, append(r.objects, object{name: name})
		r.forwards = append(r.forwards, forward{id, r.name, e, types})
	}
	id := lookUp(r, e, "object", r.objectIDs)
	if !r.inDomain && r.err == nil {
		r.objects[id].used = true
	}
	return id
}

// settleForwards accepts each object that is still undeclared, with a warning.
// It refuses one that looks like a slip: only the domain uses it, and it is nearly
// the name of another.
func (r *reader) settleForwards() (warnings []error) {
	var declared []string
	for _, o := range r.objects {
		if o.types != nil {
			declared = append(declared, o.name)
		}
	}
	slices.Sort(declared)
	for _, f := range r.forwards {
		o := &r.objects[f.id]
		if o.types != nil || r.err != nil {
			continue
		}
		if o.types = f.types; len(warnings) == mostWarnings {
			continue
		}
		fault := &input.Error{File: f.file, Line: int(f.place.line), Column: int(f.place.column)}
		if _, near := input.Nearest(o.name, declared); near && !o.used {
			fault.Problem, fault.Mend = "unknown object "+f.place.describe(), input.Suggest(o.name, declared)
			r.err = fault
		} else {
			fault.Problem, fault.Mend = "neither the domain nor the problem declares the object "+f.place.describe(), "add it to :constants"
			warnings = append(warnings, fault)
		}
	}
	return warnings
}

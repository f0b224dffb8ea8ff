package pddl

import (
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/internal/input"
)

// reader turns lists into a vocabulary and expressions over it.
type reader struct {
	source
	*vocabulary
	scope    []string // variables, by slot
	inDomain bool
}

// section says how to read one part of a definition; nil ignores it.
type section struct {
	keyword string
	read    func(*sexpr)
}

var unsupportedSections = map[string]string{
	":derived": "derived predicates", ":axiom": "axioms",
	":constraints": "trajectory constraints", ":process": "processes", ":event": "events",
}

// sections reads the parts in the order of known, however they were written.
func (r *reader) sections(parts []*sexpr, known []section) {
	var keywords []string
	for _, s := range known {
		keywords = append(keywords, s.keyword)
	}
	for _, part := range parts {
		switch feature := unsupportedSections[part.head()]; {
		case r.err != nil:
			return
		case feature != "":
			r.unsupported(part, feature+" ("+part.head()+")", "use plain predicates and actions")
		case part.head() == "":
			r.expected(part, "a section such as ("+keywords[len(keywords)-1]+" ...)")
		case !slices.Contains(keywords, part.head()):
			r.unknown(part.items[0], "section", keywords)
		}
	}
	for _, s := range known {
		for _, part := range parts {
			if part.head() == s.keyword && s.read != nil && r.err == nil {
				s.read(part)
			}
		}
	}
}

func (r *reader) unknown(e *sexpr, kind string, known []string) {
	if r.err == nil {
		r.fail(e, "unknown "+kind+" "+e.describe(), input.Suggest(e.word, known))
	}
}

// lookUp finds what the word e names.
func lookUp[V any](r *reader, e *sexpr, kind string, known map[string]V) V {
	value, ok := known[e.word]
	if !ok && r.err == nil {
		r.unknown(e, kind, slices.Collect(maps.Keys(known)))
	}
	return value
}

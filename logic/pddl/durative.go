package pddl

// A moment is a part of a durative action. The times "over all" and "at end" are
// one moment here, since nothing else happens while the action runs.
type moment uint8

const (
	atStart moment = iota
	afterStart
)

// durative is what a schema with a duration has besides its precondition, which
// holds at the start, and its effect, which comes at the end.
type durative struct {
	duration  *quantity
	opening   *expression // the effect at the start
	condition *expression // holds after that
}

func (r *reader) durativeSchema(e *sexpr) schema {
	s, fields := r.heading(e, ":duration", ":condition", ":effect")
	condition, effect := fields[":condition"], fields[":effect"]
	s.precondition, s.effect = r.timedCondition(condition, atStart), r.timedEffect(effect, afterStart)
	s.durative = &durative{r.duration(e, fields[":duration"]), r.timedEffect(effect, atStart), r.timedCondition(condition, afterStart)}
	if s.opening.has(opOneOf) {
		r.fail(effect, "an action's outcome cannot be open at its start", "move the oneof to (at end ...)")
	}
	r.scope = nil
	return s
}

// timed reads (at start BODY), (at end BODY) or (over all BODY).
func (r *reader) timed(e *sexpr) (m moment, body *sexpr) {
	if len(e.items) == 3 && e.items[2].isList() {
		switch e.head() + " " + e.items[1].word {
		case "at start":
			return atStart, e.items[2]
		case "at end", "over all":
			return afterStart, e.items[2]
		}
	}
	r.fail(e, "this part of a durative action has no time", "wrap it in (at start ...), (at end ...) or, for a condition, (over all ...)")
	return atStart, &sexpr{}
}

// timedCondition reads those parts of a condition that belong to one moment.
func (r *reader) timedCondition(e *sexpr, m moment) *expression {
	read := func(e *sexpr) *expression { return r.timedCondition(e, m) }
	switch {
	case len(r.list(e, "a condition")) == 0 || r.err != nil:
	case e.head() == "and":
		return each(opAnd, e.items[1:], read)
	case e.head() == "forall":
		return r.quantified(opForall, e, read)
	default:
		if own, body := r.timed(e); own == m {
			return r.condition(body)
		}
	}
	return &expression{}
}

// timedEffect reads those parts of an effect that belong to one moment.
func (r *reader) timedEffect(e *sexpr, m moment) *expression {
	read := func(e *sexpr) *expression { return r.timedEffect(e, m) }
	switch head := e.head(); {
	case len(r.list(e, "an effect")) == 0 || r.err != nil:
	case head == "and":
		return each(opAnd, e.items[1:], read)
	case head == "forall":
		return r.quantified(opForall, e, read)
	case head == "when":
		if r.shaped(e, 2, "(when CONDITION EFFECT)") {
			return r.timedWhen(e.items[1], read(e.items[2]), m)
		}
	case r.isNumericEffect(e): // a continuous one
		return r.effect(e)
	case head == "over":
		r.fail(e, "an effect cannot last over all", "write (at start ...) or (at end ...)")
	default:
		if own, body := r.timed(e); own == m {
			return r.effect(body)
		}
	}
	return &expression{}
}

func (r *reader) timedWhen(condition *sexpr, effect *expression, m moment) *expression {
	first, later := r.timedCondition(condition, atStart), r.timedCondition(condition, afterStart)
	if m == afterStart {
		return compound(opWhenBegun, first, compound(opWhen, later, effect))
	}
	if effect.has(opAtom) && (later.has(opAtom) || later.has(opEqual)) {
		r.fail(condition, "an effect at the start cannot depend on what holds later", "make the condition (at start ...)")
	}
	return compound(opWhen, first, effect)
}

// duration reads a constraint on ?duration. Of a range it takes the lower end.
func (r *reader) duration(action, e *sexpr) *quantity {
	constraints := []*sexpr{e}
	if e.head() == "and" {
		constraints = e.items[1:]
	}
	var chosen *quantity
	for _, c := range constraints {
		if len(c.items) != 3 || c.items[1].word != "?duration" || c.head() != "=" && c.head() != "<=" && c.head() != ">=" {
			chosen = nil
			break
		}
		if bound := r.quantity(c.items[2]); chosen == nil || c.head() != "<=" {
			chosen = bound
		}
	}
	if chosen == nil {
		r.fail(action, "the durative action has no duration that can be read", "write :duration (= ?duration 5)")
	}
	return chosen
}

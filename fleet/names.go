package fleet

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// Words that stand where a robot's name could, and so name no robot or visitor.
const (
	Self     = "self"     // in a rule: the robot whose rule it is
	Operator = "operator" // in a [Signal]: people and their programs
	Context  = "context"  // in a [Fault]: the context service
	Broker   = "broker"   // in a [Fault]: the message broker
)

// Tracker is, in a [Fault], whatever sights visitors, unless a robot has that name.
const Tracker = "tracker"

// Domain stands for whoever changes the facts of a [PDDL] domain. It cannot be an agent's name.
const Domain = "an action"

// A dot, a wildcard or a space would change the meaning of a NATS subject.
var subjectToken = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,31}$`)

// ValidName reports whether s can name a robot or a visitor: it is safe in a
// subject, a stream's name or a permission, and is not a reserved word.
func ValidName(s string) bool { return subjectToken.MatchString(s) && !reserved(s) }

func reserved(s string) bool { return s == Self || s == Operator || s == Context || s == Broker }

func checkAgentName(k key, name string) error {
	switch {
	case reserved(name):
		return k.error(fmt.Sprintf("%q is a reserved word", name), "choose another name")
	case !ValidName(name):
		return k.error(fmt.Sprintf("%.40q cannot name a robot or a visitor", name),
			"use up to 32 of a-z, 0-9, _ and -, starting with a letter or a digit")
	}
	return nil
}

// checkLabel checks the name of a region or a signal. These never go into a
// subject, so any text will do that people can see whole.
func checkLabel(k key, name string) error {
	if name == "" || len(name) > maxLabel || name != strings.TrimSpace(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return k.error(fmt.Sprintf("%.40q cannot be a name", name),
			fmt.Sprintf("use 1 to %d bytes of text, on one line and with no space at either end", maxLabel))
	}
	return nil
}

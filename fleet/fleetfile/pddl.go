package fleetfile

import (
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/domain"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

const maxPDDLSize = 128 << 10 // bytes; the text goes into the log, and to every robot

// planning reads the pddl section, and the files that it names relative to folder.
func planning(folder string) func(*fleet.PDDL) form {
	return func(p *fleet.PDDL) form {
		return object("the pddl section",
			required("domain", source(&p.Domain, folder), "a PDDL domain file"),
			required("problem", source(&p.Problem, folder), "a PDDL problem file"),
			optional("actions", byName(&p.Actions, duty), "who does each action, and where"),
		)
	}
}

func source(s *domain.Source, folder string) form {
	return filePath(&s.Name, folder).then(func(n *tree.Node) (err error) {
		s.Text, err = input.ReadText(s.Name, maxPDDLSize)
		return n.Blame(err)
	})
}

func duty(d *fleet.Duty, name string) form {
	d.Name, d.By = name, fleet.Operator
	return object("an action",
		optional("by", text(&d.By), "the robot that does it, or operator"),
		optional("at", text(&d.At), "the region where the robot does it"),
		optional("argument", integer(&d.Argument), "which of its arguments, from 1, names that region"),
	)
}

func outcome(o *fleet.Outcome) form {
	return object("an outcome",
		required("action", text(&o.Action), "the action with its arguments, such as pick(parcel)"),
		optional("at", number(&o.At), "when the operator does it, in seconds"),
		optional("after", number(&o.After), "how long a robot takes over it, in seconds"),
		optional("with", oneOrList(&o.With, text), "facts that tell which outcome it has"),
	)
}

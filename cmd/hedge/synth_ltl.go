package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/logic/ltl"
)

type synthLTLCommand struct {
	Formula string `short:"f" xor:"formula" required:"" placeholder:"TEXT" help:"The formula, in Spot's syntax."`
	File    string `short:"F" xor:"formula" required:"" placeholder:"FILE" help:"A file that holds the formula."`
	Ins     string `placeholder:"A,B" help:"The signals that the environment sets."`
	Outs    string `placeholder:"C,D" help:"The signals that the controller sets."`
	Moore   bool   `help:"Set each step's outputs before seeing its inputs."`
	timeoutFlag
}

func (cmd *synthLTLCommand) Help() string {
	return "Example:\n\n\thedge synth ltl --ins request --outs grant -f 'G (request -> F grant)'"
}

func (cmd *synthLTLCommand) Run(ctx context.Context, c console) error {
	spec, err := cmd.specification()
	if err != nil {
		return cmd.located(err)
	}
	var realizable bool
	err = cmd.within(ctx, func(ctx context.Context) (err error) {
		realizable, err = ltl.Realizable(ctx, spec)
		return err
	})
	if err != nil {
		return cmd.located(err)
	}
	printRealizable(c.Out, realizable)
	return verdict(realizable)
}

func (cmd *synthLTLCommand) specification() (spec ltl.Specification, err error) {
	spec.Moore = cmd.Moore
	if cmd.File != "" {
		spec.Formula, err = ltl.Load(cmd.File)
	} else {
		spec.Formula, err = ltl.Parse(cmd.Formula)
	}
	if err != nil {
		return spec, err
	}
	if spec.Inputs, err = signals("--ins", cmd.Ins); err != nil {
		return spec, err
	}
	spec.Outputs, err = signals("--outs", cmd.Outs)
	return spec, err
}

// located names the formula's source in a fault that lies in it.
func (cmd *synthLTLCommand) located(err error) error {
	if _, placed := errors.AsType[*input.Error](err); !placed && errors.Is(err, ltl.ErrTooLarge) {
		err = &input.Error{Problem: err.Error(), Mend: "simplify it, or decide its independent parts one by one"}
	}
	return input.InFile(cmp.Or(cmd.File, "--formula"), err)
}

// signals reads a list of atoms. A word that a formula would have to quote,
// such as Full, may stand bare here.
func signals(flag, list string) (atoms []ltl.Atom, err error) {
	for _, item := range splitOutsideAtoms(list) {
		item = strings.TrimSpace(item)
		if !strings.ContainsAny(item, `"(`) {
			if item != "" {
				atoms = append(atoms, ltl.Atom{Name: item})
			}
			continue
		}
		f, err := ltl.Parse(item)
		if err != nil || len(f.Atoms()) != 1 || f.String() != f.Atoms()[0].String() {
			return nil, fmt.Errorf("%s: %s is not a signal; list names with commas between them", flag, item)
		}
		atoms = append(atoms, f.Atoms()[0])
	}
	return atoms, nil
}

// splitOutsideAtoms splits at the commas that are in neither quotes nor parentheses.
func splitOutsideAtoms(list string) (items []string) {
	start, depth, quoted := 0, 0, false
	for i := 0; i < len(list); i++ {
		switch c := list[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == ',' && depth == 0:
			items, start = append(items, list[start:i]), i+1
		}
	}
	return append(items, list[start:])
}

package ltl

import (
	"context"
	"errors"
	"fmt"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/logic/parity"
)

// Specification asks for a controller that keeps a formula. At each step the
// environment sets the inputs and the controller sets the outputs.
type Specification struct {
	Formula         Formula
	Inputs, Outputs []Atom

	// Moore makes the controller set a step's outputs before it sees that
	// step's inputs. Otherwise it sees them first, as a Mealy machine does.
	Moore bool
}

// Realizable reports whether some controller meets spec whatever the inputs do.
//
// It plays a game in which a move sets one signal, and stops as soon as the part
// explored has a winner. Past a limit in the package comment the error wraps
// [ErrTooLarge], and names the rule with which the game starts to blow up. Any
// other error is that ctx ended, or that an atom is not exactly one of an input
// and an output.
func Realizable(ctx context.Context, spec Specification) (bool, error) {
	return spec.realizable(ctx, fullAllowance)
}

func (spec Specification) realizable(ctx context.Context, allowed allowance) (bool, error) {
	if n := len(spec.Formula.Atoms()); n > MaxAtoms {
		return false, tooManyAtoms(n)
	}
	winner, err := spec.play(ctx, allowed)
	if errors.Is(err, ErrTooLarge) {
		err = spec.blame(ctx, allowed, err)
	}
	return err == nil && winner == parity.Ego, err
}

func (spec Specification) play(ctx context.Context, allowed allowance) (winner parity.Player, err error) {
	atoms := spec.Formula.Atoms()
	order, owners, err := spec.turns(atoms)
	if err != nil {
		return 0, err
	}
	var outputs uint64
	for turn, atom := range order {
		if owners[turn] == parity.Ego {
			outputs |= 1 << atom
		}
	}
	t := newTranslator(atoms, allowed.rewriting, allowed.nodes)
	t.table.LimitSteps(allowed.steps / diagramSteps)
	condition, err := t.split(fixOneSided(t.pool, pruneByInvariants(t.pool, t.term(spec.Formula)), outputs))
	if err != nil {
		return 0, err
	}
	a := newArena(t, order, owners, allowed.treeWork)
	return newExploration(a, allowed).winner(ctx, a.start(condition))
}

// turns lists the indexes of atoms in the order they are set, and who sets each.
func (spec Specification) turns(atoms []Atom) (order []int, owners []parity.Player, err error) {
	ownerOf := map[string]parity.Player{}
	var names []string
	for _, atom := range spec.Inputs {
		ownerOf[atom.String()], names = parity.Env, append(names, atom.String())
	}
	for _, atom := range spec.Outputs {
		if ownerOf[atom.String()] == parity.Env {
			return nil, nil, fmt.Errorf("the signal %s is both an input and an output; list it once", atom)
		}
		ownerOf[atom.String()], names = parity.Ego, append(names, atom.String())
	}
	players := []parity.Player{parity.Env, parity.Ego}
	if spec.Moore {
		players = []parity.Player{parity.Ego, parity.Env}
	}
	for _, player := range players {
		for i, atom := range atoms {
			if owner, ok := ownerOf[atom.String()]; !ok {
				at := spec.Formula.Position(atom)
				return nil, nil, &input.Error{
					Line: at.Line, Column: at.Column,
					Problem: fmt.Sprintf("the signal %s is neither an input nor an output", atom), Mend: input.Suggest(atom.String(), names),
				}
			} else if owner == player {
				order, owners = append(order, i), append(owners, owner)
			}
		}
	}
	return order, owners, nil
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"
)

type synthCommands struct {
	Synth struct {
		Game synthGameCommand `cmd:"" help:"Find where a parity game is won, and a template of the ways to win it."`
		LTL  synthLTLCommand  `cmd:"" name:"ltl" help:"Decide whether a controller can keep an LTL formula."`
		PDDL synthPDDLCommand `cmd:"" name:"pddl" help:"Find a plan for a PDDL problem that works whatever its actions' outcomes."`
	} `cmd:"" help:"Use the strategic layer alone."`
}

// timeoutFlag is embedded in each command whose work can be exponential.
type timeoutFlag struct {
	Timeout time.Duration `default:"1m" help:"Give up after this long; 0 never does."`
}

// within runs solve, and explains the error if it runs out of time.
func (f timeoutFlag) within(ctx context.Context, solve func(context.Context) error) error {
	if f.Timeout != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, f.Timeout)
		defer cancel()
	}
	err := solve(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("no answer within %s; raise --timeout", f.Timeout)
	}
	return err
}

// printRealizable writes the first line that synthesis tools agree on.
func printRealizable(w io.Writer, realizable bool) {
	if realizable {
		fmt.Fprintln(w, "REALIZABLE")
	} else {
		fmt.Fprintln(w, "UNREALIZABLE")
	}
}

package replay

import (
	"fmt"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
)

// restore puts a fold in the state that a log opens with.
func restore(f *fold.Fold, opening *events.Snapshot) error {
	if opening == nil || opening.After == 0 {
		return nil
	}
	if err := guard(func() error { return f.UnmarshalJSON(opening.Fold) }); err != nil {
		return fmt.Errorf("the snapshot that opens the log cannot be read: %w", err)
	}
	return nil
}

func apply(f *fold.Fold, e events.Event) (derived []events.Event, err error) {
	err = guard(func() error {
		derived = f.Apply(e)
		return nil
	})
	return derived, err
}

// guard turns a panic into an error. A core trusts its own checkpoints, but a file may
// hold anything in their place.
func guard(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the log holds a state that hedge cannot have been in (%v)", cause)
		}
	}()
	return run()
}

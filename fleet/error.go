package fleet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
)

// Error says which value of a fleet is wrong, in the terms of the fleet file.
type Error struct {
	Key       []string // the keys and list indices that lead to the value: robots, rc, assume, 0
	Character int      // in a rule's text, counted from 1; else 0
	Problem   string
	Mend      string
}

func (e *Error) Error() string {
	return (&input.Error{File: strings.Join(e.Key, "."), Problem: e.Problem, Mend: e.Mend}).Error()
}

// key is an [Error]'s Key under construction.
type key []string

func (k key) field(name string) key { return append(slices.Clip(k), name) }
func (k key) item(i int) key        { return k.field(strconv.Itoa(i)) }

func (k key) error(problem, mend string) *Error {
	return &Error{Key: k, Problem: problem, Mend: mend}
}

// declared checks that name is among the sorted names of its kind.
func (k key) declared(kind, name string, known []string) error {
	if _, ok := slices.BinarySearch(known, name); ok {
		return nil
	}
	mend := input.Suggest(name, known)
	if len(known) == 0 {
		mend = "declare it first"
	}
	return k.error(fmt.Sprintf("there is no %s %.140q", kind, name), mend)
}

// each checks the items of the list at k, and returns the first fault.
func each[T any](k key, items []T, check func(key, T) error) error {
	for i, item := range items {
		if err := check(k.item(i), item); err != nil {
			return err
		}
	}
	return nil
}

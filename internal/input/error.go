package input

import (
	"errors"
	"fmt"
	"strings"
)

// Error is a fault in something a user wrote. Line and Column count from 1;
// zero means that they are not known.
type Error struct {
	File         string
	Line, Column int
	Problem      string // what is wrong
	Mend         string // what to do about it
}

func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, fmt.Sprint(e.Line))
		if e.Column > 0 {
			place = append(place, fmt.Sprint(e.Column))
		}
	}
	message := e.Problem
	if len(place) > 0 {
		message = strings.Join(place, ":") + ": " + message
	}
	if e.Mend != "" {
		message += "; " + e.Mend
	}
	return message
}

// InFile returns err, having given the file's name to an [Error] that has none.
func InFile(name string, err error) error {
	if fault, ok := errors.AsType[*Error](err); ok && fault.File == "" {
		fault.File = name
	}
	return err
}

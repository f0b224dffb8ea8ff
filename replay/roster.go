package replay

import (
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
)

// roster is the robots that a log has heard from.
type roster []string

// mostRobots is above the size of any fleet. It bounds what a log full of names can make a reader keep.
const mostRobots = 10_000

func (r *roster) read(e events.Event) {
	if e.Source.Role == events.RoleRobot && len(*r) < mostRobots {
		if i, known := slices.BinarySearch(*r, e.Source.Name); !known {
			*r = slices.Insert(*r, i, e.Source.Name)
		}
	}
}

func (r roster) check(names ...string) error {
	for _, name := range names {
		if !slices.Contains(r, name) {
			return &input.Error{Problem: fmt.Sprintf("the log has nothing from a robot %q", name), Mend: input.Suggest(name, r)}
		}
	}
	return nil
}

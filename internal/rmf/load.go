package rmf

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

// Limits on a file. The largest of Open-RMF's own is a twentieth of this size, with three levels.
const (
	maxBytes     = 8 << 20
	maxLevels    = 100
	maxLifts     = 100
	maxFiducials = 200 // on one level
)

// IsBuilding reports whether a file is a building and no other kind of map: by the name that the
// traffic editor gives it, or else by its list of levels.
func IsBuilding(path string) bool {
	if !strings.EqualFold(filepath.Ext(path), ".yaml") {
		return false
	}
	if strings.HasSuffix(strings.ToLower(path), ".building.yaml") {
		return true
	}
	text, _ := input.ReadText(path, maxBytes) // Whoever reads it next will say what is wrong.
	return strings.Contains("\n"+text, "\nlevels:")
}

// Load reads a building file. Every error is an [*input.Error].
func Load(path string) (*Building, error) {
	text, err := input.ReadText(path, maxBytes)
	if err != nil {
		return nil, input.InFile(path, err)
	}
	b, err := parse(text)
	return b, input.InFile(path, err)
}

func parse(source string) (*Building, error) {
	root, err := tree.Parse(source)
	if err != nil {
		return nil, err
	}
	r := &reader{unused: map[string]int{}}
	levels, lifts := r.entries(get(root, "levels")), r.entries(get(root, "lifts"))
	switch {
	case len(levels) == 0:
		return nil, root.Error("this is not an Open-RMF building: it has no levels", "name the .building.yaml file that the traffic editor saves")
	case len(levels) > maxLevels || len(lifts) > maxLifts:
		return nil, root.Error(fmt.Sprintf("the limits are %d levels and %d lifts", maxLevels, maxLifts), "keep the part of the building that robots work in")
	}
	b := new(Building)
	frames, reference := r.frames(root, levels)
	for _, level := range levels {
		b.Levels = append(b.Levels, r.level(level, frames[level.Key.Text]))
	}
	slices.SortStableFunc(b.Levels, func(x, y Level) int { return cmp.Compare(x.Elevation, y.Elevation) })
	for _, lift := range lifts {
		b.Lifts = append(b.Lifts, r.lift(lift, b.Levels, frames, reference))
	}
	if r.err != nil {
		return nil, r.err
	}
	for _, what := range slices.Sorted(maps.Keys(r.unused)) {
		b.Unused = append(b.Unused, fmt.Sprintf("%s (%d)", what, r.unused[what]))
	}
	return b, nil
}

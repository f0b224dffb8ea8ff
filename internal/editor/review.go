package editor

import (
	"errors"
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/survey"
	"github.com/hedgefleet/hedge/internal/yamledit"
	"github.com/hedgefleet/hedge/site"
)

// invalid is the kind of finding for a draft that cannot be read as a fleet.
const invalid check.Kind = "invalid"

// review is what `hedge check` says of one revision, and where each model cannot go.
type review struct {
	Revision int             `json:"revision"`
	Findings []check.Finding `json:"findings"`
	Covers   []cover         `json:"covers"`
}

type cover struct {
	Model string     `json:"model"`
	Level string     `json:"level"`
	Grid  *site.Grid `json:"grid"` // It is from [survey.Cover].
}

func newReview(path string, doc *yamledit.Document, revision int) review {
	r := review{Revision: revision, Covers: []cover{}}
	f, err := fleetfile.Parse(path, []byte(doc.String()))
	if err == nil {
		err = r.examine(f)
	}
	if err != nil {
		r.Findings = []check.Finding{blame(doc.Root(), err)}
	}
	return r
}

func (r *review) examine(f *fleet.Fleet) error {
	report, err := check.Fleet(f)
	if err != nil {
		return err
	}
	prepared, err := floor.New(f.Config)
	if err != nil {
		return err
	}
	r.Findings = report.Findings
	for _, level := range f.LevelNames() {
		starts := survey.Starts(f.Config, level)
		for _, model := range slices.Sorted(maps.Keys(starts)) {
			from := slices.Concat(starts[model], survey.Landings(f.Config, level))
			r.Covers = append(r.Covers, cover{model, level, survey.Cover(spaceOf(prepared, model, level), from)})
		}
	}
	return nil
}

// spaceOf uses the roadmap that the check has made, if some robot is of the model.
func spaceOf(f *floor.Floor, model, level string) *space.Space {
	if i := slices.IndexFunc(f.Config.Robots, func(r fleet.Robot) bool { return r.Model == model }); i >= 0 {
		return f.Space(f.Config.Robots[i].Name, level)
	}
	return space.New(space.ProfileOf(f.Config.Body(model)), level, f.Level(level))
}

// blame turns a fault into a finding about the region or the robot on whose lines it is.
func blame(root *tree.Node, err error) check.Finding {
	finding := check.Finding{Kind: invalid, Robots: []string{}, Text: err.Error()}
	fault, ok := errors.AsType[*input.Error](err)
	if !ok || fault.Line == 0 {
		return finding
	}
	finding.Text = (&input.Error{Problem: fault.Problem, Mend: fault.Mend}).Error()
	section := entryAt(root, fault.Line)
	if section.Key == nil {
		return finding
	}
	switch thing := entryAt(section.Value, fault.Line); {
	case thing.Key != nil && section.Key.Text == "regions":
		finding.Regions = []string{thing.Key.Text}
	case thing.Key != nil && section.Key.Text == "robots":
		finding.Robots = []string{thing.Key.Text}
	default:
		finding.Text = err.Error() // Only its line tells where it is.
	}
	return finding
}

// entryAt is the last entry of a mapping that starts on a line or above it.
func entryAt(mapping *tree.Node, line int) (found tree.Entry) {
	for _, e := range mapping.Entries {
		if e.Key.Line <= line && (found.Key == nil || e.Key.Line > found.Key.Line) {
			found = e
		}
	}
	return found
}

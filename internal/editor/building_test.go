package editor

import (
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/dashboard"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/browser"
	"github.com/hedgefleet/hedge/site"
)

func TestDrawingOnTwoLevels(t *testing.T) {
	t.Parallel()
	const head = "version: 1\nsite:\n  levels:\n    ground: {size: [9, 5]}\n    first: {size: [9, 5]"
	d := openDesk(t, head+"}\n")
	server := httptest.NewServer(d.Handler(dashboard.Access{Token: "0123456789abcdef"}))
	t.Cleanup(server.Close)
	page := browser.Open(t, server.URL, "401")
	page.Type("#login[open] input", "0123456789abcdef"+kb.Enter)
	page.Until("floor.drawn")
	place(page, "robot", 1, 1, "ada")
	page.Click("[data-action=take][value=lift]")
	page.DragFloor(7, 1, 9, 3)
	page.Shows("#list", "lift1")
	page.Click("#levels [value=first]")
	page.Click("[data-action=take][value=wall]")
	page.DragFloor(3, 1, 3.5, 5)
	page.Shows("#list", "wall 1")
	page.Click("[data-action=take][value=door]")
	page.DragFloor(3.2, 0, 3.2, 1)
	page.Shows("#list [aria-pressed=true]", "door1")
	page.Type("#settings [name=name]", "gate"+kb.Enter)
	page.Shows("#list [aria-pressed=true]", "gate")
	place(page, "station", 1, 1, "ward")
	page.Shows("#summary", "check passes")
	page.Look("levels")
	page.Click("[data-action=save]")
	page.Hints("Saved")
	if got, want := d.read(), head+`, walls: [[3, 1, 3.5, 5]]}
robots:
  ada: {level: ground, start: [1, 1, 0]}
lifts:
  lift1: {rect: [7, 1, 9, 3], levels: [ground, first]}
doors:
  gate: {level: first, line: [3.2, 0, 3.2, 1]}
regions:
  ward: {level: first, circle: [1, 1, 0.4]}
`; got != want {
		t.Errorf("the file is\n%s\nnot\n%s", got, want)
	}
}

func TestAFirstFleetInABuilding(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "fleet.yaml")
	text := must(Furnished(path, must(filepath.Abs("../rmf/testdata/annex.building.yaml")), 0))
	f := must(fleetfile.Parse(path, text))
	if !slices.ContainsFunc(f.Site.Regions, func(r site.Region) bool { return f.LevelIndex(r.Level) > 0 && strings.HasPrefix(r.Name, "station") }) {
		t.Errorf("no station is upstairs:\n%s", text)
	}
	if findings := must(check.Fleet(f)).Findings; slices.ContainsFunc(findings, func(f check.Finding) bool { return len(f.Robots) > 0 }) {
		t.Errorf("%+v in\n%s", findings, text)
	}
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	page := visit(t, must(Open(path, nil, nil)))
	page.Until(`floor.fixtures.lifts.length > 0 && document.querySelectorAll("#levels button").length > 1`)
	page.Look("building")
}

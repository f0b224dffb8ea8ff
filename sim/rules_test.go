package sim_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

// conduct is what a fleet's first robot should be seen to do.
type conduct struct {
	story   string       // a pattern for all of its story
	outside *outsideSpan // if it must be out of a region for a while
	warning check.Kind
}

type outsideSpan struct {
	region   string
	from, to float64
}

// mustBehave checks and runs a fleet, and judges its first robot by its true poses.
func (c conduct) mustBehave(t *testing.T, f *fleet.Fleet, options sim.Options) outcome {
	t.Helper()
	report, err := check.Fleet(f)
	if err != nil || slices.ContainsFunc(report.Findings, func(found check.Finding) bool { return found.Kind != c.warning }) {
		t.Fatalf("check: %+v, %v", report, err)
	}
	o := run(t, f, options)
	o.mustHold(t)
	rows, err := csv.NewReader(bytes.NewReader(o.trace)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var story []string // the regions that it enters, in turn
	inside := map[string]bool{}
	for _, row := range rows {
		if row[1] != f.Robots[0].Name {
			continue
		}
		number := func(i int) float64 { x, _ := strconv.ParseFloat(row[i], 64); return x }
		for _, region := range f.Site.Regions {
			in := region.Contains(site.Point{X: number(2), Y: number(3)})
			if in && !inside[region.Name] {
				story = append(story, region.Name)
			}
			if span := c.outside; in && span != nil && span.region == region.Name && span.from <= number(0) && number(0) <= span.to {
				t.Fatalf("it is in %s at %s s", region.Name, row[0])
			}
			inside[region.Name] = in
		}
	}
	if told := strings.Join(story, " "); !regexp.MustCompile("^" + c.story + "$").MatchString(told) {
		t.Errorf("it went to %q, want %q", told, c.story)
	}
	return o
}

func TestTheExamplesOfRules(t *testing.T) {
	for name, c := range map[string]conduct{
		"patrol":   {story: "(gate safe )+(gate )?desk .*(gate safe|safe gate).* desk"},
		"response": {story: "station bed station bed station"},
		"sequence": {story: "wash ward exit"},
		"keep-out": {story: "lab bench lab bench", outside: &outsideSpan{"lab", 20, 28}},
		"park":     {story: "home shelf home"},
	} {
		t.Run(name, func(t *testing.T) { c.mustBehave(t, load(t, "../examples/"+name+".yaml"), sim.Options{}) })
	}
}

func TestTheParcelIsFetchedThoughTheServiceRestartsMidway(t *testing.T) {
	f := load(t, "../examples/parcel.yaml")
	f.Simulation.Faults = []fleet.Fault{{At: 19, For: 3, Kill: fleet.Context}}
	o := conduct{story: "porch store shelf porch desk", outside: &outsideSpan{"store", 0, 10}}.mustBehave(t, f, sim.Options{Record: true})
	var done []string
	for _, a := range o.Actions {
		done = append(done, a.Action.Action)
	}
	want := []string{"open(door)", "pick(parcel, shelf)", "pick(parcel, shelf)", "put(parcel, desk)"}
	if !slices.Equal(done, want) || !slices.Contains(o.Actions[3].Changes, "goal") {
		t.Errorf("done: %+v", o.Actions)
	}
	o.mustVerify(t)
}

func TestEveryRecipeWorks(t *testing.T) {
	const (
		toShelf = "orders: [{visit: shelf}]"
		trolley = "paths: [{visitor: trolley, points: [[0, 3.3, 0.4], [12, 3.3, 0.4], [24, 3.3, 2.7]]}], orders: [{visit: lab, dwell: 1}]"
	)
	recipes := map[string]struct {
		scenario, beeps string
		conduct
	}{
		"Never go there":          {toShelf, "", conduct{story: "home shelf", warning: check.Forbidden}},
		"Patrol":                  {"duration: 55", "", conduct{story: "home (lab )?shelf (lab )?home (lab )?shelf.*"}},
		"Come when called":        {"duration: 20, signals: [{at: 2, set: call}, {at: 2.5, clear: call}]", "", conduct{story: "home desk home"}},
		"One place after another": {"duration: 50", "", conduct{story: "home (lab )?shelf (lab )?desk home"}},
		"Not there until here":    {"orders: [{visit: lab}]", "", conduct{story: "home desk lab"}},
		"Report after each visit": {"orders: [{visit: [shelf, home]}]", "", conduct{story: "home (lab )?shelf (lab )?desk home"}},
		"Keep out while a signal is on": {"orders: [{visit: lab, dwell: 10}], signals: [{at: 9, set: alarm}, {at: 22, clear: alarm}]", "",
			conduct{story: "home lab lab", outside: &outsideSpan{"lab", 15, 22}}},
		"Never share a room": {trolley, "", conduct{story: "home lab", outside: &outsideSpan{"lab", 0, 18}}},
		"Ask for the room":   {trolley, "+-", conduct{story: "home lab", outside: &outsideSpan{"lab", 0, 18}}},
		"Signal while there": {"orders: [{visit: [lab, home]}]", "+-", conduct{story: "home lab home"}},
		"At last stay":       {"orders: [{at: 10, visit: home}, {at: 28, visit: desk}]", "", conduct{story: "home desk home desk"}},
	}
	page, err := os.ReadFile("../docs/rules.md")
	if err != nil {
		t.Fatal(err)
	}
	block := regexp.MustCompile("(?s)```yaml\n(.*?)\n```")
	_, chapter, _ := strings.Cut(string(page), "\n## Recipes\n")
	chapter, _, _ = strings.Cut(chapter, "\n## ")
	sections := strings.Split(chapter, "\n### ")
	if len(sections)-1 != len(recipes) {
		t.Errorf("the page has %d recipes, and this test %d", len(sections)-1, len(recipes))
	}
	for _, section := range sections[1:] {
		title, _, _ := strings.Cut(section, "\n")
		t.Run(title, func(t *testing.T) {
			recipe, known := recipes[title]
			if !known {
				t.Fatal("it has no scenario")
			}
			rules := strings.ReplaceAll("\n"+block.FindStringSubmatch(section)[1], "\n", "\n    ")
			f := parse(t, block.FindStringSubmatch(sections[0])[1]+rules+"\nsimulation: {"+recipe.scenario+"}")
			f.Simulation.Duration = min(f.Simulation.Duration, 90)
			beeps := ""
			for _, e := range recipe.mustBehave(t, f, sim.Options{}).facts {
				if signal, ok := e.Data.(events.Signal); ok && signal.Signal == "beep" {
					beeps += map[bool]string{true: "+", false: "-"}[signal.On]
				}
			}
			if beeps != recipe.beeps {
				t.Errorf("beep went %q, want %q", beeps, recipe.beeps)
			}
		})
	}
}

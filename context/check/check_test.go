package check_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
)

// Three rooms in a row, and a vault behind a wall.
const rooms = `version: 1
site: {size: [8, 2], walls: [[6, 0, 6.2, 2]]}
regions:
  hall: {rect: [0, 0, 2, 2]}
  lab: {rect: [2, 0, 4, 2]}
  store: {rect: [4, 0, 6, 2]}
  vault: {rect: [6.2, 0, 8, 2]}
visitors: {cat: {radius: 0.1, speed: 1}}
signals: {alarm: {}, call: {}}
robots:
`

func parse(t testing.TB, text string) *fleet.Fleet {
	t.Helper()
	f, err := fleetfile.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// findings checks some robots in the rooms, and leaves out that the vault is unreachable.
func findings(t *testing.T, robots string) []check.Finding {
	t.Helper()
	report, err := check.Fleet(parse(t, rooms+robots))
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(report.Findings, func(f check.Finding) bool { return f.Kind == check.Unreachable })
}

func texts(rules []fleet.Rule) []string {
	var list []string
	for _, rule := range rules {
		list = append(list, rule.Text)
	}
	return list
}

func TestFindings(t *testing.T) {
	for name, c := range map[string]struct {
		assume, guarantee []string
		kind              check.Kind
		rules             []string
		step, remedy      string
	}{
		"sound": {guarantee: []string{"G F at(self, store)", "G (call -> F at(self, hall))"}},
		"a conflict among other rules": {
			guarantee: []string{"G F at(self, hall)", "G !at(self, lab)", "G (call -> F at(self, hall))", "G F at(self, store)"},
			kind:      check.Unrealizable, rules: []string{"G !at(self, lab)", "G F at(self, store)"}, step: "never does all that its rules ask",
		},
		"the smaller of two conflicts": {
			guarantee: []string{"G !at(self, lab)", "F at(self, store)", "F at(self, vault)"},
			kind:      check.Unrealizable, rules: []string{"F at(self, vault)"},
		},
		"a rule that is another's to keep": {
			guarantee: []string{"G !alarm"},
			kind:      check.Unrealizable, rules: []string{"G !alarm"}, step: "operator turns alarm on", remedy: "G !alarm",
		},
		"a visitor who stays": {
			guarantee: []string{"G F at(self, hall)", "G !(at(self, store) & at(cat, store))"},
			kind:      check.Preventable, rules: []string{"G !(at(self, store) & at(cat, store))"}, step: "cat enters store", remedy: "G F !at(cat, store)",
		},
		"a forbidden room": {
			guarantee: []string{"G F at(self, hall)", "G !at(self, store)"}, kind: check.Forbidden, rules: []string{"G !at(self, store)"},
		},
		"an assumption that the robot can spoil": {
			assume: []string{"G F call", "G F at(self, lab)"}, guarantee: []string{"G F at(self, hall)"},
			kind: check.Vacuous, rules: []string{"G F at(self, lab)"},
		},
		"assumptions that cannot hold": {
			assume: []string{"G F call", "F G !call"}, guarantee: []string{"F at(self, vault)"},
			kind: check.Vacuous, rules: []string{"G F call", "F G !call"},
		},
		"no time to leave": {
			assume: []string{"G F !alarm"}, guarantee: []string{"G F at(self, hall)", "G (alarm -> !at(self, store))"},
			kind: check.Hasty, rules: []string{"G (alarm -> !at(self, store))"},
		},
		"no time at all": {
			guarantee: []string{"G (at(self, store) -> X !at(self, store))"},
			kind:      check.Hasty, rules: []string{"G (at(self, store) -> X !at(self, store))"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			robot := func(assume []string) string {
				list := strings.NewReplacer(`" "`, `", "`).Replace
				return list(fmt.Sprintf("  bot: {start: [1, 1], assume: %q, guarantee: %q}", assume, c.guarantee))
			}
			found := findings(t, robot(c.assume))
			if c.kind == "" && len(found) == 0 {
				return
			}
			if len(found) != 1 {
				t.Fatalf("found %+v", found)
			}
			f := found[0]
			if f.Kind != c.kind || !slices.Equal(texts(f.Rules), c.rules) || !strings.Contains(strings.Join(f.Play, "\n"), c.step) || strings.Join(f.Assume, "") != c.remedy {
				t.Fatalf("found %+v", f)
			}
			if c.remedy != "" {
				if left := findings(t, robot(f.Assume)); len(left) > 0 {
					t.Errorf("the remedy leaves %+v", left)
				}
			}
		})
	}
}

func TestAnAssumptionAboutARobotMustFollowFromItsGuarantees(t *testing.T) {
	for guarantee, founded := range map[string]bool{
		"G F !at(self, store)": true,
		"G F at(self, hall)":   true, // it cannot be in both
		"G F at(self, store)":  false,
		"true":                 false,
	} {
		found := findings(t, fmt.Sprintf("  a: {start: [1, 1], assume: 'G F !at(b, store)'}\n  b: {start: [3, 1], guarantee: %q}", guarantee))
		if unfounded := len(found) == 1 && found[0].Kind == check.Unfounded; unfounded == founded || founded && len(found) > 0 {
			t.Errorf("with %s: %+v", guarantee, found)
		}
	}
}

func TestRobotsWithTheSameRulesAreJudgedFromTheirOwnStarts(t *testing.T) {
	found := findings(t, `
  a: {start: [0.5, 1], guarantee: "G F at(self, hall)"}
  b: {start: [6.7, 1], guarantee: "G F at(self, hall)"}
  c: {start: [7.5, 1], guarantee: "G F at(self, hall)"}`)
	if len(found) != 1 || !slices.Equal(found[0].Robots, []string{"b", "c"}) {
		t.Fatalf("found %+v", found)
	}
}

func TestAnUnreachableRegionIsAWarning(t *testing.T) {
	report, err := check.Fleet(parse(t, rooms+"  a: {start: [1, 1]}"))
	if err != nil || !report.OK() || len(report.Findings) != 1 || !slices.Equal(report.Findings[0].Regions, []string{"vault"}) {
		t.Fatalf("%+v, %v", report, err)
	}
}

func TestAGameTooLargeNamesTheRuleThatBlewItUp(t *testing.T) {
	huge := "G (call -> " + strings.Repeat("X ", 30) + "at(self, lab))"
	f := parse(t, rooms+"  a:\n    start: [1, 1]\n    guarantee:\n    - G F at(self, hall)\n    - "+huge+"\n    - G F at(self, store)")
	_, checking := check.Fleet(f)
	for _, err := range []error{checking, check.Size(f)} {
		if fault, ok := errors.AsType[*input.Error](err); !ok || fault.Line != 15 || !strings.Contains(fault.Problem, huge) {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnActionThatMayAlwaysFailIsExplained(t *testing.T) {
	f, err := fleetfile.Load("../../examples/parcel.yaml")
	if err != nil {
		t.Fatal(err)
	}
	retry := f.Robots[0].Assume[1].Text
	f.Robots[0].Assume = f.Robots[0].Assume[:1]
	report, err := check.Fleet(f)
	if err != nil || len(report.Findings) != 1 {
		t.Fatalf("%+v, %v", report, err)
	}
	if found := report.Findings[0]; !slices.Equal(found.Assume, []string{retry}) || !strings.Contains(strings.Join(found.Play, "\n"), "does pick(parcel, shelf), which changes nothing") {
		t.Errorf("found %+v", found)
	}
}

func TestARegionWithOthersInItIsProvedLikeAnyOther(t *testing.T) {
	site := strings.Replace(rooms, "regions:\n", "regions:\n  shelf: {circle: [5, 1, 0.4]}\n", 1)
	for rule, want := range map[string]check.Kind{"G !at(self, store)": check.Forbidden, "G !(at(self, store) & at(cat, store))": check.Preventable} {
		report, err := check.Fleet(parse(t, site+fmt.Sprintf("  bot: {start: [1, 1], guarantee: [%q]}", rule)))
		if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(report.Findings, func(f check.Finding) bool {
			return f.Kind == want && slices.Equal(f.Regions, []string{"shelf", "store"})
		}) {
			t.Errorf("%s: found %+v, want shelf and store to be %s", rule, report.Findings, want)
		}
	}
}

func TestANarrowWayIsJudgedFromEachRobotsOwnSide(t *testing.T) {
	slit := strings.Replace(rooms, "  lab: {rect: [2, 0, 4, 2]}\n", "  low: {rect: [2.5, 0, 3.5, 0.93]}\n  high: {rect: [2.5, 1.07, 3.5, 2]}\n  mat: {circle: [5.5, 0.5, 0.1]}\n", 1)
	const rules = `assume: "G !alarm", guarantee: ["G !at(self, low)", "G !at(self, mat)", "G (at(self, high) -> alarm)"]`
	report, err := check.Fleet(parse(t, slit+fmt.Sprintf("  west: {start: [1, 1], %s}\n  east: {start: [5, 1], %[1]s}", rules)))
	if err != nil || !report.OK() {
		t.Fatalf("%+v, %v", report, err)
	}
	var got []string
	for _, f := range report.Findings {
		if f.Kind == check.Narrow {
			got = append(got, fmt.Sprint(f.Robots, f.Regions, texts(f.Rules)))
		}
	}
	const closing = " [G !at(self, low) G (at(self, high) -> alarm)]"
	if want := []string{"[east] [hall]" + closing, "[west] [store]" + closing}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

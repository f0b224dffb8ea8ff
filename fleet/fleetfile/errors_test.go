package fleetfile_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
)

func refused(t *testing.T, text, want string) (line, column int) {
	t.Helper()
	_, err := fleetfile.Parse("fleet.yaml", []byte(text))
	fault, ok := errors.AsType[*input.Error](err)
	if !ok || fault.File != "fleet.yaml" || fault.Mend == "" || !strings.Contains(err.Error(), want) {
		t.Fatalf("got %.300v, want the file, a mend and %q", err, want)
	}
	return fault.Line, fault.Column
}

// Each case edits testdata/whole.yaml; ‸ marks where the message must point.
func TestFaultsAreLocatedAndExplained(t *testing.T) {
	const rule = `"G !(at(self, ward) & at(nurse, ward))"`
	for _, c := range []struct{ from, to, want string }{
		// Keys and types.
		{"version: 1", "future: 1\nversion: ‸2", "reads version 1"},
		{"version: 1\nsite:", "‸site:", `needs the key "version"`},
		{"regions:", "‸regoins:", `did you mean "regions"?`},
		{"dwell: 2", "‸dwel: 2", `did you mean "dwell"?`},
		{"noise: 0.01", "‸noise:0.01", "space after the colon"},
		{"{start: [3, 1]}", "‸{dock: hall}", `a robot needs the key "start"`},
		{"{start: [3, 1]}", "‸[3, 1]", "expected a robot, found a list"},
		{"  nurse: {", "  ‸- nurse: {", "no dash"},
		{"[[4, 4, 4.5, 4.5]]", "[‸4, 4, 4.5, 4.5]", "expected [x0, y0, x1, y1]"},
		{"[[4, 4, 4.5, 4.5]]", "‸none", "expected a list"},
		{"[12, 6]", "‸[12, 6, 3]", "found a list of 3"},
		{"[12, 6]", "[12, 6]\n  ‸map: a.yaml", "size and map do not go together"},
		{"{rect: [8, 3, 12, 6]}", "‸{exclusive: true}", "add one of rect, circle, polygon"},
		{"cut: mop", "cut: mop, ‸kill: mop", "cut and kill do not go together"},
		{"strict: true", "strict: ‸maybe", "true or false"},
		{"horizon: 30", "horizon: ‸30.5", "whole number"},
		{"duration: 120", "duration: ‸2min", "no unit"},
		{"duration: 120", "duration: ‸.inf", "expected a number"},
		{"duration: 120", "duration: ‸1e999", "too large"},

		// YAML.
		{"  mop: {", "  ‸porter: {", `duplicate key "porter": it is also on line 16`},
		{"dwell: 2", "dwell: 2, ‸'dwell': 3", "duplicate key"},
		{"  noise:", "‸\tnoise:", "not tabs"},
		{"{start: [3, 1]}", "‸*nobody", "no anchor &nobody"},
		{"{start: [3, 1]}", "&loop {<<: ‸*loop}", "no anchor &loop"},
		{"{start: [3, 1]}", "‸{<<: 3}", "merges only mappings"},
		{"tuning:", "---\n‸tuning:", "second YAML document"},
		{rule, "‸!alarm U knock", "put a formula in quotes"},
		{`["G (knock -> F !at(nurse, ward))"]`, "[‸G F at(nurse, ward)]", "a comma ends a formula"},

		// Forms that could mean two things.
		{"noise: 0.01", "noise: ‸0,01", "decimal comma"},
		{"radius: 0.25", "radius: 0,‸25", "decimal comma"},
		{"[12, 6]", "[‸12,5, 6]", "decimal comma"},
		{"[3, 1]", "[‸3,5, 1]", "decimal comma"},
		{"[1, 1, 1.5]", "[1, 1, ‸90]", "looks like degrees; give it in radians: 1.571"},
		{"[1, 1, 1.5]", "[1, 1, ‸90°]", "is in degrees"},
		{"  ward: {", "  ‸false: {", "yes, no, on or off"},
		{"  ward: {", "  ‸null: {", "put the name in quotes"},

		// Names.
		{"  mop: {", "  ‸Mop: {", "a-z, 0-9"},
		{"  mop: {", "  ‸mop.1: {", "a-z, 0-9"},
		{"  mop: {", "  ‸broker: {", "reserved"},
		{"  nurse: {", "  ‸mop: {", "both a visitor and a robot"},
		{"  hall: {", "  ‸' hall': {", "no space at either end"},
		{"visit: hall", "visit: ‸Hall", `did you mean "hall"?`},
		{"[ward, charger]", "[ward, ‸chrager]", `did you mean "charger"?`},
		{"dock: charger", "dock: ‸charge", `did you mean "charger"?`},
		{"from: [hall]", "from: [‸hal]", `did you mean "hall"?`},
		{"robot: porter", "robot: ‸potter", `did you mean "porter"?`},
		{"robot: porter", "robot: ‸nurse", "is a visitor"},
		{"by: porter", "by: ‸operater", `did you mean "operator"?`},
		{"by: porter, from: ", "from: ‸", "is in no region"},
		{"visitor: nurse", "visitor: ‸nurce", `did you mean "nurse"?`},
		{"kill: broker", "kill: ‸contxt", `did you mean "context"?`},
		{"cut: mop", "cut: ‸broker", "no robot"},
		{"set: alarm", "set: ‸alarn", `did you mean "alarm"?`},
		{"clear: alarm", "clear: ‸knock", "only porter sets"},
		{"model: turtlebot4", "model: ‸TurtleBot4", `did you mean "turtlebot4"?`},
		{"controller: mpc", "controller: ‸pid", "contingency, mpc"},

		// Formulas, in each way that YAML can write them.
		{rule, `"G !at(self, ‸wadr)"`, `did you mean "ward"?`},
		{rule, `G !at(‸nures, ward)   # note`, `did you mean "nurse"?`},
		{rule, `'G (‸alarum -> knock)'`, `did you mean "alarm"?`},
		{rule, `G F ‸ward`, "write at(self, ward)"},
		{rule, `G ‸in(self, ward)`, "write at(agent, region)"},
		{rule, `"G (alarm -> ‸)"`, "unexpected"},
		{rule, `"G (alarm ->‸"`, "ends too soon"},
		{rule, `"\u25a1 ¬at(self, \"ward\")\t& ‸nock"`, `"knock"`},
		{rule, "&rule \"G ‸nock\"", `"knock"`},
		{rule, "\"G (alarm\n        -> ‸nock)\"", `"knock"`},
		{rule, "G (alarm\n        -> ‸nock)", `"knock"`},
		{`["G (knock -> F !at(nurse, ward))"]`, "[G (knock\n      -> alarm\n      | !alarm), G ‸nock]", `"knock"`},
		{rule, "G (alarm\n        | ‸nock)", `"knock"`},
		{rule, ">\n        G alarm ‸# note\n        & G knock", "between /* and */"},
		{rule, "|\n        G (alarm\n          -> at(self, ‸wart))", `"ward"`},
		{rule, ">- # note\n        G (alarm\n\n        -> ‸nock)", `"knock"`},
		{`"G (knock -> F !at(nurse, ward))"`, `"□ ¬alarm", 'G "knock"', "G \"alarm\"", "G ‸nock"`, `"knock"`},

		// Numbers and geometry.
		{"radius: 0.25", "radius: ‸0", "from 0.01 to 10"},
		{"horizon: 30", "horizon: ‸4", "from 5 to 200"},
		{"threshold: 0.1", "threshold: ‸25", "from 0 to 1"},
		{"duration: 120", "duration: ‸0", "out of range"},
		{"dwell: 2", "dwell: ‸-2", "out of range"},
		{"visit: hall", "visit: ‸[]", "nowhere to go"},
		{"[8, 4, 3]", "‸[0, 4, 3]", "t increasing"},
		{"site:\n  size: [12, 6]", "‸site:\n  size: [12000, 6000]", "in metres"},
		{"[6, 0, 6.2, 2]", "‸[6.2, 0, 6, 2]", "lower left corner"},
		{"hall: {polygon: [[0, 2], ", "‸hall: {polygon: [", "three different corners"},
		{"ward: {rect: [8, 3, 12, 6]}", "‸ward: {rect: [18, 3, 22, 6]}", "no free floor"},
		{"ward: {rect: [8, 3, 12, 6]}", "‸ward: {rect: [6, 0, 6.2, 2]}", "no free floor"},
		{"[3, 1]", "‸[30, 1]", "off the floor"},
		{"[3, 1]", "‸[5.9, 1]", "starts in a wall"},
		{"[1, 1, 1.5]", "‸[3.3, 1]", "porter starts on top of mop"},
		{"  mop: {start: [3, 1]}", "  sweep: {start: ‸[1.38, 1]}", `both start in the exclusive region "charger"`},
		{"[4, 4, 4.5, 4.5]", "‸[3.1, 0, 4, 2]", "mop starts in this obstacle"},
	} {
		t.Run(c.to, func(t *testing.T) {
			before, after, _ := strings.Cut(edited(t, c.from, c.to), "‸")
			gotLine, gotColumn := refused(t, before+after, c.want)
			line := 1 + strings.Count(before, "\n")
			column := 1 + utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])
			if gotLine != line || gotColumn != column {
				t.Errorf("the fault is at %d:%d, want %d:%d", gotLine, gotColumn, line, column)
			}
		})
	}
}

func TestLimits(t *testing.T) {
	numbered := func(format string, count int) string {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, format, i+1, i)
		}
		return text.String()
	}
	const many = 10_000
	for name, c := range map[string]struct{ text, want string }{
		"empty":           {"# nothing\n", `needs the key "version"`},
		"size":            {strings.Repeat("#\n", 1<<20+1), "limit of 2 MiB"},
		"marks":           {"[" + strings.Repeat("1,", 400_000), "punctuation marks"},
		"tabs":            {`"` + strings.Repeat("a\t", 101), "100 tabs"},
		"brackets":        {strings.Repeat("[", many), "nested more than 16 deep"},
		"braces":          {strings.Repeat("{a: ", many), "nested more than 16 deep"},
		"dashes":          {strings.Repeat("- ", many), "nested more than 16 deep"},
		"keys":            {numbered("k%d: %d\n", 10_001), "more than 10000 keys"},
		"keys in braces":  {"{" + numbered("k%d: %d, ", 10_001) + "}", "more than 10000 keys"},
		"long key":        {strings.Repeat("k", 257) + ": 1", "longer than 256 bytes"},
		"empty items":     {strings.Repeat("-\n", many), "left empty"},
		"empty values":    {strings.Repeat("- a:\n", many), "left empty"},
		"empty in braces": {"[" + strings.Repeat("{a},", many) + "]", "left empty"},
		"anchors":         {strings.Repeat("&a ", many), "in a row"},
		"documents":       {strings.Repeat("---\n", many), "several YAML documents"},
		"aliases":         {"a0: &a0 x\n" + numbered("a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d]\n", 60), "aliases expand"},
		"merges":          {"a0: &a0 {x: 1}\n" + numbered("a%d: &a%[1]d {<<: [*a%d, *a%[2]d]}\n", 90), "aliases expand"},
		"long name":       {edited(t, "  hall: {", "  "+strings.Repeat("h", 129)+": {"), "1 to 128 bytes"},
		"long robot name": {edited(t, "  mop: {", "  "+strings.Repeat("m", 33)+": {"), "up to 32"},
		"merged names":    {edited(t, "\nsignals:\n", "\nsignals:\n  <<: {"+numbered("s%d: {by: mop}, t%d: {}, ", many/2)+"}\n"), "10002 signals"},
		"rules":           {edited(t, `["G (knock -> F !at(nurse, ward))"]`, "["+strings.Repeat("knock, ", 1001)+"]"), "1001 rules"},
		"walls":           {edited(t, "[6, 0, 6.2, 2]", "&w [6, 0, 6.2, 2]"+strings.Repeat(", *w", many)), "10001 walls"},
		"long formula":    {edited(t, "G (alarm ->", strings.Repeat("alarm | ", 33_000)+"G (alarm ->"), "limit"},
		"stops":           {edited(t, "visit: hall", "visit: ["+strings.Repeat("hall, ", 1001)+"]"), "1001 stops"},
		"obstacles":       {edited(t, "[[4, 4, 4.5, 4.5]]", "[&o [4, 4, 4.5, 4.5]"+strings.Repeat(", *o", many)+"]"), "10001 obstacles"},
		"time":            {edited(t, "duration: 120", "duration: 2592001"), "out of range"},
		"coordinate":      {edited(t, "[8, 3, 12, 6]", "[8, 3, 10000001, 6]"), "within 10000000 m"},
		"deep formula":    {edited(t, "G (alarm ->", strings.Repeat("(", many)), "nest"},
	} {
		t.Run(name, func(t *testing.T) { refused(t, c.text, c.want) })
	}
}

// Any text is either refused with a place and a mend, or gives a configuration
// that comes back whole from a log.
func FuzzParse(f *testing.F) {
	f.Add(read(f, "testdata/whole.yaml"))
	f.Add("version: 1\nsite: {size: [3, 3]}\nrobots:\n  a: &a {start: [1, 1], assume: 'G true'}\n  b:\n    <<: *a\n    start: [2, 2]\n")
	for _, broken := range []string{"{a: 1,", "a: &", "? ", "a: !!str", "a: |", "%YAML 1.2\n---\n", "- *", "\"a\\"} {
		f.Add(broken)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := fleetfile.Parse("fleet.yaml", []byte(text))
		if err != nil {
			if fault, ok := errors.AsType[*input.Error](err); !ok || fault.Line < 1 || fault.Mend == "" {
				t.Fatalf("no line or no mend: %v", err)
			}
			return
		}
		data, err := json.Marshal(got.Config)
		if err != nil {
			t.Fatal(err)
		}
		back, err := fleet.Decode(data)
		if err != nil {
			t.Fatal(err)
		}
		same(t, back, got.Config)
	})
}

func TestLevelsOfChargeMustSuitAnUndeclaredBattery(t *testing.T) {
	const text = `version: 1
site: {size: [5, 5]}
regions: {bay: {circle: [3, 3, 1], charger: true}}
robots: {a: {start: [1, 1]}}
energy: {reserve: 45, top_up: 50, charged: 55}`
	if line, _ := refused(t, text, "a cutoff of 12% and a reserve of 45% leave next to nothing"); line != 5 {
		t.Errorf("the fault is on line %d", line)
	}
	parse(t, strings.Replace(text, "reserve: 45", "reserve: 30", 1))
}

func TestAVehiclesMapIDNamesOneLevel(t *testing.T) {
	const text = `version: 1
site: {levels: {low: {size: [5, 5]}, high: {size: [5, 5]}}}
models: {m: {radius: 0.3, speed: 1, turn: 1, acceleration: 1}}
robots: {a: {start: [1, 1], model: m, vda5050: {manufacturer: x, serial: y, maps: %s}}}`
	refused(t, fmt.Sprintf(text, "{low: map, high: map}"), `both have the map id "map"`)
	refused(t, fmt.Sprintf(text, "{low: high}"), `both have the map id "high"`)
	parse(t, fmt.Sprintf(text, "{low: high, high: low}"))
}

func TestRulesForEveryRobotAreWeighedBeforeTheyAreCopied(t *testing.T) {
	var text strings.Builder
	fmt.Fprintf(&text, "version: 1\nsite: {size: [400, 5]}\nrules: {assume: [%strue]}\nrobots:\n", strings.Repeat("true, ", 999))
	for i := range 399 {
		fmt.Fprintf(&text, "  r%d: {start: [%d, 1]}\n", i, i+1)
	}
	if line, _ := refused(t, text.String(), "copies of these rules for 399 robots"); line != 3 {
		t.Errorf("the fault is on line %d", line)
	}
}

package yamledit

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"pgregory.net/rapid"
)

// edit runs a line such as "set a.b [1, 2]".
func edit(d *Document, line string) (*Document, error) {
	words := strings.SplitN(line+" null", " ", 3)
	path := strings.Split(words[1], ".")
	value, err := FromJSON([]byte(words[2]))
	switch {
	case err != nil:
		return nil, err
	case words[0] == "set":
		return d.Set(path, value)
	case words[0] == "append":
		return d.Append(path, value)
	}
	return d.Delete(path)
}

func TestEdits(t *testing.T) {
	for name, c := range map[string]struct{ before, edit, after string }{
		"only the numbers that differ": {"a: [1.0,  2,3] # c\n", "set a [1.0, 5, 3]", "a: [1.0,  5,3] # c\n"},
		"a new section":                {"a: 1", `set b.c {"d": [1], "e": true}`, "a: 1\nb:\n  c: {d: [1], e: true}"},
		"an empty section":             {"a: {} # none\nb: 1\n", "set a.c 2", "a: # none\n  c: 2\nb: 1\n"},
		"a new list":                   {"a:\r\n    b: 1\r\n", "append a.c [1]", "a:\r\n    b: 1\r\n    c:\r\n      - [1]\r\n"},
		"a single value":               {"a: G x # c\n", `append a "F y"`, "a: [\"G x\", \"F y\"] # c\n"},
		"after a block of text":        {"a:\n- >\n  x\n\n  y\n\nb: 1\n", `append a "no"`, "a:\n- >\n  x\n\n  y\n- \"no\"\n\nb: 1\n"},
		"after a wrapped formula":      {"a:\n  b: G x\n    | y\nc: 1\n", "set a.d 1", "a:\n  b: G x\n    | y\n  d: 1\nc: 1\n"},
		"through an alias":             {"a: &x {b: 1}\nc: *x\n", "set c.b 2", "a: &x {b: 1}\nc: {<<: *x, b: 2}\n"},
		"through a list's alias":       {"a: &x [1]\nc: *x\n", "append c 2", "a: &x [1]\nc: [1, 2]\n"},
		"through a merge":              {"a: &x {b: 1}\nc:\n  <<: *x\n", "set c.b 2", "a: &x {b: 1}\nc:\n  <<: *x\n  b: 2\n"},
		"a key that a merge has too":   {"a: &x {b: 1, d: 1}\nc: {<<: *x, b: 2}\n", "delete c.b", "a: &x {b: 1, d: 1}\nc: {d: 1}\n"},
		"at an anchor":                 {"a: &x [1]\nc: *x\n", "append a 2", "a: &x [1, 2]\nc: *x\n"},
		"an anchor that is in use":     {"a: &x [1]\nc: *x\n", "delete a", "no anchor &x"},
		"a dash's first key":           {"---\na:\n  - b: 1\n    c: 2\n", "delete a.0.b", "---\na:\n  - \n    c: 2\n"},
		"JSON":                         {`{"a":{"b":1},"c":2}`, "set a.d 3", `{"a":{"b":1, d: 3},"c":2}`},
	} {
		t.Run(name, func(t *testing.T) {
			d, err := Parse(c.before)
			if err != nil {
				t.Fatal(err)
			}
			if d, err = edit(d, c.edit); err != nil && !strings.Contains(err.Error(), c.after) || err == nil && d.String() != c.after {
				t.Errorf("got %q, %v; want %q", d, err, c.after)
			}
		})
	}
}

// sample is a text of named things in several styles, with the lines that each is on.
type sample struct {
	lines  []string
	things []thing
}

type thing struct {
	section, name string
	from, to      int
}

func drawSample(t *rapid.T) sample {
	var s sample
	newline := rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "newline")
	write := func(format string, args ...any) {
		for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
			s.lines = append(s.lines, line+rapid.SampledFrom([]string{"", "", "  # é: [x], 'y", " "}).Draw(t, "comment")+newline)
		}
	}
	write("version: 1\nbase: &base {at: [0, 0], kind: 'it''s'}")
	for _, section := range []string{"regions", "robots"} {
		in := strings.Repeat(" ", rapid.IntRange(1, 4).Draw(t, "indent"))
		write("%s:", section)
		for i := range rapid.IntRange(1, 4).Draw(t, "things") {
			if rapid.Bool().Draw(t, "gap") {
				write("\n%s# about the next", in)
			}
			name, from := fmt.Sprint("größe ", i), len(s.lines)
			write("%s"+rapid.SampledFrom([]string{"%s", "%q", "'%s'"}).Draw(t, "quotes")+":%s", in, name, strings.ReplaceAll(rapid.SampledFrom([]string{
				` {at: [1, 2], kind: "a # b"}`,
				` &own { kind: x,at: [ 1.50 , 2 ] }`,
				` *base`,
				` {<<: *base, kind: y}`,
				"\n  <<: *base\n  kind: G at(self, x)",
				"\n  at:\n  - 1\n  - 2\n  kind: z",
				"\n  kind: z\n  at:\n    - 1\n    - 2",
				" {\n  at: [1,\n    2],\n  kind: z\n  }",
			}).Draw(t, "style"), "\n", "\n"+in))
			s.things = append(s.things, thing{section, name, from, len(s.lines)})
		}
	}
	return s
}

// meaning reads a text with another reader than the one that checks edits.
func meaning(t *rapid.T, text string) map[string]map[string]map[string]any {
	var file struct{ Regions, Robots map[string]map[string]any }
	if err := yaml.UnmarshalWithOptions([]byte(strings.ReplaceAll(text, "\r", "")), &file, yaml.AllowDuplicateMapKey()); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	sections := map[string]map[string]map[string]any{"regions": {}, "robots": {}}
	for section, things := range map[string]map[string]map[string]any{"regions": file.Regions, "robots": file.Robots} {
		for name, keys := range things {
			sections[section][name] = map[string]any{}
			for key, value := range keys {
				sections[section][name][key] = fmt.Sprint(value)
			}
		}
	}
	return sections
}

func TestAnEditChangesNoOtherLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSample(t)
		before, target := strings.Join(s.lines, ""), rapid.SampledFrom(s.things).Draw(t, "target")
		d, err := Parse(before)
		if err != nil {
			t.Fatalf("%v in\n%s", err, before)
		}
		want, path := meaning(t, before), []string{target.section, target.name}
		things, from, to := want[target.section], target.from, target.to
		text := rapid.StringOfN(rapid.RuneFrom([]rune(`ano1 .:#-,[]{}&*!|>'"%@\é日`)), 1, 8, -1).Draw(t, "text")
		switch rapid.SampledFrom([]string{"move", "set", "unset", "add", "rename", "delete"}).Draw(t, "edit") {
		case "move":
			at, _ := FromJSON([]byte("[7, -0.25]"))
			d, err = d.Set(append(path, "at"), at)
			things[target.name]["at"] = "[7 -0.25]"
		case "set":
			key := rapid.SampledFrom([]string{"kind", "more"}).Draw(t, "key")
			d, err = d.Set(append(path, key), Text(text))
			things[target.name][key] = text
		case "unset":
			d, err = d.Delete(append(path, "kind"))
			delete(things[target.name], "kind")
		case "add":
			value, _ := FromJSON([]byte(`{"kind": "new"}`))
			d, err = d.Set([]string{target.section, text}, value)
			things[text] = map[string]any{"kind": "new"}
			for _, other := range s.things {
				if other.section == target.section {
					from, to = other.to, other.to
				}
			}
		case "rename":
			d, err = d.Rewrite(func(at []string, old string, isKey bool) string {
				if isKey && slices.Equal(at, path) {
					return text
				}
				return old
			})
			things[text], to = things[target.name], from+1
			delete(things, target.name)
		case "delete":
			d, err = d.Delete(path)
			delete(things, target.name)
		}
		if err != nil {
			t.Fatalf("%v in\n%s", err, before)
		}
		after, above, below := d.String(), strings.Join(s.lines[:from], ""), strings.Join(s.lines[to:], "")
		if !strings.HasPrefix(after, above) || !strings.HasSuffix(after[len(above):], below) {
			t.Fatalf("a line outside %d to %d changed:\n%s\nbecame\n%s", from+1, to, before, after)
		}
		if strings.Contains(before, "\r") && strings.Count(after, "\r\n") != strings.Count(after, "\n") {
			t.Fatalf("the line ends are mixed in %q", after)
		}
		if got := meaning(t, after); !reflect.DeepEqual(got, want) {
			t.Fatalf("%s\nmeans %v, not %v", after, got, want)
		}
	})
}

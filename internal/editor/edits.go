package editor

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/yamledit"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// An edit is one change to the draft.
type edit struct {
	Do    string          `json:"do"` // It is set, append, delete or rename.
	Path  []string        `json:"path"`
	Value json.RawMessage `json:"value,omitempty"`
}

// editable lists what a page may change. No key in there names a file, so a page cannot make the server read one.
var editable = []string{"regions", "robots", "rules", "signals", "visitors", "doors", "lifts", "site walls", "site levels * walls"}

// within reports whether a path starts with one of some patterns of keys, in which * is any key.
func within(path []string, patterns ...string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		keys := strings.Fields(pattern)
		return len(path) >= len(keys) && slices.EqualFunc(keys, path[:len(keys)], func(key, step string) bool { return key == "*" || key == step })
	})
}

func (e edit) apply(d *yamledit.Document) (*yamledit.Document, error) {
	if !within(e.Path, editable...) {
		return nil, fmt.Errorf("the editor does not change %.100q; use a text editor", strings.Join(e.Path, "."))
	}
	if e.Do == "delete" {
		return d.Delete(e.Path)
	}
	value, err := yamledit.FromJSON(e.Value)
	if err != nil {
		return nil, fmt.Errorf("the edit needs a value: %w", err)
	}
	switch {
	case e.Do == "set":
		return d.Set(e.Path, value)
	case e.Do == "append":
		return d.Append(e.Path, value)
	case e.Do == "rename" && len(e.Path) == 2 && mentions[e.Path[0]] != nil:
		return rename(d, e.Path[0], e.Path[1], value.Text)
	}
	return nil, fmt.Errorf("%.40q is not an edit of %.100q", e.Do, strings.Join(e.Path, "."))
}

// mentions lists the keys under which a fleet file names each kind of thing, outside formulas.
var mentions = map[string][]string{
	"regions": {
		"robots * dock", "signals * from", "visitors * goals", "pddl actions * at",
		"simulation orders * visit", "simulation orders * stops * visit", "schedules * visit", "schedules * stops * visit",
	},
	"doors": {"simulation faults * jam"},
	"lifts": {"simulation faults * jam"},
	"robots": {
		"signals * by", "pddl actions * by", "simulation orders * robot", "schedules * robot",
		"simulation faults * cut", "simulation faults * kill", "simulation faults * estop", "simulation faults * blind", "simulation faults * mislocate",
	},
}

var formulas = []string{"robots * assume", "robots * guarantee", "rules"}

// rename gives a thing another name, wherever the file mentions it.
func rename(d *yamledit.Document, section, from, to string) (*yamledit.Document, error) {
	switch {
	case section == "robots" && !fleet.ValidName(to):
		return nil, fmt.Errorf("%.40q cannot name a robot; use up to 32 of a-z, 0-9, _ and -, starting with a letter or a digit", to)
	case to == "":
		return nil, fmt.Errorf("%.140q needs a name", from)
	case to != from && yamledit.At(d.Root(), section, to) != nil:
		return nil, fmt.Errorf("the name %.140q is taken; choose another", to)
	}
	return d.Rewrite(func(path []string, text string, isKey bool) string {
		switch {
		case isKey && slices.Equal(path, []string{section, from}), !isKey && text == from && within(path, mentions[section]...):
			return to
		case !isKey && (section == "regions" || section == "robots") && within(path, formulas...):
			return renameInFormula(text, section == "regions", from, to)
		}
		return text
	})
}

var atAtom = regexp.MustCompile(`\bat\s*\((?:"(?:[^"\\]|\\.)*"|[^")])*\)`)

// renameInFormula changes the region or the agent of at(agent, region), and leaves the rest as it is spelt.
func renameInFormula(text string, region bool, from, to string) string {
	argument := 0
	if region {
		argument = 1
	}
	return atAtom.ReplaceAllStringFunc(text, func(spelt string) string {
		formula, err := ltl.Parse(spelt)
		if err != nil || len(formula.Atoms()) != 1 {
			return spelt
		}
		args := slices.Clone(formula.Atoms()[0].Args)
		if len(args) != 2 || args[argument] != from {
			return spelt
		}
		args[argument] = to
		return ltl.Atom{Name: "at", Args: args}.String()
	})
}

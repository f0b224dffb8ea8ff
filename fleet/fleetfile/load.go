package fleetfile

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

const maxFileSize = 2 << 20 // bytes; a thousand robots with three orders each take a fifth of it

// Load reads and validates a fleet file and the maps that it names. An error's
// text gives the file, line and column at fault, and a way to mend it.
func Load(path string) (*fleet.Fleet, error) {
	data, err := input.ReadFile(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is [Load] for a file's contents. Messages call the file name, and the
// paths of maps are relative to name's folder.
func Parse(name string, data []byte) (*fleet.Fleet, error) {
	data, err := input.ReadAll(name, bytes.NewReader(data), maxFileSize)
	if err != nil {
		return nil, err
	}
	text, err := input.Decode(name, data)
	if err != nil {
		return nil, err
	}
	f, err := parse(name, text)
	return f, input.InFile(name, err)
}

func parse(name, text string) (*fleet.Fleet, error) {
	root, err := tree.Parse(text)
	if err != nil {
		return nil, err
	}
	// A later version's keys would be reported as misspelt.
	if n := root.Get("version"); n != nil {
		if err := version().read(n); err != nil {
			return nil, err
		}
	}
	f, everyone := &fleet.Fleet{Name: name}, new(fleetRules)
	if err := file(f, everyone).read(root); err != nil {
		return nil, err
	}
	if !everyone.fit(len(f.Robots)) {
		return nil, root.Find("rules").Error(fmt.Sprintf("copies of these rules for %d robots would take over %d MiB", len(f.Robots), maxCopied>>20),
			"shorten them, or give each only to the robots that need it")
	}
	everyone.handOut(f.Robots)
	if err := f.Validate(); err != nil {
		return nil, locate(err, root, text, everyone)
	}
	return f, nil
}

// locate gives a fault that validation found its place in the text.
func locate(err error, root *tree.Node, text string, everyone *fleetRules) error {
	fault, ok := errors.AsType[*fleet.Error](err)
	if !ok {
		return err
	}
	n := root.Find(everyone.origin(fault.Key)...)
	located := &input.Error{Line: n.Line, Column: n.Column, Problem: fault.Problem, Mend: fault.Mend}
	if fault.Character > 0 {
		located.Line, located.Column = n.Locate(text, fault.Character)
	}
	return located
}

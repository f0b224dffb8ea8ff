package mapfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

const (
	maxYAMLBytes = 64 << 10

	nav2Keys = "a Nav2 map has the keys image, resolution, origin, negate, occupied_thresh and free_thresh"
)

// document reads the top-level keys of a YAML file, and keeps the first fault that it finds.
type document struct {
	path string
	root *tree.Node
	err  error
}

func readDocument(path string) (*document, error) {
	text, err := input.ReadText(path, maxYAMLBytes)
	if err != nil {
		return nil, err
	}
	return parseDocument(path, text)
}

func parseDocument(path, text string) (*document, error) {
	root, err := tree.Parse(text)
	if fault, ok := errors.AsType[*input.Error](err); ok {
		fault.File = path
	}
	if err != nil {
		return nil, err
	}
	if root.Kind != tree.Mapping {
		return nil, &input.Error{File: path, Line: 1, Problem: "this is not a Nav2 map's YAML file", Mend: nav2Keys}
	}
	return &document{path: path, root: root}, nil
}

func (d *document) has(key string) bool { return d.root.Get(key) != nil }

// fail notes a fault in a key's value, unless there is one already.
func (d *document) fail(key, problem, mend string) {
	if d.err != nil {
		return
	}
	fault := &input.Error{File: d.path, Problem: problem, Mend: mend}
	if d.has(key) {
		fault.Line = d.root.Find(key).Line
	}
	d.err = fault
}

// value returns an empty node if the key is missing.
func (d *document) value(key string) *tree.Node {
	if n := d.root.Get(key); n != nil {
		return n
	}
	for _, other := range d.root.Entries {
		if mend := input.Suggest(other.Key.Text, []string{key}); strings.HasPrefix(mend, "did you mean") {
			d.fail(other.Key.Text, fmt.Sprintf("the key %s is missing, and %q is not a key", key, other.Key.Text), mend)
		}
	}
	d.fail(key, "the key "+key+" is missing", nav2Keys)
	return &tree.Node{}
}

func (d *document) scalar(key string, n *tree.Node) string {
	if n.Kind != tree.Scalar {
		d.fail(key, key+" lacks a plain value", "write a number or a word there")
	}
	return strings.TrimSpace(n.Text)
}

func (d *document) text(key string) string { return d.scalar(key, d.value(key)) }

func (d *document) number(key string) float64 { return d.parseNumber(key, d.text(key)) }

func (d *document) parseNumber(key, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err == nil && !math.IsNaN(value) && !math.IsInf(value, 0) {
		return value
	}
	mend := "write one such as 0.05, with no unit"
	if strings.Contains(text, ",") {
		mend = "write a decimal point, not a decimal comma"
	}
	d.fail(key, fmt.Sprintf("%s: %q is not a number", key, text), mend)
	return 0
}

func (d *document) numbers(key string) []float64 {
	list := d.value(key)
	if list.Kind != tree.List {
		d.fail(key, key+" is not a list", "write its numbers in brackets, such as [0, 0, 0]")
		return nil
	}
	values := make([]float64, len(list.Items))
	for i, item := range list.Items {
		values[i] = d.parseNumber(key, d.scalar(key, item))
	}
	return values
}

// flag reads an integer or a YAML 1.1 boolean.
func (d *document) flag(key string) bool {
	text := strings.ToLower(d.text(key))
	switch text {
	case "true", "yes", "on", "y":
		return true
	case "false", "no", "off", "n":
		return false
	}
	n, err := strconv.Atoi(text)
	if err != nil {
		d.fail(key, fmt.Sprintf("%s: %q is neither true nor false", key, text), "write 0 or 1")
	}
	return n != 0
}

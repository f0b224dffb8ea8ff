package mapfile

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"

	"github.com/hedgefleet/hedge/internal/input"
)

const (
	maxYAMLBytes  = 64 << 10
	maxYAMLTokens = 2000 // a map's YAML has about 30; this bounds nesting too

	nav2Keys = "a Nav2 map has the keys image, resolution, origin, negate, occupied_thresh and free_thresh"
)

// document reads the top-level keys of a YAML file, and keeps the first fault
// that it finds. It looks aliases up and never expands them.
type document struct {
	path    string
	entries map[string]*ast.MappingValueNode
	anchors []*ast.AnchorNode // in the file's order
	err     error
}

func readDocument(path string) (*document, error) {
	text, err := input.ReadText(path, maxYAMLBytes)
	if err != nil {
		return nil, err
	}
	return parseDocument(path, text)
}

func parseDocument(path, text string) (*document, error) {
	tokens := lexer.Tokenize(text)
	if len(tokens) > maxYAMLTokens {
		return nil, &input.Error{File: path, Problem: fmt.Sprintf("the file has more than %d YAML tokens", maxYAMLTokens), Mend: nav2Keys}
	}
	file, err := parser.Parse(tokens, 0)
	if err != nil {
		return nil, syntaxError(path, err)
	}
	for _, part := range file.Docs {
		if mapping, ok := part.Body.(*ast.MappingNode); ok {
			return newDocument(path, mapping), nil
		}
	}
	return nil, &input.Error{File: path, Line: 1, Problem: "this is not a Nav2 map's YAML file", Mend: nav2Keys}
}

func syntaxError(path string, err error) error {
	fault := &input.Error{File: path, Problem: err.Error(), Mend: "write each key once, as `key: value`, with a path that has backslashes in single quotes"}
	if located, ok := errors.AsType[yaml.Error](err); ok && located.GetToken() != nil {
		at := located.GetToken().Position
		fault.Line, fault.Column, fault.Problem = at.Line, at.Column, located.GetMessage()
	}
	return fault
}

func newDocument(path string, mapping *ast.MappingNode) *document {
	d := &document{path: path, entries: map[string]*ast.MappingValueNode{}}
	for _, node := range ast.Filter(ast.AnchorType, mapping) {
		if anchor, ok := node.(*ast.AnchorNode); ok {
			d.anchors = append(d.anchors, anchor)
		}
	}
	for _, entry := range mapping.Values {
		d.entries[entry.Key.GetToken().Value] = entry
	}
	return d
}

func (d *document) has(key string) bool { return d.entries[key] != nil }

// fail notes a fault in a key's value, unless there is one already.
func (d *document) fail(key, problem, mend string) {
	if d.err != nil {
		return
	}
	fault := &input.Error{File: d.path, Problem: problem, Mend: mend}
	if d.has(key) {
		fault.Line = d.entries[key].Key.GetToken().Position.Line
	}
	d.err = fault
}

// value returns nil if the key is missing.
func (d *document) value(key string) ast.Node {
	if d.has(key) {
		return d.resolve(d.entries[key].Value)
	}
	for _, other := range slices.Sorted(maps.Keys(d.entries)) {
		if mend := input.Suggest(other, []string{key}); strings.HasPrefix(mend, "did you mean") {
			d.fail(other, fmt.Sprintf("the key %s is missing, and %q is not a key", key, other), mend)
		}
	}
	d.fail(key, "the key "+key+" is missing", nav2Keys)
	return nil
}

// resolve looks through tags, anchors and aliases. It returns nil for an alias
// that leads nowhere or in a circle.
func (d *document) resolve(node ast.Node) ast.Node {
	for range maxYAMLTokens {
		switch n := node.(type) {
		case *ast.TagNode:
			node = n.Value
		case *ast.AnchorNode:
			node = n.Value
		case *ast.AliasNode:
			node = nil
			for _, anchor := range d.anchors {
				if anchor.Name.GetToken().Value == n.Value.GetToken().Value && anchor.Start.Position.Offset < n.Start.Position.Offset {
					node = anchor.Value
				}
			}
		default:
			return node
		}
	}
	return nil
}

func (d *document) scalar(key string, node ast.Node) string {
	switch n := node.(type) {
	case *ast.LiteralNode:
		return strings.TrimSpace(n.Value.Value)
	case *ast.StringNode, *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode, *ast.InfinityNode, *ast.NanNode:
		return n.GetToken().Value
	}
	d.fail(key, key+" lacks a plain value", "write a number or a word there")
	return ""
}

func (d *document) text(key string) string { return d.scalar(key, d.value(key)) }

func (d *document) number(key string) float64 { return d.parseNumber(key, d.text(key)) }

func (d *document) parseNumber(key, text string) float64 {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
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
	list, ok := d.value(key).(*ast.SequenceNode)
	if !ok {
		d.fail(key, key+" is not a list", "write its numbers in brackets, such as [0, 0, 0]")
		return nil
	}
	values := make([]float64, len(list.Values))
	for i, item := range list.Values {
		values[i] = d.parseNumber(key, d.scalar(key, d.resolve(item)))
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

package sweep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input/tree"
)

const wildcard = "*"

// with returns a tree that has a value at a path. It changes no node, since an
// alias is the very node that it refers to, and runs share the file's tree.
func with(n *tree.Node, path []string, value *tree.Node) (*tree.Node, error) {
	if len(path) == 0 {
		return value, nil
	}
	if n == nil || n.Kind == tree.Empty {
		n = &tree.Node{Kind: tree.Mapping}
	}
	changed, step := &tree.Node{Kind: n.Kind, Items: slices.Clone(n.Items), Entries: slices.Clone(n.Entries)}, path[0]
	if _, err := strconv.Atoi(step); n.Kind == tree.Mapping && step != wildcard && n.Get(step) == nil && err != nil {
		changed.Entries = append(changed.Entries, tree.Entry{Key: quoted(step)})
	}
	var places []**tree.Node
	for i := range changed.Entries {
		if step == wildcard || step == changed.Entries[i].Key.Text {
			places = append(places, &changed.Entries[i].Value)
		}
	}
	for i := range changed.Items {
		if step == wildcard || step == strconv.Itoa(i) {
			places = append(places, &changed.Items[i])
		}
	}
	if len(places) == 0 {
		return nil, fmt.Errorf("the file has nothing for the %q of that key; name a key, an item of a list counted from 0, or * for all", step)
	}
	for _, place := range places {
		var err error
		if *place, err = with(*place, path[1:], value); err != nil {
			return nil, err
		}
	}
	return changed, nil
}

// without returns a mapping that lacks a key.
func without(n *tree.Node, key string) *tree.Node {
	return &tree.Node{Kind: tree.Mapping, Entries: slices.DeleteFunc(slices.Clone(n.Entries), func(e tree.Entry) bool { return e.Key.Text == key })}
}

func quoted(text string) *tree.Node { return &tree.Node{Kind: tree.Scalar, Text: text} }

func number(v float64) *tree.Node {
	return &tree.Node{Kind: tree.Scalar, Plain: true, Text: strconv.FormatFloat(v, 'f', -1, 64)}
}

// spell writes a tree as YAML in brackets, an entry to a line.
func spell(text *strings.Builder, n *tree.Node) {
	switch n.Kind {
	case tree.Mapping:
		text.WriteString("{")
		for _, e := range n.Entries {
			text.WriteString(strconv.Quote(e.Key.Text) + ": ")
			spell(text, e.Value)
			text.WriteString(",\n ")
		}
		text.WriteString("}")
	case tree.List:
		text.WriteString("[")
		for _, item := range n.Items {
			spell(text, item)
			text.WriteString(", ")
		}
		text.WriteString("]")
	case tree.Scalar:
		// Only a number or a truth must be plain, and other text may not be in brackets.
		if _, err := n.Number(); n.Plain && (err == nil || slices.Contains([]string{"true", "false"}, strings.ToLower(n.Text))) {
			text.WriteString(n.Text)
		} else {
			text.WriteString(strconv.Quote(n.Text))
		}
	default:
		text.WriteString("null")
	}
}

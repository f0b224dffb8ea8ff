package yamledit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input/tree"
)

const maxDepth = 8 // of lists and mappings in a new value

// Text returns a value that is a string.
func Text(text string) *tree.Node { return &tree.Node{Kind: tree.Scalar, Text: text} }

// FromJSON reads a value, and keeps the order of its keys.
func FromJSON(data []byte) (*tree.Node, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	return decode(decoder, maxDepth)
}

func decode(decoder *json.Decoder, depth int) (*tree.Node, error) {
	token, err := decoder.Token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case nil:
		return &tree.Node{}, nil
	case string:
		return Text(token), nil
	case json.Number, bool:
		return &tree.Node{Kind: tree.Scalar, Text: fmt.Sprint(token), Plain: true}, nil
	}
	if depth == 0 {
		return nil, errors.New("the value is nested too deeply")
	}
	var items []*tree.Node
	for decoder.More() {
		item, err := decode(decoder, depth-1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	n := &tree.Node{Kind: tree.List, Items: items}
	if token == json.Delim('{') {
		n = &tree.Node{Kind: tree.Mapping}
		for pair := range slices.Chunk(items, 2) {
			n.Entries = append(n.Entries, tree.Entry{Key: pair[0], Value: pair[len(pair)-1]})
		}
	}
	_, err = decoder.Token()
	return n, err
}

var (
	bareWord   = regexp.MustCompile(`^\pL[\pL\pN_./-]*$`)
	bareNumber = regexp.MustCompile(`^-?\d+(\.\d+)?$`)
	// YAML 1.1 reads these as something other than text.
	keywords = []string{"true", "false", "yes", "no", "on", "off", "y", "n", "null"}
)

// Spell writes a value on one line.
func Spell(n *tree.Node) string {
	var parts []string
	switch n.Kind {
	case tree.Empty:
		return "null"
	case tree.List:
		for _, item := range n.Items {
			parts = append(parts, Spell(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case tree.Mapping:
		for _, e := range n.Entries {
			parts = append(parts, Spell(e.Key)+": "+Spell(e.Value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case tree.Scalar:
	}
	word, quoted := bareWord.MatchString(n.Text), strconv.Quote(n.Text)
	switch {
	case n.Plain && (word || bareNumber.MatchString(n.Text)), word && !slices.Contains(keywords, strings.ToLower(n.Text)):
		return n.Text
	case strings.ContainsAny(n.Text, `"\`) && !strings.ContainsFunc(n.Text, func(r rune) bool { return !strconv.IsPrint(r) }):
		return "'" + strings.ReplaceAll(n.Text, "'", "''") + "'"
	}
	return quoted
}

// children are the values in a list or a mapping.
func children(n *tree.Node) []*tree.Node {
	values := slices.Clone(n.Items)
	for _, e := range n.Entries {
		values = append(values, e.Value)
	}
	return values
}

// index finds a key of a mapping, or the number of an item, among the children. It is -1 if there is none.
func index(n *tree.Node, step string) int {
	if i, err := strconv.Atoi(step); err == nil && 0 <= i && i < len(n.Items) {
		return i
	}
	return slices.IndexFunc(n.Entries, func(e tree.Entry) bool { return e.Key.Text == step })
}

// At returns the value at a path of keys and indices, or nil.
func At(n *tree.Node, path ...string) *tree.Node {
	for _, step := range path {
		i := index(n, step)
		if i < 0 {
			return nil
		}
		n = children(n)[i]
	}
	return n
}

// with returns a copy of a value in which the value at a path is another, or gone if that is
// nil. Keys that are missing on the way are added, and so is an item past the end of a list.
func with(n *tree.Node, path []string, value *tree.Node) *tree.Node {
	if len(path) == 0 {
		return value
	}
	changed := &tree.Node{Kind: tree.Mapping, Items: slices.Clone(n.Items), Entries: slices.Clone(n.Entries)}
	if n.Kind == tree.List {
		changed.Kind = tree.List
	}
	i, child := index(n, path[0]), &tree.Node{}
	if i >= 0 {
		child = children(n)[i]
	}
	switch child = with(child, path[1:], value); {
	case n.Kind == tree.List && i < 0:
		changed.Items = append(changed.Items, child)
	case n.Kind == tree.List && child == nil:
		changed.Items = slices.Delete(changed.Items, i, i+1)
	case n.Kind == tree.List:
		changed.Items[i] = child
	case i < 0:
		changed.Entries = append(changed.Entries, tree.Entry{Key: Text(path[0]), Value: child})
	case child == nil:
		changed.Entries = slices.Delete(changed.Entries, i, i+1)
	default:
		changed.Entries[i].Value = child
	}
	return changed
}

func hollow(n *tree.Node) bool { return n.Kind != tree.Scalar && len(n.Items)+len(n.Entries) == 0 }

// equal compares meanings. Quotes and the order of keys do not count, and an empty list is as good as none.
func equal(a, b *tree.Node) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case hollow(a) || hollow(b):
		return hollow(a) == hollow(b)
	case a.Kind != b.Kind || a.Text != b.Text || len(a.Entries) != len(b.Entries):
		return false
	}
	for i, e := range a.Entries {
		other := b.Entries[i].Value
		if b.Entries[i].Key.Text != e.Key.Text {
			other = b.Get(e.Key.Text)
		}
		if !equal(e.Value, other) {
			return false
		}
	}
	return slices.EqualFunc(a.Items, b.Items, equal)
}

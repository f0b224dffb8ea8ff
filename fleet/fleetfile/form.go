package fleetfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

// A form reads one YAML value into the place that it was made for, and
// describes the values that it reads.
type form struct {
	schema schema
	read   func(*tree.Node) error
}

// then adds a step that runs once the value has been read.
func (f form) then(next func(*tree.Node) error) form {
	return form{f.schema, func(n *tree.Node) error {
		if err := f.read(n); err != nil {
			return err
		}
		return next(n)
	}}
}

// field is one key of an object.
type field struct {
	key      string
	form     form
	meaning  string
	required bool
}

func required(key string, f form, meaning string) field { return field{key, f, meaning, true} }
func optional(key string, f form, meaning string) field { return field{key, f, meaning, false} }

// object reads a mapping with fixed keys, which messages call what. An empty
// value is a mapping with no keys.
func object(what string, fields ...field) form {
	var keys []string
	for _, f := range fields {
		keys = append(keys, f.key)
	}
	return form{objectSchema(fields), func(n *tree.Node) error {
		if n.Kind != tree.Mapping && n.Kind != tree.Empty {
			return n.Unexpected(what, "write key: value, with keys among "+strings.Join(keys, ", "))
		}
		for _, e := range n.Entries {
			i := slices.Index(keys, e.Key.Text)
			if i < 0 {
				return e.Key.Error(fmt.Sprintf("%s has no key %.40q", what, e.Key.Text), input.Suggest(e.Key.Text, keys))
			}
			if err := fields[i].form.read(e.Value); err != nil {
				return err
			}
		}
		for _, f := range fields {
			if f.required && n.Get(f.key) == nil {
				return n.Error(fmt.Sprintf("%s needs the key %q", what, f.key), "add it: "+f.meaning)
			}
		}
		return nil
	}}
}

// exactlyOne makes an object need one of some keys, and refuse two.
func (f form) exactlyOne(keys ...string) form {
	for _, key := range keys {
		f.schema.OneOf = append(f.schema.OneOf, schema{Required: []string{key}})
	}
	return f.then(func(n *tree.Node) error {
		given := slices.DeleteFunc(slices.Clone(n.Entries), func(e tree.Entry) bool { return !slices.Contains(keys, e.Key.Text) })
		switch len(given) {
		case 0:
			return n.Error("a key is missing here", "add one of "+strings.Join(keys, ", "))
		case 1:
			return nil
		}
		return given[1].Key.Error(fmt.Sprintf("%s and %s do not go together", given[0].Key.Text, given[1].Key.Text), "keep one of them")
	})
}

// byName reads a mapping from names of the user's choosing, sorted by name.
func byName[T any](dst *[]T, item func(*T, string) form) form {
	each := item(new(T), "").schema
	return form{schema{Type: "object", Values: &each}.orEmpty(), func(n *tree.Node) error {
		if n.Kind != tree.Mapping && n.Kind != tree.Empty {
			return n.Unexpected("names with their settings", "write each as name: {…}, with no dash before it")
		}
		sorted := slices.SortedFunc(slices.Values(n.Entries), func(a, b tree.Entry) int { return strings.Compare(a.Key.Text, b.Key.Text) })
		for _, e := range sorted {
			var (
				name  string
				value T
			)
			if err := text(&name).read(e.Key); err != nil {
				return err
			}
			if err := item(&value, name).read(e.Value); err != nil {
				return err
			}
			*dst = append(*dst, value)
		}
		return nil
	}}
}

// list reads a list. An empty value is a list of nothing.
func list[T any](dst *[]T, item func(*T) form) form {
	each := item(new(T)).schema
	return form{schema{Type: "array", Items: &each}.orEmpty(), func(n *tree.Node) error {
		if n.Kind != tree.List && n.Kind != tree.Empty {
			return n.Unexpected("a list", "put the items in [ ], or each on a line after a dash")
		}
		for _, node := range n.Items {
			var value T
			if err := item(&value).read(node); err != nil {
				return err
			}
			*dst = append(*dst, value)
		}
		return nil
	}}
}

// oneOrList is a list of scalars, whose brackets may be left off a single one.
func oneOrList[T any](dst *[]T, item func(*T) form) form {
	many := list(dst, item)
	return form{schema{AnyOf: []schema{item(new(T)).schema, many.schema}}, func(n *tree.Node) error {
		if n.Kind == tree.Scalar {
			n = &tree.Node{Kind: tree.List, Items: []*tree.Node{n}}
		}
		return many.read(n)
	}}
}

// pointer reads a value that is nil unless it is given.
func pointer[T any](dst **T, item func(*T) form) form {
	value := new(T)
	return item(value).then(func(*tree.Node) error {
		*dst = value
		return nil
	})
}

package yamledit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

// Document is a YAML text. It never changes: an edit returns another.
type Document struct {
	text   string
	root   *tree.Node
	layout *span
}

// Parse reads a text, whose lines may end in "\n" or "\r\n".
func Parse(text string) (*Document, error) {
	root, err := tree.Parse(strings.ReplaceAll(text, "\r\n", "\n"))
	if err != nil {
		return nil, err
	}
	return &Document{text, root, scan(text)}, nil
}

// String returns the text.
func (d *Document) String() string { return d.text }

// Root returns what the text means. Callers must not write to it.
func (d *Document) Root() *tree.Node { return d.root }

// Set gives a value to a path of keys and list indices, and adds the keys that are missing.
func (d *Document) Set(path []string, value *tree.Node) (*Document, error) {
	return d.change(path, value, 0)
}

// Append adds an item to the list at a path. A single value there becomes its first item.
func (d *Document) Append(path []string, item *tree.Node) (*Document, error) {
	switch old := At(d.root, path...); {
	case old == nil || hollow(old):
		return d.change(path, &tree.Node{Kind: tree.List, Items: []*tree.Node{item}}, 1)
	case old.Kind == tree.List:
		return d.change(append(slices.Clip(path), strconv.Itoa(len(old.Items))), item, 0)
	default:
		return d.change(path, &tree.Node{Kind: tree.List, Items: []*tree.Node{old, item}}, 0)
	}
}

// Delete removes the key or the item at a path, if there is one.
func (d *Document) Delete(path []string) (*Document, error) { return d.change(path, nil, 0) }

// Rewrite offers each key and each scalar to a function, where it is written, and puts the
// answers in their places. A key's path ends with the key itself.
func (d *Document) Rewrite(rewrite func(path []string, text string, isKey bool) string) (*Document, error) {
	var splices []splice
	var visit func(path []string, at *span, n *tree.Node)
	offer := func(path []string, at *span, n *tree.Node, isKey bool) {
		if text := rewrite(path, n.Text, isKey); text != n.Text {
			splices = append(splices, splice{at.from, at.to, Spell(Text(text))})
		}
	}
	visit = func(path []string, at *span, n *tree.Node) {
		if n.Kind == tree.Scalar && !at.alias {
			offer(path, at, n, false)
		}
		for i, child := range children(n)[:at.written(n)] {
			inner := append(slices.Clip(path), strconv.Itoa(i))
			if n.Kind == tree.Mapping {
				inner[len(path)] = n.Entries[i].Key.Text
				offer(inner, at.entries[i].key, n.Entries[i].Key, true)
			}
			visit(inner, at.entries[i].value, child)
		}
	}
	visit(nil, d.layout, d.root)
	next, err := Parse(apply(d.text, splices))
	if err != nil || !sameShape(d.root, next.root) {
		return nil, &input.Error{Problem: "the names cannot be changed without changing something else", Mend: "change them in a text editor"}
	}
	return next, nil
}

func sameShape(a, b *tree.Node) bool {
	return a.Kind == b.Kind && slices.EqualFunc(children(a), children(b), sameShape)
}

// written is how many of a value's children are written in its span. They are the first
// ones; the others come from an alias or a merge.
func (s *span) written(n *tree.Node) int {
	if s.kind != n.Kind {
		return 0
	}
	return min(len(s.entries), len(n.Items)+len(n.Entries))
}

// change sets a value, or deletes it if it is nil. If the value is new, that many of its
// outer levels get a line for each child.
func (d *Document) change(path []string, value *tree.Node, levels int) (*Document, error) {
	if len(path) == 0 {
		return nil, errors.New("an edit needs a path")
	}
	if equal(At(d.root, path...), value) {
		return d, nil
	}
	// Follow the path as far as it is written out.
	p := place{at: d.layout, node: d.root, column: -1}
	rest, shared := path, false
	for len(rest) > 0 {
		i := index(p.node, rest[0])
		if i < 0 || i >= p.at.written(p.node) || value == nil && len(rest) == 1 {
			break
		}
		p, rest = p.child(d.text, i), rest[1:]
		shared = shared || p.at.anchored
	}
	w := writer{text: d.text, newline: "\n"}
	if strings.HasPrefix(d.text[lineEnd(d.text, 0):], "\r\n") {
		w.newline = "\r\n"
	}
	want := with(d.root, path, value)
	// The value that holds the change shows whether it came out right, even where others share it.
	holder := path[:len(path)-max(len(rest), 1)]
	var next *Document
	var err error
	for _, splices := range [][]splice{w.edit(p, rest, value, levels), w.replace(p, with(p.node, rest, value), 0)} {
		// The second try is for a key that a merge supplies again once it is deleted.
		if next, err = Parse(apply(d.text, splices)); err != nil || equal(next.root, want) || shared && equal(At(next.root, holder...), At(want, holder...)) {
			break
		}
		next = nil
	}
	if next != nil {
		return next, nil
	}
	fault := &input.Error{Line: p.node.Line, Problem: fmt.Sprintf("%s cannot be changed without changing something else", strings.Join(path, ".")), Mend: "change it in a text editor"}
	if cause, ok := errors.AsType[*input.Error](err); ok {
		fault.Problem += fmt.Sprintf(" (line %d would then fail: %s)", cause.Line, cause.Problem)
	}
	return nil, fault
}

// A place is a value with where it is written.
type place struct {
	at         *span
	node       *tree.Node
	column     int // Its key or dash is in this column.
	inBrackets bool
}

func (p place) child(text string, i int) place {
	e := p.at.entries[i]
	return place{e.value, children(p.node)[i], columnOf(text, e.from), p.at.flow}
}

// A splice puts a text in the place of a stretch of bytes.
type splice struct {
	from, to int
	text     string
}

func apply(text string, splices []splice) string {
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Compare(a.from, b.from) })
	var out strings.Builder
	done := 0
	for _, s := range splices {
		out.WriteString(text[done:max(done, s.from)] + s.text)
		done = max(done, s.to)
	}
	return out.String() + text[done:]
}

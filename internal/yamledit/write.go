package yamledit

import (
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/input/tree"
)

const indentation = 2 // columns, for a level that is new

// writer works out the splices of an edit, in the style of what surrounds them.
type writer struct{ text, newline string }

// edit changes what the rest of a path leads to. The rest is not written out in the place,
// unless it is one step to a value to delete.
func (w writer) edit(p place, rest []string, value *tree.Node, levels int) []splice {
	changed := with(p.node, rest, value)
	if len(rest) == 0 {
		return w.replace(p, changed, levels)
	}
	i, child := index(p.node, rest[0]), At(changed, rest[0])
	if p.node.Kind == tree.List && i < 0 {
		child = changed.Items[len(changed.Items)-1]
	}
	switch deleting := value == nil && len(rest) == 1; {
	case deleting && i < p.at.written(p.node):
		return w.remove(p.at, p.at.entries[i])
	case deleting:
		return w.replace(p, changed, 0)
	case p.at.alias && p.node.Kind == tree.Mapping:
		return []splice{{p.at.from, p.at.to, "{<<: " + w.text[p.at.from:p.at.to] + ", " + Spell(Text(rest[0])) + ": " + Spell(child) + "}"}}
	case len(p.at.entries)+len(p.at.merges) == 0:
		return w.replace(p, changed, len(rest)+levels)
	}
	return w.insert(p.at, rest[0], child, len(rest)-1+levels)
}

// replace writes a value over another. In a list that keeps its length, only the items that differ are touched.
func (w writer) replace(p place, value *tree.Node, levels int) []splice {
	at := p.at
	switch {
	case value == nil || equal(p.node, value):
		return nil
	case at.kind == tree.List && len(at.entries) == len(value.Items) && len(at.entries) == len(p.node.Items):
		var splices []splice
		for i, item := range value.Items {
			splices = append(splices, w.replace(p.child(w.text, i), item, 0)...)
		}
		return splices
	case levels > 0 && hollow(p.node) && !at.alias && !p.inBrackets && p.column >= 0:
		end := lineEnd(w.text, at.to) // A comment on the key's line stays there.
		return []splice{{at.lead, at.to, ""}, {end, end, w.lines(value, p.column+indentation, levels)}}
	case at.kind == tree.Empty:
		return []splice{{at.from, at.to, " " + Spell(value)}}
	case at.kind != tree.Scalar && !at.flow && columnOf(w.text, at.from) == p.column:
		// A list may stand in its key's column, and a value in brackets may not.
		return []splice{{at.from, at.to, strings.Repeat(" ", indentation) + Spell(value)}}
	}
	return []splice{{at.from, at.to, Spell(value)}}
}

// lines writes what follows a key's colon or a dash: a line for each child, down to a number of levels.
func (w writer) lines(value *tree.Node, column, levels int) string {
	if levels == 0 || len(children(value)) == 0 {
		return " " + Spell(value)
	}
	var out strings.Builder
	margin := w.newline + strings.Repeat(" ", column)
	for _, item := range value.Items {
		out.WriteString(margin + "- " + Spell(item))
	}
	for _, e := range value.Entries {
		out.WriteString(margin + Spell(e.Key) + ":" + w.lines(e.Value, column+indentation, levels-1))
	}
	return out.String()
}

// all returns a collection's entries as they are written, with its merge key.
func (s *span) all() []entry {
	entries := slices.Concat(s.entries, s.merges)
	slices.SortFunc(entries, func(a, b entry) int { return a.from - b.from })
	return entries
}

// insert adds an entry after the last one. A list ignores the key.
func (w writer) insert(into *span, key string, value *tree.Node, levels int) []splice {
	entries := into.all()
	last := entries[len(entries)-1]
	column, end := columnOf(w.text, last.from), lineEnd(w.text, last.value.to)
	margin := w.newline + strings.Repeat(" ", column)
	if key = Spell(Text(key)) + ":"; into.kind == tree.List {
		key = "-"
	}
	if !into.flow {
		return []splice{{end, end, margin + key + w.lines(value, column+indentation, levels)}}
	}
	spelt, after := strings.TrimPrefix(key+" "+Spell(value), "- "), last.value.to
	switch {
	case !w.ownsLines(last):
		return []splice{{after, after, ", " + spelt}}
	case w.commaAfter(after) >= 0:
		return []splice{{end, end, margin + spelt + ","}}
	}
	return []splice{{after, after, ","}, {end, end, margin + spelt}}
}

// remove takes an entry out, with its lines if it has them to itself. Comments above it stay.
func (w writer) remove(from *span, e entry) []splice {
	entries := from.all()
	i := slices.Index(entries, e)
	switch comma := w.commaAfter(e.value.to); {
	case w.ownsLines(e):
		return []splice{{lineStart(w.text, e.from), nextLine(w.text, e.value.to), ""}}
	case !from.flow && len(entries) == 1: // It follows a dash.
		return []splice{{e.from, e.value.to, "null"}}
	case !from.flow:
		return []splice{{e.from, lineEnd(w.text, e.value.to), ""}}
	case comma >= 0:
		return []splice{{e.from, len(w.text) - len(strings.TrimLeft(w.text[comma+1:], " ")), ""}}
	case i > 0 && lineStart(w.text, e.from) <= entries[i-1].value.to:
		return []splice{{entries[i-1].value.to, e.value.to, ""}}
	}
	return []splice{{e.from, e.value.to, ""}}
}

// ownsLines reports whether an entry shares its lines with nothing but its comma and a comment.
func (w writer) ownsLines(e entry) bool {
	after := strings.TrimLeft(w.text[e.value.to:lineEnd(w.text, e.value.to)], " \t,")
	return strings.TrimSpace(w.text[lineStart(w.text, e.from):e.from]) == "" && (after == "" || after[0] == '#')
}

// commaAfter is the place of a comma that follows on the same line, or -1.
func (w writer) commaAfter(at int) int {
	if rest := strings.TrimLeft(w.text[at:], " \t"); strings.HasPrefix(rest, ",") {
		return len(w.text) - len(rest)
	}
	return -1
}

package yamledit

import (
	"strings"

	"github.com/hedgefleet/hedge/internal/input/tree"
)

// A span is where a value is written. Places are byte offsets.
type span struct {
	kind     tree.Kind // An alias is a Scalar here.
	alias    bool
	flow     bool
	anchored bool
	lead     int // The key's colon, the dash, or the anchor or tag ends here.
	from, to int
	entries  []entry // These leave out a merge key.
	merges   []entry
}

// An entry is an item of a list, or a key with its value.
type entry struct {
	from  int // The key or the dash starts here.
	key   *span
	value *span
}

// scanner finds the spans of a text that is known to be valid YAML. It always moves forward,
// and what it makes of syntax that it does not know is caught when an edit is checked.
type scanner struct {
	text string
	at   int
}

func scan(text string) *span {
	s := scanner{text: text}
	for next := s.next(); next < len(text) && (text[next] == '%' || s.marksDocument(next)); next = s.next() {
		if s.at = next + len("---"); text[next] == '%' {
			s.at = lineEnd(text, next)
		}
	}
	return s.block(-1, false)
}

// block reads a value outside brackets, whose key or dash is in a column.
func (s *scanner) block(column int, ofKey bool) *span {
	v := &span{}
	for {
		v.lead, v.from, v.to = s.at, s.at, s.at
		next := s.next()
		own := columnOf(s.text, next)
		outdented := strings.Contains(s.text[s.at:next], "\n") && (own < column || own == column && (!ofKey || !s.dashAt(next)))
		if next == len(s.text) || outdented || s.marksDocument(next) {
			return v
		}
		s.at, v.from = next, next
		if s.property(v) {
			continue
		}
		switch c := s.text[next]; {
		case s.dashAt(next):
			s.blockList(v, own)
		case c == '|' || c == '>':
			v.kind, v.to = tree.Scalar, s.blockText(column)
		case s.keyAt(next):
			s.blockMapping(v, own)
		default:
			if s.inline(v, false); v.kind == tree.Scalar && !v.alias && c != '"' && c != '\'' {
				v.to = s.wrapped(column, false)
			}
		}
		return v
	}
}

func (s *scanner) blockList(v *span, column int) {
	v.kind = tree.List
	for next := s.at; s.dashAt(next) && columnOf(s.text, next) == column; next = s.next() {
		s.at = next + 1
		v.entries = append(v.entries, entry{from: next, value: s.block(column, false)})
		v.to = s.at
	}
}

func (s *scanner) blockMapping(v *span, column int) {
	v.kind = tree.Mapping
	for next := s.at; next < len(s.text) && columnOf(s.text, next) == column && s.keyAt(next); next = s.next() {
		key := &span{from: next}
		s.at = next
		s.inline(key, false)
		s.at += strings.IndexByte(s.text[s.at:], ':') + 1
		s.add(v, entry{from: next, key: key, value: s.block(column, true)})
		v.to = s.at
	}
}

func (s *scanner) add(v *span, e entry) {
	if e.key != nil && s.text[e.key.from:e.key.to] == "<<" {
		v.merges = append(v.merges, e)
	} else {
		v.entries = append(v.entries, e)
	}
}

// inline reads an alias, a value in quotes or brackets, or one line of a plain scalar.
func (s *scanner) inline(v *span, inBrackets bool) {
	v.kind = tree.Scalar
	switch c := s.text[s.at]; c {
	case '[', '{':
		s.brackets(v)
	case '"', '\'':
		s.quoted(c)
	case '*':
		v.alias, s.at = true, s.wordEnd()
	default:
		s.at = max(s.plainEnd(s.at, inBrackets), s.at+1)
	}
	v.to = s.at
}

func (s *scanner) brackets(v *span) {
	if v.kind, v.flow = tree.List, true; s.text[s.at] == '{' {
		v.kind = tree.Mapping
	}
	for s.at++; ; {
		if s.at = s.next(); s.at == len(s.text) {
			return
		}
		switch s.text[s.at] {
		case ']', '}':
			s.at++
			return
		case ',':
			s.at++
			continue
		}
		e := entry{from: s.at}
		e.value = s.bracketed()
		if next := s.next(); next < len(s.text) && s.text[next] == ':' {
			s.at = next + 1
			e.key, e.value = e.value, s.bracketed()
		} else if v.kind == tree.Mapping {
			e.key, e.value = e.value, &span{lead: s.at, from: s.at, to: s.at}
		}
		if v.kind == tree.List && e.key != nil { // [a: b] holds a mapping with no braces, which is only ever replaced whole.
			e.key, e.value = nil, &span{kind: tree.Scalar, lead: e.from, from: e.from, to: s.at}
		}
		s.add(v, e)
	}
}

// bracketed reads a key or a value inside brackets.
func (s *scanner) bracketed() *span {
	v := &span{}
	for {
		v.lead, v.from, v.to = s.at, s.at, s.at
		next := s.next()
		if next == len(s.text) || strings.IndexByte(",]}", s.text[next]) >= 0 {
			return v
		}
		if s.at, v.from = next, next; s.property(v) {
			continue
		}
		if s.inline(v, true); strings.IndexByte(`[{"'*`, s.text[next]) < 0 {
			v.to = s.wrapped(-1, true)
		}
		return v
	}
}

// property passes an anchor or a tag, if there is one.
func (s *scanner) property(v *span) bool {
	c := s.text[s.at]
	if c != '&' && c != '!' {
		return false
	}
	v.anchored, s.at = v.anchored || c == '&', s.wordEnd()
	return true
}

func (s *scanner) quoted(quote byte) {
	for s.at++; s.at < len(s.text); s.at++ {
		switch c := s.text[s.at]; {
		case quote == '"' && c == '\\', quote == '\'' && strings.HasPrefix(s.text[s.at:], "''"):
			s.at++
		case c == quote:
			s.at++
			return
		}
	}
	s.at = len(s.text)
}

// blockText passes a block of text from its header on, and returns where its last line ends.
func (s *scanner) blockText(column int) int {
	for s.at = lineEnd(s.text, s.at); ; {
		next := len(s.text) - len(strings.TrimLeft(s.text[s.at:], blanks))
		if next == len(s.text) || columnOf(s.text, next) <= column {
			return s.at
		}
		s.at = lineEnd(s.text, next)
	}
}

// wrapped passes the further lines of a plain scalar, and returns where it ends.
func (s *scanner) wrapped(column int, inBrackets bool) int {
	for {
		next := len(s.text) - len(strings.TrimLeft(s.text[s.at:], blanks))
		end := s.plainEnd(next, inBrackets)
		if end == next || s.text[next] == '#' || columnOf(s.text, next) <= column || !strings.Contains(s.text[s.at:next], "\n") {
			return s.at
		}
		s.at = end
	}
}

// plainEnd is where a plain scalar's text ends on one line.
func (s *scanner) plainEnd(from int, inBrackets bool) int {
	end := from
	for i := from; i < len(s.text); i++ {
		c := s.text[i]
		if c == '\n' || c == ':' && s.blankAt(i+1) || c == '#' && i > end || inBrackets && strings.IndexByte(",[]{}", c) >= 0 {
			break
		}
		if !s.blankAt(i) {
			end = i + 1
		}
	}
	return end
}

func (s *scanner) wordEnd() int {
	if i := strings.IndexAny(s.text[s.at:], blanks+",[]{}"); i >= 0 {
		return s.at + i
	}
	return len(s.text)
}

// next is where the next thing starts that is neither blank nor a comment.
func (s *scanner) next() int {
	at := s.at
	for at < len(s.text) && (s.blankAt(at) || s.text[at] == '#') {
		if s.text[at] == '#' {
			at = lineEnd(s.text, at)
		} else {
			at++
		}
	}
	return at
}

func (s *scanner) keyAt(at int) bool {
	if c := s.text[at]; c == '[' || c == '{' || s.dashAt(at) || s.marksDocument(at) {
		return false
	}
	trial := scanner{s.text, at}
	trial.inline(&span{}, false)
	return strings.HasPrefix(strings.TrimLeft(s.text[trial.at:], " \t"), ":")
}

func (s *scanner) dashAt(at int) bool {
	return at < len(s.text) && s.text[at] == '-' && s.blankAt(at+1)
}

func (s *scanner) marksDocument(at int) bool {
	return columnOf(s.text, at) == 0 && (strings.HasPrefix(s.text[at:], "---") || strings.HasPrefix(s.text[at:], "...")) && s.blankAt(at+len("---"))
}

const blanks = " \t\r\n"

func (s *scanner) blankAt(at int) bool {
	return at >= len(s.text) || strings.IndexByte(blanks, s.text[at]) >= 0
}

func lineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

func columnOf(text string, at int) int { return at - lineStart(text, at) }

// lineEnd is where the line that holds a place ends, before its "\r\n" or "\n".
func lineEnd(text string, at int) int {
	if i := strings.IndexAny(text[at:], "\r\n"); i >= 0 {
		return at + i
	}
	return len(text)
}

// nextLine is where the line after a place starts.
func nextLine(text string, at int) int {
	if i := strings.IndexByte(text[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(text)
}

package tree

import (
	"strings"
	"unicode/utf8"
)

// unwrap moves the rest of each plain scalar that wraps up to its first line, and leaves
// blanks behind so that every token keeps its place. The lexer takes a wrapped line that starts
// with -, | or ! for something else, and programs that write YAML wrap formulas just there.
func unwrap(text string) string {
	u := unwrapper{text: text, indent: -1, keyColumn: -1}
	for u.at < len(text) {
		u.token()
	}
	return u.out.String() + text[u.copied:]
}

// unwrapper knows just enough YAML to tell where plain scalars are. Columns count bytes from 0.
type unwrapper struct {
	text          string
	at, lineStart int
	brackets      int // that are open
	indent        int // the column of the key or dash that the next value belongs to
	keyColumn     int // where a key on this line would have begun, or -1

	out    strings.Builder // text[:copied], unwrapped
	copied int
}

func (u *unwrapper) token() {
	c, column := u.text[u.at], u.at-u.lineStart
	switch {
	case isBlank(c):
		u.moveTo(u.at + 1)
	case c == '#' || c == '%' && column == 0:
		u.moveTo(u.find(u.at, "\n"))
	case column == 0 && u.marksDocument(u.at):
		u.indent = -1
		u.moveTo(u.at + len("---"))
	case strings.IndexByte("-?:", c) >= 0 && u.blankAt(u.at+1):
		if c == ':' && u.keyColumn >= 0 {
			column = u.keyColumn
		}
		if u.brackets == 0 {
			u.indent, u.keyColumn = column, -1
		}
		u.moveTo(u.at + 1)
	default:
		if u.keyColumn < 0 {
			u.keyColumn = column
		}
		u.value(c)
	}
}

func (u *unwrapper) value(c byte) {
	switch {
	case c == '[' || c == '{':
		u.brackets++
		u.moveTo(u.at + 1)
	case u.brackets > 0 && (c == ']' || c == '}'):
		u.brackets--
		u.moveTo(u.at + 1)
	case u.brackets > 0 && (c == ',' || c == ':'):
		u.moveTo(u.at + 1)
	case c == '&' || c == '*' || c == '!':
		u.moveTo(u.find(u.at, " \t\n,[]{}"))
	case c == '"' || c == '\'':
		u.quoted(c)
	case u.brackets == 0 && (c == '|' || c == '>'):
		u.block()
	default:
		u.plain()
	}
}

func (u *unwrapper) quoted(quote byte) {
	i := u.at + 1
	for ; i < len(u.text) && u.text[i] != quote; i++ {
		if quote == '"' && u.text[i] == '\\' {
			i++
		}
	}
	u.moveTo(min(i+1, len(u.text)))
}

// block passes a block of text, from its header on.
func (u *unwrapper) block() {
	for u.moveTo(u.find(u.at, "\n")); ; {
		start, indented := u.nextLine(u.at)
		if !indented {
			return
		}
		u.moveTo(u.find(start, "\n"))
	}
}

func (u *unwrapper) plain() {
	end, stop := u.piece(u.at)
	end = max(end, u.at+1)
	firstEnd := end
	var rest strings.Builder
	for stop == '\n' {
		start, indented := u.nextLine(end)
		if start == len(u.text) || !indented && u.brackets == 0 || u.text[start] == '#' {
			break
		}
		var pieceEnd int
		if pieceEnd, stop = u.piece(start); pieceEnd == start || stop == ':' { // a key is never a scalar's rest
			break
		}
		rest.WriteString(" " + u.text[start:pieceEnd])
		end = pieceEnd
	}
	u.moveTo(end)
	if end > firstEnd {
		u.out.WriteString(u.text[u.copied:firstEnd] + rest.String())
		u.out.WriteString(strings.Repeat("\n", strings.Count(u.text[firstEnd:end], "\n")))
		u.out.WriteString(strings.Repeat(" ", utf8.RuneCountInString(u.text[u.lineStart:end])))
		u.copied = end
	}
}

// piece finds where a plain scalar's text ends on one line, and the byte that stops it.
func (u *unwrapper) piece(start int) (end int, stop byte) {
	end = start
	for i := start; i < len(u.text); i++ {
		c := u.text[i]
		if c == '\n' || c == ':' && u.blankAt(i+1) || c == '#' && i > end ||
			u.brackets > 0 && strings.IndexByte(",[]{}", c) >= 0 {
			return end, c
		}
		if !isBlank(c) {
			end = i + 1
		}
	}
	return end, 0
}

// nextLine finds the first text after the end of a line, and tells whether it is indented
// enough to go on with a value.
func (u *unwrapper) nextLine(from int) (start int, indented bool) {
	start = len(u.text) - len(strings.TrimLeft(u.text[from:], " \t\n"))
	gap := u.text[from:start]
	margin := gap[strings.LastIndexByte(gap, '\n')+1:]
	spaces := len(margin) - len(strings.TrimLeft(margin, " "))
	return start, start < len(u.text) && spaces > u.indent && (margin != "" || !u.marksDocument(start))
}

func (u *unwrapper) moveTo(at int) {
	if i := strings.LastIndexByte(u.text[u.at:at], '\n'); i >= 0 {
		u.lineStart, u.keyColumn = u.at+i+1, -1
	}
	u.at = at
}

// find returns the place of the first of some bytes, or the end of the text.
func (u *unwrapper) find(from int, anyOf string) int {
	if i := strings.IndexAny(u.text[from:], anyOf); i >= 0 {
		return from + i
	}
	return len(u.text)
}

func (u *unwrapper) marksDocument(at int) bool {
	return (strings.HasPrefix(u.text[at:], "---") || strings.HasPrefix(u.text[at:], "...")) && u.blankAt(at+len("---"))
}

func (u *unwrapper) blankAt(at int) bool { return at >= len(u.text) || isBlank(u.text[at]) }

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

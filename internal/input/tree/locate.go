package tree

import (
	"strings"
	"unicode"
)

// Locate returns the line and column in source of a scalar's character, counted
// from 1; one past the last means just after it. Quotes, escapes and folded
// lines make the two differ, but they hold the same visible characters in turn.
func (n *Node) Locate(source string, character int) (line, column int) {
	text := []rune(n.Text)
	before := visible(text[:min(character-1, len(text))])
	total := visible(text)

	c := cursor{rest: []rune(fromLine(source, n.Line)), line: n.Line, column: 1}
	c.pass(n.Column - 1)
	var quote rune
	if !n.Plain && len(c.rest) > 0 && strings.ContainsRune(`"'`, c.rest[0]) {
		quote = c.rest[0]
		c.pass(1)
	}
	for passed := 0; passed < total && len(c.rest) > 0; {
		width, shows := spelling(c.rest, quote)
		if shows {
			if passed == before {
				break
			}
			passed++
		}
		c.pass(width)
	}
	return c.line, c.column
}

func visible(text []rune) (count int) {
	for _, r := range text {
		if !unicode.IsSpace(r) {
			count++
		}
	}
	return count
}

// spelling measures how the character that source starts with is written
// inside the given quotes, and tells whether it is visible.
func spelling(source []rune, quote rune) (width int, shows bool) {
	switch {
	case quote == '\'' && source[0] == '\'':
		return 2, true
	case quote == '"' && source[0] == '\\' && len(source) > 1:
		hexDigits := map[rune]int{'x': 2, 'u': 4, 'U': 8}[source[1]]
		return 2 + hexDigits, !strings.ContainsRune("\n\t nrtvfNLP_", source[1])
	}
	return 1, !unicode.IsSpace(source[0])
}

type cursor struct {
	rest         []rune
	line, column int
}

func (c *cursor) pass(count int) {
	for ; count > 0 && len(c.rest) > 0; count-- {
		if c.column++; c.rest[0] == '\n' {
			c.line, c.column = c.line+1, 1
		}
		c.rest = c.rest[1:]
	}
}

// fromLine returns text from the start of a line on.
func fromLine(text string, line int) string {
	for ; line > 1 && text != ""; line-- {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

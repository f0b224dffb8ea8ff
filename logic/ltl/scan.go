package ltl

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hedgefleet/hedge/internal/input"
)

type tokenKind uint8

const (
	otherToken tokenKind = iota // a bracket, a comma, or text that means nothing
	endToken
	nameToken
	quoteToken
	constantToken
	unaryToken
	binaryToken
)

type token struct {
	kind tokenKind
	op   operator
	text string
}

// symbols lists each spelling before any that is a prefix of it.
var symbols = []token{
	{binaryToken, opEquivalent, "<-->"}, {binaryToken, opEquivalent, "<->"},
	{binaryToken, opEquivalent, "<=>"}, {binaryToken, opEquivalent, "↔"},
	{binaryToken, opImplies, "-->"}, {binaryToken, opImplies, "->"},
	{binaryToken, opImplies, "=>"}, {binaryToken, opImplies, "→"},
	{binaryToken, opAnd, "&&"}, {binaryToken, opAnd, "&"}, {binaryToken, opAnd, `/\`}, {binaryToken, opAnd, "∧"},
	{binaryToken, opOr, "||"}, {binaryToken, opOr, "|"}, {binaryToken, opOr, `\/`}, {binaryToken, opOr, "∨"},
	{binaryToken, opXor, "^"}, {binaryToken, opXor, "⊕"},
	{unaryToken, opNot, "!"}, {unaryToken, opNot, "~"}, {unaryToken, opNot, "¬"},
	{unaryToken, opAlways, "[]"}, {unaryToken, opAlways, "□"},
	{unaryToken, opEventually, "<>"}, {unaryToken, opEventually, "◇"},
	{unaryToken, opNext, "○"},
	{quoteToken, 0, `"`},
}

var (
	binaryWords = map[string]operator{
		"U": opUntil, "W": opWeakUntil, "R": opRelease, "V": opRelease, "M": opStrongRelease, "xor": opXor,
	}
	unaryLetters = map[byte]operator{'X': opNext, 'F': opEventually, 'G': opAlways}
)

// classifyWord reads the token at the start of a bare word. As in Spot, a
// leading X, F or G is an operator unless a digit follows: `GFa` is `G F a`.
func classifyWord(word string) (kind tokenKind, op operator, width int) {
	if word == "1" || strings.EqualFold(word, "true") {
		return constantToken, opTrue, len(word)
	}
	if word == "0" || strings.EqualFold(word, "false") {
		return constantToken, opFalse, len(word)
	}
	if op, ok := binaryWords[word]; ok {
		return binaryToken, op, len(word)
	}
	if op, ok := unaryLetters[word[0]]; ok && (len(word) == 1 || startsName(word[1:])) {
		return unaryToken, op, 1
	}
	if startsName(word) {
		return nameToken, opAtom, len(word)
	}
	return otherToken, 0, len(word)
}

// scanner walks a formula's text, and always rests on a token or at the end.
type scanner struct {
	rest string
	at   Position

	// lineComments is for files only. YAML may fold a rule's lines into one, and
	// then such a comment would swallow the rest of the rule unseen.
	lineComments bool
}

func (s *scanner) peek() token {
	if s.rest == "" {
		return token{kind: endToken}
	}
	if len(s.rest) > 1 && unaryLetters[s.rest[0]] != 0 && unaryLetters[s.rest[1]] != 0 {
		// Measuring a long run of operators anew at each one would take quadratic time.
		return token{unaryToken, unaryLetters[s.rest[0]], s.rest[:1]}
	}
	if n := wordLength(s.rest); n > 0 {
		kind, op, width := classifyWord(s.rest[:n])
		return token{kind, op, s.rest[:width]}
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(s.rest, symbol.text) {
			return symbol
		}
	}
	_, width := utf8.DecodeRuneInString(s.rest)
	return token{text: s.rest[:width]}
}

// pastSpace returns text without the space and the comments that it starts with.
func (s *scanner) pastSpace(text string) string {
	for {
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
		switch {
		case s.lineComments && startsLineComment(text):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, after, closed := strings.Cut(text[2:], "*/")
			if !closed {
				return text
			}
			text = after
		default:
			return text
		}
	}
}

func startsLineComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//")
}

// skip passes n bytes and the space after them.
func (s *scanner) skip(n int) {
	rest := s.pastSpace(s.rest[n:])
	passed := s.rest[:len(s.rest)-len(rest)]
	if rest == "" {
		passed = s.rest[:n] // point at the formula's end, not at a blank line after it
	}
	for _, r := range passed {
		if s.at.Column++; r == '\n' {
			s.at = Position{s.at.Line + 1, 1}
		}
	}
	s.rest = rest
}

// accept passes text if it comes next.
func (s *scanner) accept(text string) bool {
	found := strings.HasPrefix(s.rest, text)
	if found {
		s.skip(len(text))
	}
	return found
}

// quoted passes a double-quoted text and returns it without its escapes.
func (s *scanner) quoted() (string, error) {
	var text []byte
	for i := 1; i < len(s.rest) && s.rest[i] != '\n'; i++ {
		c := s.rest[i]
		if c == '"' {
			s.skip(i + 1)
			return string(text), nil
		}
		if c == '\\' && i+1 < len(s.rest) {
			if k := strings.IndexByte(`\"n`, s.rest[i+1]); k >= 0 {
				c = "\\\"\n"[k]
				i++
			}
		}
		text = append(text, c)
	}
	return "", s.fault("this quotation does not end", `expected a closing " on the same line`)
}

func (s *scanner) fault(problem, mend string) error {
	return &input.Error{Line: s.at.Line, Column: s.at.Column, Problem: problem, Mend: mend}
}

// wordsFromEnglish are what people write before they know the operators.
var wordsFromEnglish = map[string]string{"and": "&", "or": "|", "implies": "->", "until": "U"}

func (s *scanner) expected(what string) error {
	next := s.peek()
	if next.kind == endToken {
		return s.fault("the formula ends too soon", "expected "+what)
	}
	if startsLineComment(s.rest) || strings.HasPrefix(s.rest, "/*") {
		return s.fault("this comment has no end", "write it between /* and */")
	}
	if op, ok := wordsFromEnglish[strings.ToLower(next.text)]; ok {
		what += fmt.Sprintf(" (%q is written %s)", next.text, op)
	}
	return s.fault(fmt.Sprintf("unexpected %.40q", next.text), "expected "+what)
}

package pgsolver

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/hedgefleet/hedge/internal/input"
)

// scanner reads tokens, and keeps the first fault that it is told of.
type scanner struct {
	name, text string
	at         int
	err        error
}

// number is a value and its offset in the text.
type number struct{ value, at int32 }

func (s *scanner) fail(at int, problem, mend string) {
	if s.err != nil {
		return
	}
	before := s.text[:at]
	s.err = &input.Error{
		File: s.name, Problem: problem, Mend: mend,
		Line:   1 + strings.Count(before, "\n"),
		Column: 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]),
	}
}

func (s *scanner) expected(what string) {
	found := "the end of the line"
	if line, _, _ := strings.Cut(s.rest(), "\n"); line != "" {
		found = fmt.Sprintf("%.12q", line)
	}
	s.fail(s.at, "expected "+what+", found "+found, "")
}

// rest skips blanks and a comment, but not the end of a line.
func (s *scanner) rest() string {
	for s.at < len(s.text) && (s.text[s.at] == ' ' || s.text[s.at] == '\t') {
		s.at++
	}
	if rest := s.text[s.at:]; strings.HasPrefix(rest, "#") || strings.HasPrefix(rest, "//") {
		comment, _, _ := strings.Cut(rest, "\n")
		s.at += len(comment)
	}
	return s.text[s.at:]
}

func (s *scanner) take(token string) bool {
	found := strings.HasPrefix(s.rest(), token)
	if found {
		s.at += len(token)
	}
	return found
}

func (s *scanner) takeEnd() bool { return s.take(";") || s.take("\n") }

func (s *scanner) nextStatement() bool {
	for s.err == nil && s.rest() != "" {
		if !s.takeEnd() {
			return true
		}
	}
	return false
}

func (s *scanner) endStatement(expected string) {
	if !s.takeEnd() && s.rest() != "" {
		s.expected(expected)
	}
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

func (s *scanner) atDigit() bool { return startsWithDigit(s.rest()) }

func (s *scanner) number(what string) number {
	if !s.atDigit() {
		s.expected(what)
	}
	start, value := s.at, int64(0)
	for ; startsWithDigit(s.text[s.at:]); s.at++ {
		if value = 10*value + int64(s.text[s.at]-'0'); value > maxNumber {
			s.fail(start, fmt.Sprintf("the number passes the limit of %d", maxNumber), "renumber the game")
			return number{}
		}
	}
	return number{int32(value), int32(start)}
}

// quoted reads a name, if one follows.
func (s *scanner) quoted() string {
	if !s.take(`"`) {
		return ""
	}
	rest := s.text[s.at:]
	end := strings.IndexAny(rest, "\"\n")
	if end < 0 || rest[end] != '"' {
		s.fail(s.at-1, "the name is never closed", `end it with " on the same line`)
		return ""
	}
	s.at += end + 1
	return strings.Clone(rest[:end])
}
